package io.infocommit.internal.cli.demo;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.Seeds;

/** What a prover adds to v once an initializer has shown it the seeds: a vector e with Λ·e = 0, which that key cannot see. */
final class Forgery {
    private Forgery() {}

    /** The coefficients of a random polynomial that has each λˢ as a root. */
    static Vector unseenBy(Shape shape, Seeds seeds) {
        Vector e = Entropy.system()
                .vector(shape.field(), shape.rows() - seeds.lambdas().size());
        for (Element lambda : seeds.lambdas()) {
            e = Vector.zeros(shape.field(), e.size() + 1)
                    .plusAt(1, e)
                    .plusAt(0, e.times(lambda.pow(shape.s())).negated());
        }
        return e;
    }
}
