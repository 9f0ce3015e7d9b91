package io.infocommit.internal.party.codec;

import com.google.protobuf.InvalidProtocolBufferException;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.ArchiveEncoding;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.encoding.Table;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Terms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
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
        if (description.split().isPresent()) {
            Split split = description.split().get();
            message.getSplitBuilder()
                    .setPlain(encode(description.with(Optional.empty())))
                    .setId(split.id())
                    .setStampMillis(split.stamp().toEpochMilli())
                    .addAllInitializers(split.initializers())
                    .setPart(split.part());
            return message.build();
        }
        switch (description.encoding()) {
            case CoefficientsEncoding _ -> message.getCoefficientsBuilder();
            case BlobEncoding _ -> message.getBlobBuilder();
            case ArchiveEncoding archive -> message.getArchiveBuilder().setLength(archive.length());
            case DealingEncoding dealing ->
                message.getDealingBuilder()
                        .setId(dealing.id())
                        .setThreshold(dealing.threshold())
                        .setElements(dealing.elements())
                        .addAllHolders(dealing.holders())
                        .setInitializer(dealing.initializer().orElse(""));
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
            case FeaturesEncoding model
            when model.categories().isEmpty() && model.link() == Link.IDENTITY ->
                message.setFeatures(ModelCodec.encode(model));
            case ModelEncoding model when model.link() == Link.IDENTITY -> message.setModel(ModelCodec.encode(model));
            case FeaturesEncoding model ->
                message.setRegression(
                        ModelCodec.regression(model.categories(), model.link()).setFeatures(ModelCodec.encode(model)));
            case ModelEncoding model ->
                message.setRegression(
                        ModelCodec.regression(List.of(), model.link()).setModel(ModelCodec.encode(model)));
            default -> throw new IllegalStateException("There is no message for " + description.encoding() + ".");
        }
        return message.build();
    }

    public static Description decode(io.infocommit.v1.Description message) {
        if (!message.hasSplit()) {
            return decodePlain(message);
        }
        var split = message.getSplit();
        if (!split.getPlain().getQ().equals(message.getQ()) || split.getPlain().getD() != message.getD()) {
            throw new BadInputException("A split has another q or d than its polynomial.");
        }
        split.getInitializersList().forEach(name -> Names.check("initializer", name));
        return decodePlain(split.getPlain())
                .with(Optional.of(new Split(
                        Ids.check("split", split.getId()),
                        Instant.ofEpochMilli(split.getStampMillis()),
                        split.getInitializersList(),
                        split.getPart())));
    }

    private static Description decodePlain(io.infocommit.v1.Description message) {
        var keyed = message.getKeyedTable();
        var cells = message.getKeyedCellTable();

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
            case FEATURES -> ModelCodec.decode(message.getFeatures(), List.of(), Link.IDENTITY);
            case MODEL -> ModelCodec.decode(message.getModel(), Link.IDENTITY);
            case REGRESSION -> ModelCodec.decode(message.getRegression());
            case DEALING -> decode(message.getDealing());
            case SPLIT, ENCODING_NOT_SET -> throw unknown("encoding");
        };
        return new Description(Field.of(integer(message.getQ())), message.getD(), encoding);
    }

    private static DealingEncoding decode(io.infocommit.v1.Description.Dealing dealing) {
        dealing.getHoldersList().forEach(name -> Names.check("verifier", name));
        return new DealingEncoding(
                Ids.check("dealing", dealing.getId()),
                dealing.getThreshold(),
                dealing.getElements(),
                dealing.getHoldersList(),
                Optional.of(dealing.getInitializer())
                        .filter(name -> !name.isEmpty())
                        .map(name -> Names.check("initializer", name)));
    }

    private static Table decode(io.infocommit.v1.Description.Table table, Layout layout) {
        return layout.table(
                table.getEntries(), table.hasDecimals() ? OptionalInt.of(table.getDecimals()) : OptionalInt.empty());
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

    static BigInteger integer(String text) {
        if (!INTEGER.matcher(text).matches()) {
            throw new BadInputException(Printable.quoted(text) + " is not a decimal number of at most 200 digits.");
        }
        return new BigInteger(text);
    }

    static BadInputException unknown(String what) {
        return new BadInputException("The " + what + " is missing, or needs a newer infocommit.");
    }
}
