package io.infocommit.internal.input.form;

import static io.infocommit.internal.input.source.Headings.quoted;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ModelKeys;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.TextCursor;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A JSON object that holds the list, and perhaps its field and order. A bare JSON array is a list in brackets. */
public final class JsonReader {

    private static final int MAX_REMARK = 4096;
    private static final String NAME_THE_LIST = "give --column with the list's name if that is the whole polynomial.";
    private static final Pattern START = Pattern.compile("\\{\\s*+(?:([\"'])[^\"'\\r\\n]*+\\1\\s*+:|})");

    /** What describes a list or its fit, and so is no part of the polynomial. */
    private static final String HARMLESS = "(n|num)_.*|(?!base_score)(.*_)?(id|version|seed|time|timestamp|created|date"
            + "|year|size|length|count|bits|threshold|parties|participants|signers|shares|order|deg|degree|r2|r_squared"
            + "|score|r?mse|mae|aic|bic|tol|iter|modulus|mod|prime|field|[dkntpq])";

    private static final String NUMBER = "(?i)[-+]?(0x\\p{XDigit}+|[\\d.]+(e[-+]?\\d+|n)?)|\\p{XDigit}{16,}";

    /** These may hold a number as any text, such as Base64, or as a list of its bytes. */
    private static final String SECRET = ".*(secret|priv(ate)?_?key).*|sk";

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_YAML_COMMENTS, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxStringLength(TextCursor.REACH)
                    .build())
            .build();

    private final TextCursor text;
    private final ReadContext context;
    private final Findings findings;
    private final boolean coefficients;
    private final boolean accountsForAll;
    private final long firstLine;
    private final long firstCharacter;

    /** The values of the keys that can be judged only at the end: degree, domain, window and secret. */
    private final Map<String, String> pending = new HashMap<>();

    private long count;
    private String first = "";
    private String last = "";

    public JsonReader(TextCursor text, ReadContext context) {
        this.text = text;
        this.context = context;
        findings = context.findings();
        coefficients = context.purpose() == Purpose.COEFFICIENTS;
        accountsForAll = coefficients && context.options().column().isEmpty();
        firstLine = text.line();
        firstCharacter = text.character();
    }

    public static boolean starts(TextCursor text) {
        return text.sees(START);
    }

    public void read() {
        findings.foundForm("JSON");
        findings.heedsOnly("--charset|--column|--skip-footer");
        try (var json = FACTORY.createParser(new UpToFence())) {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                readMember(json, key(json));
            }
            if (json.nextToken() != null) {
                throw refuse(json, "more follows the JSON object. Keep one object in the file.");
            }
        } catch (IOException e) {
            // The parser's own words quote the text.
            if (e instanceof JsonParseException invalid && invalid.getLocation() != null) {
                var at = invalid.getLocation();
                String cause = e instanceof JsonEOFException ? "it ends early" : "something unexpected stands";
                String why = "the JSON is not valid: " + cause + " near character " + character(at) + ".";
                throw context.refuse(firstLine + at.getLineNr() - 1, why + " Check that it is complete.");
            }
            throw text.refuse("the JSON is nested too deep, or a value is too long. Keep one flat list.");
        }
        text.requireEnd("the JSON object");
        if (count == 0) {
            String key = Printable.quoted(context.options().column().orElse("" + context.purpose()));
            throw context.refuse("the JSON object has no key " + key + ". Name the list's key with --column.");
        }
        judgePending();
    }

    private void readMember(JsonParser json, String key) throws IOException {
        var purpose = context.purpose();
        boolean named = coefficients ? key.startsWith("coef") : purpose.isNamed(key);
        boolean wanted = context.options().column().map(key::equalsIgnoreCase).orElse(named);
        var token = json.currentToken();
        if (wanted && token == JsonToken.START_ARRAY) {
            var _ = findings.hints.comment(key, line(json));
            readList(json, key);
        } else if (wanted && !key.contains("_")) {
            throw refuse(json, quoted(key) + " must be a list of numbers in [ ].");
        } else if (key.matches("field|modulus|mod|prime|p|q") && token != JsonToken.VALUE_NULL) {
            findings.foundField(json.getText(), line(json));
        } else if (key.equals("order") && token == JsonToken.VALUE_STRING && coefficients) {
            boolean low = json.getText().matches("(?i)low[-_]first|ascending");
            if (!low && !json.getText().matches("(?i)high[-_]first|descending")) {
                throw refuse(json, "the order " + quoted(json.getText()) + " is neither low-first nor high-first.");
            }
            findings.foundOrder(low ? Order.LOW_FIRST : Order.HIGH_FIRST);
        } else {
            if (token == JsonToken.START_ARRAY) {
                findings.otherColumns.add(key);
            }
            skipMember(json, key);
            findings.skipped("key", quoted(key));
        }
    }

    /** Passes over a member, at any depth, unless it may change the polynomial. */
    private void skipMember(JsonParser json, String key) throws IOException {
        if (json.currentToken().isStructStart() && coefficients && key.matches("degrees|exponents|powers")) {
            throw refuse(json, quoted(key) + " is not read from JSON. List every coefficient, or use CSV.");
        }
        // A list of one number may be a constant term, unless it is some other object's own list.
        boolean isOthersList = json.currentToken().isStructStart() && key.startsWith("coef");
        var scalars = new ArrayList<String>();
        skipValue(json, scalars);
        String value = String.join(",", scalars);
        // SymPy's domains are rings, and NumPy's are intervals.
        boolean ring = key.equals("domain") && value.matches("ZZ|QQ|RR|GF\\(\\d+\\)");
        if (coefficients && !value.isEmpty() && !ring && key.matches("degree|domain|window|secret")) {
            // A key with two values is equal to nothing.
            pending.merge(key, value, (old, _) -> old.equals(value) ? old : key);
        } else if (!value.isEmpty()) {
            findings.foundKey(key, value, line(json));
            boolean known = isOthersList || ModelKeys.neutralValue(key) != null || key.matches(HARMLESS);
            boolean isNumber = value.matches(NUMBER) || (key.matches(SECRET) && !value.startsWith("{"));
            if (accountsForAll && !known && isNumber) {
                String why = " is a number beside the list, and may be the constant term. Put it in the list, or ";
                throw refuse(json, quoted(key) + why + NAME_THE_LIST);
            }
        }
    }

    /** Keeps a value's first numbers and strings. Members such as {@code "highest_first": true} count as comments. */
    private void skipValue(JsonParser json, List<String> scalars) throws IOException {
        var token = json.currentToken();
        String value = json.getText().substring(0, Math.min(json.getTextLength(), MAX_REMARK));
        boolean telling = token.isNumeric() || token == JsonToken.VALUE_STRING || token == JsonToken.START_OBJECT;
        if (telling && scalars.size() < 3) {
            scalars.add(token.isNumeric() ? ModelKeys.canonical(value) : value);
        }
        while (token == JsonToken.START_ARRAY && json.nextToken() != JsonToken.END_ARRAY) {
            skipValue(json, scalars);
        }
        while (token == JsonToken.START_OBJECT && json.nextToken() == JsonToken.FIELD_NAME) {
            skipMember(json, key(json));
        }
        if (token.isScalarValue() && token != JsonToken.VALUE_NULL && json.currentName() != null) {
            var _ = findings.hints.comment(json.currentName() + ": " + value, line(json));
        }
    }

    private void judgePending() {
        // NumPy maps x from the domain to the window, each of which is [-1, 1] unless it is given.
        if (!pending.getOrDefault("domain", "-1,1").equals(pending.getOrDefault("window", "-1,1"))) {
            String fix = "For a fit of NumPy's, save polynomial.convert().coef.";
            throw context.refuse("'domain' is not 'window', so these may not be coefficients of x. " + fix);
        }
        // A dealer's list may hold its secret as the constant term, or start after it.
        String constant = ModelKeys.canonical(findings.isReversed() ? last : first);
        if (!ModelKeys.canonical(pending.getOrDefault("secret", constant)).equals(constant)) {
            throw context.refuse("'secret' " + ModelKeys.FAULT);
        }
        String degree = pending.getOrDefault("degree", "");
        if (accountsForAll && degree.matches("\\d+") && Double.parseDouble(degree) >= count) {
            throw context.refuse("'degree' needs more coefficients. Write 0 for each, or " + NAME_THE_LIST);
        }
    }

    private void readList(JsonParser json, String key) throws IOException {
        if (count > 0) {
            throw refuse(json, quoted(key) + " is a second list. Keep one, or name it with --column NAME.");
        } else if (json.nextToken() == JsonToken.END_ARRAY) {
            throw context.nothingFound();
        }
        var number = Numeral.in(context.file());
        first = json.getText();
        do {
            if (json.currentToken().isStructStart()) {
                throw refuse(json, quoted(key) + " holds more than numbers. Keep one flat list.");
            }
            last = json.getText();
            number.atCharacter(character(json.currentTokenLocation()));
            number.read(last, line(json));
            context.sink().accept(number, count++);
        } while (json.nextToken() != JsonToken.END_ARRAY);
    }

    /** Moves from a key to its value. */
    private static String key(JsonParser json) throws IOException {
        String key = json.currentName().strip().toLowerCase(Locale.ROOT);
        json.nextToken();
        return key;
    }

    private long character(JsonLocation at) {
        return at.getColumnNr() + (at.getLineNr() == 1 ? firstCharacter - 1 : 0);
    }

    private long line(JsonParser json) {
        return firstLine + json.currentLocation().getLineNr() - 1;
    }

    private BadInputException refuse(JsonParser json, String why) {
        return context.refuse(line(json), why);
    }

    /** The rest of the text, short of a line that closes a Markdown fence. */
    private final class UpToFence extends Reader {
        private boolean atLineStart;

        @Override
        public int read(char[] into, int offset, int length) {
            int size = 0;
            for (int c; size < length && (c = text.peek()) != TextCursor.END && !(atLineStart && c == '`'); size++) {
                into[offset + size] = (char) c;
                atLineStart = TextCursor.isLineEnd(c);
                text.passTo(text.at() + 1);
            }
            return size == 0 && length > 0 ? -1 : size;
        }

        @Override
        public void close() {}
    }
}
