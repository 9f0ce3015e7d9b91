package io.infocommit.internal.party.codec;

import com.google.protobuf.InvalidProtocolBufferException;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.ArchiveEncoding;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.Table;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Terms;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Between the protocol's values and their messages. Decoding refuses, with a {@link BadInputException}, all that is invalid. */
public final class Codec {
    private static final Pattern INTEGER = Pattern.compile("-?[0-9]{1,200}");

    private Codec() {}

    public static io.infocommit.v1.Terms encode(Terms terms) {
        return io.infocommit.v1.Terms.newBuilder()
                .setDescription(encode(terms.description()))
                .setPrivacy(encode(terms.privacy()))
                .setC(terms.c())
                .setProhibitedFirst(terms.seedRange().first().toString())
                .setProhibitedSize(terms.seedRange().size().toString())
                .setBudget(terms.budget())
                .build();
    }

    public static Terms decode(io.infocommit.v1.Terms terms) {
        return new Terms(
                decode(terms.getDescription()),
                decode(terms.getPrivacy()),
                terms.getC(),
                new ProhibitedSet(integer(terms.getProhibitedFirst()), integer(terms.getProhibitedSize())),
                terms.getBudget());
    }

    public static io.infocommit.v1.Privacy encode(Privacy privacy) {
        return switch (privacy) {
            case EXACT -> io.infocommit.v1.Privacy.PRIVACY_EXACT;
            case PAPER -> io.infocommit.v1.Privacy.PRIVACY_PAPER;
            case NONE -> io.infocommit.v1.Privacy.PRIVACY_NONE;
        };
    }

    public static Privacy decode(io.infocommit.v1.Privacy privacy) {
        return switch (privacy) {
            case PRIVACY_EXACT -> Privacy.EXACT;
            case PRIVACY_PAPER -> Privacy.PAPER;
            case PRIVACY_NONE -> Privacy.NONE;
            case PRIVACY_UNSPECIFIED, UNRECOGNIZED -> throw unknown("privacy level");
        };
    }

    public static io.infocommit.v1.Description encode(Description description) {
        var message = io.infocommit.v1.Description.newBuilder()
                .setQ(description.field().modulus().toString())
                .setD(description.d());
        switch (description.encoding()) {
            case CoefficientsEncoding _ -> message.getCoefficientsBuilder();
            case BlobEncoding _ -> message.getBlobBuilder();
            case ArchiveEncoding archive -> message.getArchiveBuilder().setLength(archive.length());
            case Table table -> {
                var entries =
                        table.layout() == Layout.POINTS ? message.getTableBuilder() : message.getCellTableBuilder();
                entries.setEntries(table.entries());
                table.decimals().ifPresent(entries::setDecimals);
            }
            case KeyedTableEncoding table
            when table.layout() == Layout.POINTS ->
                message.getKeyedTableBuilder()
                        .addAllColumns(table.columns())
                        .setKeyColumn(table.keyColumns().getFirst())
                        .setRows(table.rows())
                        .setRowElements(table.rowElements())
                        .setSalt(table.salt());
            case KeyedTableEncoding table ->
                message.getKeyedCellTableBuilder()
                        .addAllColumns(table.columns())
                        .addAllKeyColumns(table.keyColumns())
                        .setRows(table.rows())
                        .setRowElements(table.rowElements())
                        .setSalt(table.salt());
            case FeaturesEncoding model -> {
                var features = message.getFeaturesBuilder()
                        .setDegree(model.degree())
                        .setDecimals(model.decimals())
                        .setInputDecimals(model.inputDecimals());
                model.features()
                        .forEach(feature -> features.addFeaturesBuilder()
                                .setName(feature.name())
                                .setLow(feature.low().toString())
                                .setHigh(feature.high().toString()));
            }
            case ModelEncoding model ->
                message.getModelBuilder()
                        .setDecimals(model.decimals())
                        .setInputDecimals(model.inputDecimals())
                        .setLow(model.low().toString())
                        .setHigh(model.high().toString());
            default -> throw new IllegalStateException("There is no message for " + description.encoding() + ".");
        }
        return message.build();
    }

    public static Description decode(io.infocommit.v1.Description message) {

        var keyed = message.getKeyedTable();
        var cells = message.getKeyedCellTable();
        var model = message.getModel();
        Encoding encoding = switch (message.getEncodingCase()) {
            case COEFFICIENTS -> new CoefficientsEncoding();
            case BLOB -> new BlobEncoding();
            case ARCHIVE -> new ArchiveEncoding(message.getArchive().getLength());
            case TABLE -> decode(message.getTable(), Layout.POINTS);
            case CELL_TABLE -> decode(message.getCellTable(), Layout.CELLS);
            case KEYED_TABLE ->
                new KeyedTableEncoding(
                        keyed.getColumnsList(),
                        List.of(keyed.getKeyColumn()),
                        keyed.getRows(),
                        keyed.getRowElements(),
                        keyed.getSalt(),
                        Layout.POINTS);
            case KEYED_CELL_TABLE ->
                new KeyedTableEncoding(
                        cells.getColumnsList(),
                        cells.getKeyColumnsList(),
                        cells.getRows(),
                        cells.getRowElements(),
                        cells.getSalt(),
                        Layout.CELLS);
            case FEATURES -> decode(message.getFeatures());
            case MODEL ->
                new ModelEncoding(
                        model.getDecimals(),
                        model.getInputDecimals(),
                        integer(model.getLow()),
                        integer(model.getHigh()));
            case ENCODING_NOT_SET -> throw unknown("encoding");
        };
        return new Description(Field.of(integer(message.getQ())), message.getD(), encoding);
    }

    private static Table decode(io.infocommit.v1.Description.Table table, Layout layout) {
        return layout.table(
                table.getEntries(), table.hasDecimals() ? OptionalInt.of(table.getDecimals()) : OptionalInt.empty());
    }

    private static FeaturesEncoding decode(io.infocommit.v1.Description.Features model) {
        FeaturesEncoding.checkSize(model.getFeaturesCount(), model.getDegree());
        return new FeaturesEncoding(
                model.getFeaturesList().stream()
                        .map(one -> new FeaturesEncoding.Feature(
                                one.getName(), integer(one.getLow()), integer(one.getHigh())))
                        .toList(),
                model.getDegree(),
                model.getDecimals(),
                model.getInputDecimals());
    }

    /** Terms as a key file or a database holds them. */
    public static Terms storedTerms(byte[] stored) {
        try {
            return decode(io.infocommit.v1.Terms.parseFrom(stored));
        } catch (InvalidProtocolBufferException e) {
            throw new BadInputException("Stored terms are unreadable.", e);
        }
    }

    /** A description as a database holds it. */
    public static Description storedDescription(byte[] stored) {
        try {
            return decode(io.infocommit.v1.Description.parseFrom(stored));
        } catch (InvalidProtocolBufferException e) {
            throw new BadInputException("A stored description is unreadable.", e);
        }
    }

    private static BigInteger integer(String text) {
        if (!INTEGER.matcher(text).matches()) {
            throw new BadInputException(Printable.quoted(text) + " is not a decimal number of at most 200 digits.");
        }
        return new BigInteger(text);
    }

    private static BadInputException unknown(String what) {
        return new BadInputException("The " + what + " is missing, or needs a newer infocommit.");
    }
}
