package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The owner's choice for new segments. The field is by default that of the upload's last segment, and at first Goldilocks. */
public record PutTerms(Optional<Field> field, TermsRequest request) {
    /** Where the first segment is stronger than the default, so are those that follow, unless the owner says otherwise. */
    Terms choose(long length, List<Terms> earlier) {
        Field last = earlier.isEmpty()
                ? Field.GOLDILOCKS
                : earlier.getLast().description().field();
        Description description = Archives.describe(field.orElse(last), length);
        if (request.equals(TermsRequest.DEFAULT) && !earlier.isEmpty()) {
            Terms first = earlier.getFirst();
            if (first.c() > request.choose(first.description(), Privacy.NONE).c()) {
                return TermsRequest.ofSoundness(OptionalInt.of(first.wholeSoundnessBits()))
                        .choose(description, Privacy.NONE);
            }
        }
        return request.choose(description, Privacy.NONE);
    }
}
