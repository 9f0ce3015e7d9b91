package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;

/** Algorithm 4, at the verifier: f(x) = <b>y</b>ᵀ·v − u·<b>x</b>. */
public final class Recovery {
    private Recovery() {}

    public static Element run(Verify.Accepted answer) {
        Element masked = answer.y.dot(answer.v);
        return answer.u.size() == 0 ? masked : masked.minus(answer.u.dot(answer.x));
    }
}
