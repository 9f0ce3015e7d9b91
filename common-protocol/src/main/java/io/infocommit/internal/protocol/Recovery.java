package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;

/** Algorithm 4, at the verifier: f(x) = <b>y</b>ᵀ·v − u·<b>x</b>. */
public final class Recovery {
    private Recovery() {}

    public static Element run(Verify.Accepted accepted) {
        return unmask(accepted.question, accepted.answer);
    }

    static Element unmask(Weights question, Answer answer) {
        Element masked = answer.v().dot(question.y());
        return answer.u().size() == 0 ? masked : masked.minus(answer.u().dot(question.x()));
    }
}
