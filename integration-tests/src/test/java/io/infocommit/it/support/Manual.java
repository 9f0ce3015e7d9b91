package io.infocommit.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** The manual's code blocks, as printed. */
public final class Manual {
    private Manual() {}

    /** A page's blocks in one language, without the indentation of a list. */
    public static List<String> blocks(String page, String language) {
        String text = Unchecked.get(() -> Files.readString(Checkout.ROOT.resolve(page)));
        return Pattern.compile("(?s)```" + language + "\n(.*?) *```")
                .matcher(text)
                .results()
                .map(block -> block.group(1).stripTrailing().stripIndent() + "\n")
                .toList();
    }

    /** The one block that has these words. */
    public static String block(String page, String language, String words) {
        List<String> found = blocks(page, language).stream()
                .filter(block -> block.contains(words))
                .toList();
        assertThat(found).as("blocks of %s with '%s'", page, words).hasSize(1);
        return found.getFirst();
    }
}
