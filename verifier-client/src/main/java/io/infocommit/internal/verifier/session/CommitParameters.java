package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.keys.MaxAge;
import java.util.Optional;

/**
 * What a verifier asks of a new key.
 *
 * @param pin the only pin to accept, in place of the existing key's
 * @param acceptChange whether the new key may be for another polynomial, or from other parties, than the existing one
 * @param ifMissing whether to keep a key that exists
 * @param follow whether the key may be for a later version than the pin's, now and from now on
 * @param field the field that the verifier has named, so that the prover has no say in it
 * @param author who must have vouched for this version and each later one, in place of the existing key's author
 * @param maxAge for a key that follows, in place of the existing key's, or the default
 */
public record CommitParameters(
        TermsRequest terms,
        Optional<String> pin,
        boolean acceptChange,
        boolean ifMissing,
        boolean follow,
        Optional<Field> field,
        Optional<Identity> author,
        Optional<MaxAge> maxAge) {
    public CommitParameters {
        pin.ifPresent(id -> Ids.parts("pin", id));
        if (maxAge.isPresent() && !follow) {
            throw new BadInputException(
                    "A key that does not follow is for one version, however old.",
                    Remedy.GIVE_BOTH.with(Setting.MAX_AGE, Setting.FOLLOW));
        }
        if (acceptChange && ifMissing) {
            throw new BadInputException(
                    "A key cannot be both kept and replaced.",
                    Remedy.GIVE_ONE.with(Setting.IF_MISSING, Setting.ACCEPT_CHANGE));
        }
    }

    public CommitParameters(TermsRequest terms, Optional<String> pin, boolean acceptChange, boolean ifMissing) {
        this(terms, pin, acceptChange, ifMissing, false, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** Refuses terms over a prover's field that is not the one named or, if none was, that makes the key weak. */
    void checkAnnouncedField(Terms chosen) {
        Field announced = chosen.description().field();
        if (field.isPresent() && !field.get().equals(announced)) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The prover announces the field " + announced + ", not " + field.get() + ".",
                    Remedy.ADD_OVER_FIELD.with(field.get()));
        }
        // A pin fixes the field too.
        if (field.isPresent() || pin.isPresent() || !terms.isUnmetBy(chosen)) {
            return;
        }
        var usual = new Description(Field.GOLDILOCKS, chosen.description().d(), new CoefficientsEncoding());
        if (chosen.soundnessBits() < terms.choose(usual, chosen.privacy()).soundnessBits()) {
            throw new BadInputException(
                    "The prover announces the field " + announced
                            + ", over which this key's soundness would be only 2^-" + (int) chosen.soundnessBits()
                            + ".",
                    Remedy.OMIT.with(Setting.C),
                    Remedy.CONFIRM_FIELD.with(announced));
        }
    }
}
