package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.party.Endpoint;

/** What a verifier stores under one name. */
public sealed interface Key permits StoredKey, UploadKey {
    String name();

    Endpoint prover();

    Key withProver(Endpoint prover);
}
