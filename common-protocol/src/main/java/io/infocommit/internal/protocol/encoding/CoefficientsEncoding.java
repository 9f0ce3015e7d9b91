package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.field.Field;

/** The polynomial itself. */
public record CoefficientsEncoding() implements Encoding.Unrestricted {
    @Override
    public String kind() {
        return "coefficients";
    }

    @Override
    public void check(Field field, long d) {
        // Any will do.
    }

    @Override
    public String toString() {
        return kind();
    }
}
