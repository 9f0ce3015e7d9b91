package io.infocommit.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** A JSON object that holds the list, and perhaps its field and order. A bare JSON array is a list in brackets. */
final class JsonReader {
    private static final int MAX_DEPTH = 32;
    private static final int MAX_REMARK = 4096;
    private static final Pattern START = Text.pattern("\\{\\s*+(?:([\"'])[^\"'\\r\\n]*+\\1\\s*+:|})");
    private static final Set<String> FIELD_KEYS = Set.of("field", "modulus", "mod", "prime", "p", "q");
    private static final Set<String> DEGREE_KEYS = Set.of("degrees", "exponents", "powers");

    private final Text text;
    private final Reading reading;
    private final Numeral number;
    private final long firstLine;
    private boolean found;
    private long count;
    private double degree;

    JsonReader(Text text, Reading reading) {
        this.text = text;
        this.reading = reading;
        number = reading.newNumeral();
        firstLine = text.line();
    }

    static boolean starts(Text text) {
        return text.sees(START);
    }

    void read() {
        reading.foundForm("JSON");
        var factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(JsonReadFeature.ALLOW_YAML_COMMENTS, JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxStringLength(Text.REACH)
                        .build())
                .build();
        try (var json = factory.createParser(new UpToFence())) {
            readObject(json);
        } catch (IOException e) {
            throw text.refuse("this is not JSON in UTF-8 or UTF-16. Save it again.");
        }
        text.requireEnd("the JSON object");
        if (!found) {
            throw reading.file()
                    .refuse("the JSON object has no key "
                            + Printable.quoted(reading.request()
                                    .column()
                                    .orElse(reading.request().purpose().toString()))
                            + ". Name the key of the list with --column NAME.");
        }
        if (degree > count && reading.request().purpose() == Reading.Purpose.COEFFICIENTS) {
            reading.note("Warning: the file's 'degree' needs more than its " + count
                    + " coefficients. Write 0 for each that is left out.");
        }
    }

    private void readObject(JsonParser json) throws IOException {
        try {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName().strip().toLowerCase(Locale.ROOT);
                json.nextToken();
                readMember(json, key);
            }
            if (json.nextToken() != null) {
                throw refuse(json, "more follows the JSON object. Keep one object in the file.");
            }
        } catch (JsonProcessingException e) {
            String cause = e.getOriginalMessage().split("[:(\\n]", 2)[0].strip();
            throw refuse(
                    json, "the JSON is not valid: " + Printable.quoted(cause) + ". Check that the file is complete.");
        }
    }

    private void readMember(JsonParser json, String key) throws IOException {
        var request = reading.request();
        boolean wanted = request.column()
                .map(key::equalsIgnoreCase)
                .orElseGet(() -> request.purpose() == Reading.Purpose.COEFFICIENTS
                        ? key.startsWith("coef")
                        : request.purpose().isNamed(key));
        var token = json.currentToken();
        if (wanted && token == JsonToken.START_ARRAY) {
            reading.remarks().comment(key, line(json));
            readList(json, key);
        } else if (wanted && !key.contains("_")) {
            throw refuse(json, Printable.quoted(key) + " must be a list of numbers in [ ].");
        } else if (FIELD_KEYS.contains(key) && token != JsonToken.VALUE_NULL) {
            reading.foundField(json.getText(), line(json));
        } else if (key.equals("order")
                && token == JsonToken.VALUE_STRING
                && request.purpose() == Reading.Purpose.COEFFICIENTS) {
            reading.foundOrder(order(json));
        } else if (DEGREE_KEYS.contains(key) && token.isStructStart()) {
            throw refuse(
                    json,
                    Printable.quoted(key)
                            + " is not read from JSON. List every coefficient, or use CSV with a degree column.");
        } else if (key.equals("degree") && token == JsonToken.VALUE_NUMBER_INT) {
            degree = json.getDoubleValue();
        } else {
            heedOthers(json);
        }
    }

    /** Passes over a value. Members such as {@code "highest_first": true} count as comments, at any depth. */
    private void heedOthers(JsonParser json) throws IOException {
        int depth = 0;
        do {
            var token = json.currentToken();
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (token.isScalarValue() && token != JsonToken.VALUE_NULL && json.currentName() != null) {
                String value = json.getText();
                reading.remarks()
                        .comment(
                                json.currentName() + ": " + value.substring(0, Math.min(value.length(), MAX_REMARK)),
                                line(json));
            }
        } while (depth > 0 && json.nextToken() != null);
    }

    private void readList(JsonParser json, String key) throws IOException {
        if (found) {
            throw refuse(
                    json,
                    Printable.quoted(key) + " is a second list of "
                            + reading.request().purpose() + ". Keep one, or name it with --column NAME.");
        }
        found = true;
        if (json.nextToken() == JsonToken.END_ARRAY) {
            throw reading.nothingFound();
        }
        do {
            if (json.currentToken().isStructStart()) {
                throw refuse(json, Printable.quoted(key) + " holds more than numbers. Keep one flat list.");
            }
            number.read(json.getText(), line(json));
            reading.entries().append(number);
            count++;
        } while (json.nextToken() != JsonToken.END_ARRAY);
    }

    private Order order(JsonParser json) throws IOException {
        return switch (json.getText().toLowerCase(Locale.ROOT).replace('_', '-')) {
            case "low-first", "ascending" -> Order.LOW_FIRST;
            case "high-first", "descending" -> Order.HIGH_FIRST;
            default ->
                throw refuse(
                        json,
                        "the order " + Printable.quoted(json.getText()) + " is neither low-first nor high-first.");
        };
    }

    private long line(JsonParser json) {
        return firstLine + json.currentLocation().getLineNr() - 1;
    }

    private BadInputException refuse(JsonParser json, String why) {
        return reading.file().refuse(line(json), why);
    }

    /** The rest of the text, short of a line that closes a Markdown fence. */
    private final class UpToFence extends BlockStream {
        private boolean atLineStart;

        @Override
        public int read(byte[] into, int offset, int length) {
            int count = 0;
            for (int c = text.peek(); count < length && c != Text.END && !(atLineStart && c == '`'); c = text.peek()) {
                into[offset + count++] = (byte) c;
                atLineStart = Text.isLineEnd(c);
                text.passTo(text.at() + 1);
            }
            return count == 0 && length > 0 ? -1 : count;
        }
    }
}
