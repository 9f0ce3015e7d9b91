package io.infocommit.internal.input;

/** A file's text, made safe and short enough for a message. */
final class Quoted {
    private static final int LONGEST = 80;

    private Quoted() {}

    static String of(String text) {
        return "'" + printable(text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text) + "'";
    }

    /** Spells out whatever a terminal would act on or hide, since that is often the fault. */
    static String printable(String text) {
        var shown = new StringBuilder();
        text.codePoints().forEach(c -> {
            int type = Character.getType(c);
            boolean hidden = type == Character.CONTROL
                    || type == Character.FORMAT
                    || type == Character.SURROGATE
                    || (c != ' ' && Character.isSpaceChar(c));
            shown.append(hidden ? "\\u%04x".formatted(c) : Character.toString(c));
        });
        return shown.toString();
    }
}
