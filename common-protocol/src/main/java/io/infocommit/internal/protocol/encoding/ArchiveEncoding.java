package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import java.util.List;
import java.util.Map;

/** A file of {@code length} bytes, packed by {@link Archives}. */
public record ArchiveEncoding(long length) implements Encoding.Archival {
    public ArchiveEncoding {
        if (length < 0) {
            throw new BadInputException("An archive cannot have " + length + " bytes.");
        }
    }

    @Override
    public String kind() {
        return "archive";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        return List.of(Map.entry("length", length));
    }

    @Override
    public void check(Field field, long d) {
        Encoding.checkLength(this, d, Archives.coefficients(field, length));
    }

    @Override
    public boolean admitsSuccessor(Encoding next) {
        return false;
    }

    @Override
    public String toString() {
        return "an archive of " + length + (length == 1 ? " byte" : " bytes");
    }
}
