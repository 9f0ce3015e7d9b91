package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.source.Headings;
import io.infocommit.internal.protocol.encoding.Category;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells which level of a declared category a label stands for. */
final class Levels {
    /** A name and a level, as R, get_dummies, patsy, DictVectorizer, SPSS, SAS, Julia and Stata join them. */
    private static final String SPELLINGS =
            "%s%s|%s_%s|%s[T.%s]|%s[%s]|%s=%s|[%s=%s]|%s %s|%s: %s|%2$s.%1$s|%2$sb.%1$s|%2$sbn.%1$s";

    /** A call or quotes around a name. R's C(x, contrasts)1 numbers its contrasts, which are no levels. */
    private static final Pattern WRAPPED = Pattern.compile("(?!C\\(.*,.*\\)\\d)(?:C|Q|factor|as\\.factor|relevel)"
            + "\\(((?:[^(),]|\\([^()]*\\))++)(?:,(?:[^()]|\\([^()]*\\))*+)?\\)(.+)|[`\"']([^`\"']+)[`\"'](.+)");

    private final List<Category> categories;
    private final Map<String, NavigableSet<String>> indicators = new HashMap<>();

    /** get_dummies of one column labels each level by itself, which counts where {@code isBare} says so. */
    Levels(List<Category> categories, Predicate<Category> isBare) {
        this.categories = categories;
        for (Category category : categories) {
            String spellings = SPELLINGS + (isBare.test(category) ? "|%2$s" : "");
            for (String level : category.levels()) {
                for (String spelling : spellings.split("\\|", -1)) {
                    String label = spelling.formatted(category.name(), level);
                    indicators.computeIfAbsent(label, _ -> new TreeSet<>()).add(category.indicator(level));
                }
            }
        }
        indicators.keySet().removeIf(label -> label.matches("[-.\\d]+"));
    }

    Optional<String> indicator(String label) {
        var found = categories.isEmpty() ? null : indicators.getOrDefault(label, indicators.get(unwrapped(label)));
        if (found != null && found.size() > 1) {
            throw new BadInputException("The label " + Headings.quoted(label) + " may be any of "
                    + Findings.listed(List.copyOf(found)) + ". Write it as one of those.");
        }
        return Optional.ofNullable(found).map(NavigableSet::getFirst);
    }

    /** The category of which a label that is no declared level may be an undeclared one, since it goes on as they do. */
    Optional<String> resembled(String label) {
        String plain = unwrapped(label);
        for (Category category : categories) {
            String rest = plain.replaceFirst(Pattern.quote(category.name()) + "[_= ]?", "");
            Predicate<String> startsAlike =
                    level -> Character.getType(level.charAt(0)) == Character.getType(rest.charAt(0));
            if (plain.startsWith(category.name())
                    && (rest.matches("|\\[.*") || category.levels().stream().anyMatch(startsAlike))) {
                return Optional.of(category.name());
            }
        }
        return Optional.empty();
    }

    /** Without a ColumnTransformer's prefix too. */
    private static String unwrapped(String label) {
        var call = WRAPPED.matcher(label);
        return call.matches() ? unwrapped(call.replaceFirst("$1$2$3$4")) : label.replaceFirst("^\\p{Alnum}+__", "");
    }
}
