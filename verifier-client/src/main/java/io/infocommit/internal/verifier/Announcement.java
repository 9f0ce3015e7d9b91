package io.infocommit.internal.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.util.List;

/** What a prover says of a polynomial. It binds nobody until a key holds it. */
public record Announcement(String name, Description description, Privacy privacy, int version) {
    /** Refuses to make a key from one's own data that this prover could never answer to. */
    public void checkMatches(Description own) {
        if (privacy.isMasked()) {
            throw new BadInputException(
                    "A key from your own copy needs a polynomial at the level none, and '" + name + "' is at " + privacy
                            + ".",
                    // A key from the initializer would pass its audits, and never get the file back.
                    own.fileLength().isPresent() ? Remedy.ADD_AS_ARCHIVE.with() : Remedy.OMIT.with(Setting.FROM));
        }
        if (!description.equals(own)) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The prover's '" + name + "' is " + description + ", and yours is " + own
                            + ". Give the file that it was added from, read in the same way.",
                    null,
                    otherReadings(own));
        }
    }

    /** The prover's word is only ever advice: how a file is read decides what a query means. */
    private List<Fix> otherReadings(Description own) {
        if (description.fileLength().isPresent() && own.fileLength().isEmpty()) {
            return List.of(Remedy.READ_AS_BYTES.with());
        }
        return description.field().equals(own.field())
                ? description.waysToMatch(own)
                : List.of(Remedy.CONFIRM_FIELD.with(description.field()));
    }
}
