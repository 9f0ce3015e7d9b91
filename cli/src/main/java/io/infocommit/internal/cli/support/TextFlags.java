package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.context.TextOptions;
import java.nio.charset.Charset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a file of text is laid out. */
public final class TextFlags {
    @Option(
            names = "--column",
            paramLabel = "NAME|N",
            description = "Which column of a table to read. Default: the only one that fits.")
    private @Nullable String column;

    @Option(names = "--header", description = "The table has a header, even if it is of numbers.")
    private boolean header;

    @Option(names = "--no-header", description = "Every row of the table is data.")
    private boolean noHeader;

    @Option(names = "--decimal-comma", description = "Decimals follow a comma, and a point groups thousands: 1.234,5.")
    private boolean decimalComma;

    @Option(names = "--decimal-point", description = "Decimals follow a point, and a comma groups thousands: 1,234.5.")
    private boolean decimalPoint;

    @Option(names = "--quotes", description = "Quotes enclose cells, which may run over several lines.")
    private boolean quotes;

    @Option(names = "--no-quotes", description = "A quote is only a character, as in a database's TSV.")
    private boolean noQuotes;

    @Option(
            names = "--skip-footer",
            paramLabel = "N",
            description = "Leave out the last N lines that are not empty. 0 keeps a last row called Total.")
    private @Nullable Integer skipFooter;

    @Option(
            names = "--charset",
            paramLabel = "NAME",
            description = "The file's character set, such as windows-1252. Default: UTF-8 or UTF-16.")
    private @Nullable String charset;

    public TextOptions options() {
        return given().text(false);
    }

    Reading given() {
        return Reading.NONE
                .with("--column", column)
                .with("--header", header)
                .with("--no-header", noHeader)
                .with("--decimal-comma", decimalComma)
                .with("--decimal-point", decimalPoint)
                .with("--quotes", quotes)
                .with("--no-quotes", noQuotes)
                .with("--skip-footer", Objects.toString(skipFooter, null))
                .with("--charset", charset);
    }

    public static Charset charsetNamed(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "There is no character set called " + Printable.quoted(name)
                            + ". Give --charset a name such as windows-1252, ISO-8859-2 or Shift_JIS.",
                    e);
        }
    }
}
