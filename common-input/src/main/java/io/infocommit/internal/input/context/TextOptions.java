package io.infocommit.internal.input.context;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The flags that say how text is laid out. Each that is empty is for the file to show.
 *
 * @param comma whether decimals follow a comma, or else a point
 * @param footerInherited whether {@code skipFooter} was given for an earlier version's file, and not for this one
 */
public record TextOptions(
        Optional<String> column,
        Optional<Boolean> header,
        Optional<Boolean> comma,
        Optional<Charset> charset,
        Optional<Boolean> quotes,
        Optional<Integer> skipFooter,
        boolean footerInherited) {
    public boolean decimalComma() {
        return comma.orElse(false);
    }

    /** The flags that were given. */
    public List<String> flags() {
        var flags = new ArrayList<String>();
        comma.ifPresent(is -> flags.add(is ? "--decimal-comma" : "--decimal-point"));
        column.ifPresent(_ -> flags.add("--column"));
        header.ifPresent(has -> flags.add(has ? "--header" : "--no-header"));
        charset.ifPresent(_ -> flags.add("--charset"));
        quotes.ifPresent(has -> flags.add(has ? "--quotes" : "--no-quotes"));
        skipFooter.ifPresent(_ -> flags.add("--skip-footer"));
        return flags;
    }
}
