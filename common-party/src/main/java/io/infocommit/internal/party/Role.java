package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.remedy.Setting;
import java.util.Arrays;
import java.util.Locale;

/** What a party does. A certificate states it as its OU. */
public enum Role {
    INITIALIZER,
    PROVER,
    VERIFIER,
    AUTHOR;

    public static Role parse(String text) {
        return Arrays.stream(values())
                .filter(role -> role.toString().equals(text))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        Printable.quoted(text) + " is not a role. Use initializer, prover, verifier or author."));
    }

    /** Whether others call it. */
    public boolean isServer() {
        return this == INITIALIZER || this == PROVER;
    }

    /** The setting that holds the address of the server with this role. */
    public Setting address() {
        return this == INITIALIZER ? Setting.INITIALIZER : Setting.PROVER;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
