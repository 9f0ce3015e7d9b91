package io.infocommit.internal.prover.replies;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The points that may be answered, in order, with each one's position in each commitment, and why the next one may not. */
public record Admission(List<Question> points, List<Long> positions, Optional<Failure> refusal) {
    /** The points that the questions stand for, up to the first that is out of range. Only masks need positions. */
    public static Admission inRange(Encoding encoding, List<Question> questions) {
        var points = new ArrayList<Question>();
        try {
            questions.forEach(question -> points.add(encoding.resolve(question)));
            return new Admission(points, List.of(), Optional.empty());
        } catch (BadInputException outOfRange) {
            return new Admission(points, List.of(), Optional.of(Failure.of(outOfRange)));
        }
    }
}
