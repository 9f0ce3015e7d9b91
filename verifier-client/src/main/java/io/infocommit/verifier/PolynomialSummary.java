package io.infocommit.verifier;

import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** What is public about a polynomial. A number that its encoding does not have is empty. */
public final class PolynomialSummary {
    private final Announcement facts;
    private final long coefficientCount;
    private final OptionalLong length;

    PolynomialSummary(Announcement facts) {
        this.facts = facts;
        coefficientCount = facts.description().d();
        length = facts.description().fileLength();
    }

    /** Its sizes are those of all its segments, and its field is that of the last. */
    PolynomialSummary(UploadKey upload) {
        List<Description> segments =
                upload.segments().stream().map(one -> one.terms().description()).toList();
        facts = new Announcement(upload.name(), segments.getLast(), Privacy.NONE, 0);
        coefficientCount = segments.stream().mapToLong(Description::d).sum();
        length = OptionalLong.of(upload.length());
    }

    /** {@return its name at the prover} */
    public String name() {
        return facts.name();
    }

    /** {@return q, the size of its field} */
    public BigInteger modulus() {
        return facts.description().field().modulus();
    }

    /** {@return d, the number of its coefficients} */
    public long coefficientCount() {
        return coefficientCount;
    }

    /** {@return what it stands for: {@code coefficients}, {@code archive}, {@code table}, {@code keyed_table}, {@code model}, {@code features} or {@code blob}} */
    public String encoding() {
        return meaning().kind();
    }

    /** {@return the entries of a table, or the rows of a keyed table} */
    public OptionalLong entries() {
        return meaning() instanceof Encoding.Tabular table ? OptionalLong.of(table.rows()) : OptionalLong.empty();
    }

    /** {@return the decimals of a table's entries, or those to which a model's coefficients were rounded} */
    public OptionalInt decimals() {
        return meaning() instanceof Encoding.FixedPoint model
                ? OptionalInt.of(model.decimals())
                : meaning().answerDecimals(coefficientCount());
    }

    /** {@return the most decimals that a model's input, or the value of a feature, may have} */
    public OptionalInt inputDecimals() {
        return meaning() instanceof Encoding.FixedPoint model
                ? OptionalInt.of(model.inputDecimals())
                : OptionalInt.empty();
    }

    /** {@return the least and then the greatest number that may be asked, of a table or a model in one variable} */
    public List<BigDecimal> range() {
        return meaning() instanceof Encoding.Numeric numeric ? numeric.ends() : List.of();
    }

    /**
     * {@return the least and then the greatest value of a feature} It is empty if there is no such feature.
     *
     * @param feature one of {@link #features()}
     */
    public List<BigDecimal> range(String feature) {
        return meaning() instanceof Encoding.Multivariate model ? model.ends(feature) : List.of();
    }

    /** {@return the names of a model's numeric features, which a question must all give} */
    public List<String> features() {
        return meaning() instanceof Encoding.Multivariate model ? model.names() : List.of();
    }

    /** {@return the levels of each of a model's categories, by its name} A question gives one level of each. */
    public Map<String, List<String>> categories() {
        return meaning() instanceof Encoding.Multivariate model ? model.levels() : Map.of();
    }

    /** {@return a model's link function, {@code logit} or {@code log}} */
    public Optional<String> link() {
        return Optional.of(linkOrIdentity())
                .filter(link -> link != Link.IDENTITY)
                .map(Link::toString);
    }

    /**
     * {@return the probability or the mean that a value stands for, if the model has a {@link #link()}}
     *
     * @param value a verified value of this version
     */
    public OptionalDouble prediction(BigDecimal value) {
        return linkOrIdentity().prediction(value);
    }

    private Link linkOrIdentity() {
        return meaning() instanceof Encoding.FixedPoint model ? model.link() : Link.IDENTITY;
    }

    /** {@return the degree of a model with features} */
    public OptionalInt degree() {
        return meaning() instanceof Encoding.Multivariate model ? OptionalInt.of(model.degree()) : OptionalInt.empty();
    }

    /** {@return the bytes of an archive} */
    public OptionalLong length() {
        return length;
    }

    /** {@return the names of a keyed table's columns, in order} */
    public List<String> columns() {
        return meaning() instanceof Encoding.Keyed table ? table.columns() : List.of();
    }

    /** {@return the column that holds a keyed table's keys} */
    public Optional<String> keyColumn() {
        return meaning() instanceof Encoding.Keyed table ? Optional.of(table.keyName()) : Optional.empty();
    }

    private Encoding meaning() {
        return facts.description().encoding();
    }

    /** {@return the prover's number for this version, from 1} It is 0 for an upload, and for a key from your own copy that never learned it. */
    public int version() {
        return facts.version();
    }

    /** {@return its privacy level: {@code exact}, {@code paper} or {@code none}} */
    public String privacy() {
        return facts.privacy().toString();
    }

    @Override
    public String toString() {
        boolean oneSegment = coefficientCount == facts.description().d();
        return name() + ": "
                + (oneSegment ? facts.description() : "archives of " + length.orElseThrow() + " bytes in all") + ", at "
                + privacy();
    }
}
