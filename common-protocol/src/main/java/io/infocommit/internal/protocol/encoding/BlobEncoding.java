package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;

/** An EIP-4844 blob, queried at field elements. */
public record BlobEncoding() implements Encoding.Unrestricted {
    public static final int VALUES = 4096;

    @Override
    public String kind() {
        return "blob";
    }

    @Override
    public void check(Field field, long d) {
        Encoding.checkLength(this, d, VALUES);
        if (!field.equals(Field.BLS12_381)) {
            throw new BadInputException(
                    "A blob is over " + Field.BLS12_381 + ", not " + field + ".", Remedy.OMIT.with(Setting.FIELD));
        }
    }

    @Override
    public String toString() {
        return "an EIP-4844 blob";
    }
}
