package io.infocommit.internal.party;

/** Keeps other people's text from acting on a terminal or forging a line in a log. */
public final class Printable {
    private Printable() {}

    /** {@code text} with its control and formatting characters escaped. */
    public static String of(String text) {
        var out = new StringBuilder();
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR,
                        Character.SURROGATE -> out.append(String.format("\\u%04x", c));
                default -> out.appendCodePoint(c);
            }
        });
        return out.toString();
    }

    /** The same, cut to {@code most} characters. */
    public static String of(String text, int most) {
        return of(text.length() > most ? text.substring(0, most) + "…" : text);
    }

    public static String quoted(String text) {
        return "'" + of(text, 80) + "'";
    }
}
