package io.infocommit.internal.cli.support;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.infocommit.internal.field.Vector;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One JSON object on one line. Numbers that can be large are strings, which no reader rounds. */
public final class Json {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private final Map<String, Object> members = new LinkedHashMap<>();

    public static Json of(String name, Object value) {
        return new Json().with(name, value);
    }

    /** Adds a member after the others, and returns this object. */
    public Json with(String name, Object value) {
        members.put(name, value);
        return this;
    }

    /** An empty optional, or an infinite number, is {@code null}. Anything that JSON has no type for is a string. */
    String line() {
        var line = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(line)) {
            write(out, members);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString();
    }

    private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
        switch (value) {
            case null -> out.writeNull();
            case Optional<?> optional -> write(out, optional.orElse(null));
            case OptionalInt optional -> write(out, optional.isPresent() ? optional.getAsInt() : null);
            case OptionalLong optional -> write(out, optional.isPresent() ? optional.getAsLong() : null);
            case Double number when number.isInfinite() -> out.writeNull();
            case Boolean _, Integer _, Long _, Double _ -> out.writeObject(value);
            case Json object -> write(out, object.members);
            case Vector vector ->
                write(
                        out,
                        IntStream.range(0, vector.size()).mapToObj(vector::get).toList());
            case Collection<?> items -> {
                out.writeStartArray();
                for (Object item : items) {
                    write(out, item);
                }
                out.writeEndArray();
            }
            case Map<?, ?> members -> {
                out.writeStartObject();
                for (var member : members.entrySet()) {
                    out.writeFieldName(member.getKey().toString());
                    write(out, member.getValue());
                }
                out.writeEndObject();
            }
            default -> out.writeString(value.toString());
        }
    }
}
