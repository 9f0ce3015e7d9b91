package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import java.util.ArrayList;
import java.util.List;

/** Algorithm 2, at the prover: v = H·<b>x</b> and u = <b>y</b>ᵀ·B, where H = A + (Y − Xˢ)·R + B is never built. */
public final class Eval {
    private Eval() {}

    /** About the most heap that each point of a run takes, with its weights as the kernel prepares them. */
    public static long workingBytes(Shape shape) {
        return 12L * shape.cols() * Math.max(Long.BYTES, shape.field().bytes());
    }

    /** The answers at the points, in order, for one read of A. The caller keeps the ledger: this answers any point. */
    public static List<Answer> run(Polynomial a, Masks masks, List<Element> points) {
        Shape shape = masks.shape();
        a.requireShape(shape);
        // Each matrix here has a row for each point.
        Matrix x = shape.columnWeights(points);
        Matrix y = shape.rowWeights(points);
        Matrix ax = a.times(x.columns(0, shape.s()));
        Matrix rx = masks.r().times(x.columns(0, shape.k()));
        Matrix bx = masks.bTimes(x);
        Matrix u = masks.bTimesFromLeft(y);

        List<Answer> answers = new ArrayList<>();
        for (int p = 0; p < points.size(); p++) {
            Vector v = bx.row(p)
                    .plusAt(0, ax.row(p))
                    .plusAt(1, rx.row(p)) // Y·R·x is R·x moved down a row.
                    .plusAt(0, rx.row(p).times(points.get(p).pow(shape.s())).negated()); // Xˢ·R·x is xˢ times R·x.
            answers.add(new Answer(v, u.row(p)));
        }
        return answers;
    }
}
