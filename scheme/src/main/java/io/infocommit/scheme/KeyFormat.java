package io.infocommit.scheme;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** A key's one byte form, as docs/contributing/formats.md lays it out. */
final class KeyFormat {
    private static final byte[] MAGIC = "ICLIBKEY".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;

    /** A level is stored as its index here. */
    private static final List<Privacy> LEVELS = List.of(Privacy.EXACT, Privacy.PAPER, Privacy.NONE);

    private static final int NUMBER_BYTES = 64;

    /** The letters; the version, level, d, c, a pad's budget and the stock; q, and the first element and the size of S. */
    private static final int HEADER_BYTES = MAGIC.length + 6 * Integer.BYTES + 3 * NUMBER_BYTES;

    private KeyFormat() {}

    static byte[] encode(Key key) {
        Stock stock = key.parameters().stock();
        Terms terms = stock.terms();
        var out = ByteBuffer.allocate(Math.toIntExact(length(stock))).order(ByteOrder.LITTLE_ENDIAN);
        out.put(MAGIC).putInt(VERSION).putInt(LEVELS.indexOf(terms.privacy()));
        out.putInt(key.parameters().d())
                .putInt(terms.c())
                .putInt(terms.budget())
                .putInt(stock.points());
        putNumber(out, key.parameters().modulus());
        putNumber(out, terms.seedRange().first());
        putNumber(out, terms.seedRange().size());
        out.put(key.pads.getFirst().seeds().encode());
        key.pads.forEach(pad -> out.put(pad.encode()));
        return out.putInt(checksum(out.array())).array();
    }

    static Key decode(byte[] bytes) {
        var in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        // Every version has its letters, its number and its checksum in these places, so damage never reads as a newer
        // one.
        if (bytes.length < MAGIC.length + 2 * Integer.BYTES
                || !in.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
            throw new IllegalArgumentException("These bytes are not a key that Key.toSecretBytes wrote.");
        }
        if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
            throw new IllegalArgumentException("The key is damaged or cut short. Restore it, or commit again.");
        }
        int version = in.position(MAGIC.length).getInt();
        if (version != VERSION) {
            throw new IllegalArgumentException(
                    "The key has format " + Integer.toUnsignedString(version) + ", and this release reads format "
                            + VERSION + ". Use the release that wrote it, or a newer one.");
        }
        try {
            return read(in);
        } catch (BadInputException e) {
            throw new IllegalArgumentException("The key is malformed. " + e.getMessage());
        }
    }

    private static Key read(ByteBuffer in) {
        if (in.limit() < HEADER_BYTES) {
            throw new BadInputException("Its header is cut short.");
        }
        Stock stock = readStock(in);
        // Before anything is allocated or computed for the sizes that the header claims.
        if (in.limit() != length(stock)) {
            throw new BadInputException("Its parameters take " + length(stock) + " bytes, not " + in.limit() + ".");
        }
        var parameters = new Parameters(stock);
        Terms terms = stock.terms();
        byte[] seeds = new byte[seedBytes(terms)];
        in.get(seeds);
        MemorySegment rest = MemorySegment.ofBuffer(in);
        long each = terms.shape().keyBytes(terms.c());
        var pads = new ArrayList<VerificationKey>();
        pads.add(VerificationKey.decode(terms.shape(), Seeds.decode(terms, seeds), rest.asSlice(0, each)));
        for (int i = 1; i < stock.pads(); i++) {
            pads.add(pads.getFirst().sibling(rest.asSlice(i * each, each)));
        }
        return new Key(parameters, pads);
    }

    private static Stock readStock(ByteBuffer in) {
        int level = in.getInt();
        if (level < 0 || level >= LEVELS.size()) {
            throw new BadInputException("Its privacy level is unknown.");
        }
        int d = in.getInt();
        int c = in.getInt();
        int budget = in.getInt();
        int points = in.getInt();
        var description = new Description(Field.of(getNumber(in)), d, new CoefficientsEncoding());
        var seedRange = new ProhibitedSet(getNumber(in), getNumber(in));
        return new Stock(new Terms(description, LEVELS.get(level), c, seedRange, budget), points);
    }

    private static long length(Stock stock) {
        return HEADER_BYTES + seedBytes(stock.terms()) + stock.keyBytes() + Integer.BYTES;
    }

    private static int seedBytes(Terms terms) {
        return (terms.c() + terms.shape().thetas(terms.c()))
                * terms.description().field().bytes();
    }

    private static void putNumber(ByteBuffer out, BigInteger n) {
        for (int i = 0; i < NUMBER_BYTES; i++) {
            out.put(n.shiftRight(Byte.SIZE * i).byteValue());
        }
    }

    private static BigInteger getNumber(ByteBuffer in) {
        byte[] bigEndian = new byte[NUMBER_BYTES];
        for (int i = NUMBER_BYTES - 1; i >= 0; i--) {
            bigEndian[i] = in.get();
        }
        return new BigInteger(1, bigEndian);
    }

    /** The CRC32C of all but the last 4 bytes, which hold it. */
    private static int checksum(byte[] key) {
        var crc = new CRC32C();
        crc.update(key, 0, key.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
