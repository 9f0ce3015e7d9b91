package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import java.util.List;
import java.util.stream.IntStream;

/** Algorithm 2, at the prover: v = H·<b>x</b> and u = <b>y</b>ᵀ·B, where H, which is A plus its masks, is never built. */
public final class Eval {
    private Eval() {}

    /** The answers, in order, for one read of A. The caller keeps the ledger: this answers any question. */
    public static List<Answer> run(Polynomial a, Masks masks, List<Weights> questions) {
        return masked(products(a, masks.shape(), questions), masks, questions);
    }

    /** A·<b>x</b> for each question, which no pad and no slot changes. It is nearly all of the work. */
    public static List<Vector> products(Polynomial a, Shape shape, List<Weights> questions) {
        a.requireShape(shape);
        var x = new Matrix(shape.field(), questions.stream().map(Weights::x).toList());
        return a.times(x.columns(shape.corner(), shape.s())).rows();
    }

    /** The answers from those products. */
    public static List<Answer> masked(List<Vector> products, Masks masks, List<Weights> questions) {
        Shape shape = masks.shape();
        // Each matrix here has a row for each question.
        var x = new Matrix(shape.field(), questions.stream().map(Weights::x).toList());
        var y = new Matrix(shape.field(), questions.stream().map(Weights::y).toList());
        var ax = new Matrix(shape.field(), products);
        Matrix v = shape.rTerm().addTimes(masks.bTimes(x).plusAt(shape.corner(), ax), masks.r(), x);
        Matrix u = masks.bTimesFromLeft(y);
        return IntStream.range(0, questions.size())
                .mapToObj(i -> new Answer(v.row(i), u.row(i)))
                .toList();
    }

    /** The value in an answer that the caller itself has just made. A verifier uses {@link Recovery}. */
    public static Element value(Weights question, Answer own) {
        return Recovery.unmask(question, own);
    }
}
