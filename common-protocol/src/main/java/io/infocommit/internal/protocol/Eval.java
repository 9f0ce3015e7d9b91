package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import java.util.ArrayList;
import java.util.List;

/** Algorithm 2, at the prover: v = H·<b>x</b> and u = <b>y</b>ᵀ·B, where H = A + (Y − Xˢ)·R + B is never built. */
public final class Eval {
    /** A is read once for this many points, which makes the reading a small part of the work. */
    private static final int BATCH = 16;
    /** A batch holds about four times its answers' bytes while it runs, so very large answers go fewer at a time. */
    private static final long BATCH_BYTES = 8 << 20;

    private Eval() {}

    /** The answers at the points, in order. The caller keeps the ledger: this answers any point. */
    public static List<Answer> run(Polynomial a, Masks masks, List<Element> points) {
        a.requireShape(masks.shape());
        int batch = Math.clamp(BATCH_BYTES / masks.shape().answerBytes(), 1, BATCH);
        List<Answer> answers = new ArrayList<>();
        for (int first = 0; first < points.size(); first += batch) {
            answers.addAll(batch(a, masks, points.subList(first, Math.min(points.size(), first + batch))));
        }
        return answers;
    }

    /** Each matrix here has a row for each point. */
    private static List<Answer> batch(Polynomial a, Masks masks, List<Element> points) {
        Shape shape = masks.shape();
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
