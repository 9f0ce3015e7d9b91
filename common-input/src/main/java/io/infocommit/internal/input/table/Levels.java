package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.source.Headings;
import io.infocommit.internal.protocol.encoding.Category;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which level of a declared category a label stands for. */
final class Levels {
    /** As R, get_dummies, patsy twice, DictVectorizer, SPSS, SAS, Julia, and Stata three times spell a name and a level. */
    private static final List<String> SPELLINGS = List.of(
            "%s%s",
            "%s_%s",
            "%s[T.%s]",
            "%s[%s]",
            "%s=%s",
            "[%s=%s]",
            "%s %s",
            "%s: %s",
            "%2$s.%1$s",
            "%2$sb.%1$s",
            "%2$sbn.%1$s");

    /** A call or quotes around a name. R's C(x, contrasts)1 numbers its contrasts, which are no levels. */
    private static final Pattern WRAPPED = Pattern.compile("(?!C\\(.*,.*\\)\\d)(?:C|Q|factor|as\\.factor|relevel)"
            + "\\(((?:[^(),]|\\([^()]*\\))++)(?:,(?:[^()]|\\([^()]*\\))*+)?\\)(.+)|[`\"']([^`\"']+)[`\"'](.+)");

    private final List<Category> categories;
    private final Map<String, Set<String>> indicators = new HashMap<>();

    /** get_dummies of one column labels each level by itself, which counts only where no label names the category. */
    Levels(List<Category> categories, List<String> labels) {
        this.categories = categories;
        for (Category category : categories) {
            boolean bare = labels.stream()
                    .noneMatch(Pattern.compile("(?<!\\p{L})" + Pattern.quote(category.name()))
                            .asPredicate());
            for (String level : category.levels()) {
                Stream.concat(
                                SPELLINGS.stream().map(spelling -> spelling.formatted(category.name(), level)),
                                Stream.of(level).filter(_ -> bare && !level.matches("[-.\\d]+")))
                        .forEach(label -> indicators
                                .computeIfAbsent(label, _ -> new TreeSet<>())
                                .add(category.indicator(level)));
            }
        }
    }

    Optional<String> indicator(String label) {
        Set<String> found =
                categories.isEmpty() ? null : indicators.getOrDefault(label, indicators.get(unwrapped(label)));
        if (found != null && found.size() > 1) {
            throw new BadInputException("The label " + Headings.quoted(label) + " may be any of "
                    + Findings.listed(List.copyOf(found)) + ". Write it as one of those.");
        }
        return Optional.ofNullable(found).map(one -> one.iterator().next());
    }

    /** The category of which a label that is no declared level may be an undeclared one, since it goes on as they do. */
    Optional<String> resembled(String label) {
        String plain = unwrapped(label);
        return categories.stream()
                .filter(category -> plain.startsWith(category.name()))
                .filter(category -> {
                    String rest = plain.substring(category.name().length()).replaceFirst("^[_= ]", "");
                    return rest.matches("|\\[.*")
                            || category.levels().stream()
                                    .anyMatch(level ->
                                            Character.getType(level.charAt(0)) == Character.getType(rest.charAt(0)));
                })
                .map(Category::name)
                .findFirst();
    }

    /** Without a ColumnTransformer's prefix too. */
    private static String unwrapped(String label) {
        var call = WRAPPED.matcher(label);
        return call.matches() ? unwrapped(call.replaceFirst("$1$2$3$4")) : label.replaceFirst("^\\p{Alnum}+__", "");
    }
}
