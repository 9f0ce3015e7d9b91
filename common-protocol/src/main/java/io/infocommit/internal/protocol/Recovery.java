package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;

/** Algorithm 4, at the verifier: f(x) = <b>y</b>ᵀ·v − u·<b>x</b>. */
public final class Recovery {
    private Recovery() {}

    public static Element run(Verify.Accepted accepted) {
        Element masked = accepted.question.y().dot(accepted.answer.v());
        Vector u = accepted.answer.u();
        return u.size() == 0 ? masked : masked.minus(u.dot(accepted.question.x()));
    }
}
