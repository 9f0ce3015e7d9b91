package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.terms.Terms;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * An upload's key as the parts of a {@link KeyFrame}, which docs/contributing/formats.md lists. It starts as any key of
 * version 2 does, so that release 1.0.0 knows it for a newer one.
 */
public final class UploadKeyCodec {

    private UploadKeyCodec() {}

    public static byte[] encode(UploadKey key) {
        var parts = new ArrayList<byte[]>();
        add(
                parts,
                KeyFrame.UPLOAD_MARK,
                key.name(),
                key.prover().asFlag(),
                key.folder() ? "folder" : "file",
                key.puts().size());
        for (UploadKey.Put put : key.confirmed().puts()) {
            add(parts, put.id(), put.time().toEpochMilli(), put.segments().size());
            for (UploadKey.Segment segment : put.segments()) {
                parts.add(Codec.encode(segment.terms()).toByteArray());
                parts.add(segment.packed());
                add(parts, segment.firstPath(), segment.lastPath());
            }
        }
        return KeyFrame.write(parts);
    }

    private static void add(List<byte[]> parts, Object... texts) {
        Stream.of(texts).forEach(text -> parts.add(text.toString().getBytes(StandardCharsets.UTF_8)));
    }

    /** Reads a key, or says what is wrong in words that follow the file's name. */
    public static UploadKey decode(byte[] file) {
        return KeyFrame.read(file, (in, _) -> parts(in));
    }

    private static UploadKey parts(ByteBuffer in) {
        require(text(in).equals(KeyFrame.UPLOAD_MARK));
        String name = Names.check("upload", text(in));
        Endpoint prover = Endpoint.parse(text(in), Role.PROVER);
        boolean folder = text(in).equals("folder");
        long confirmed = number(in);
        var puts = new ArrayList<UploadKey.Put>();
        int count = 0;
        while (in.hasRemaining()) {
            String id = Ids.check("put", text(in));
            Instant time = Instant.ofEpochMilli(number(in));
            var segments = new ArrayList<UploadKey.Segment>();
            for (long left = number(in); left > 0; left--) {
                segments.add(segment(in, ++count));
            }
            require(!segments.isEmpty());
            puts.add(new UploadKey.Put(id, time, List.copyOf(segments)));
        }
        require((confirmed == puts.size() || confirmed == puts.size() - 1) && (folder || count <= 1));
        return new UploadKey(
                name,
                prover,
                folder,
                List.copyOf(puts.subList(0, (int) confirmed)),
                puts.stream().skip(confirmed).findFirst());
    }

    private static UploadKey.Segment segment(ByteBuffer in, int number) {
        Terms terms = Codec.storedTerms(KeyFrame.part(in));
        byte[] packed = KeyFrame.part(in);
        require(!terms.privacy().isMasked()
                && terms.description().fileLength().isPresent()
                && packed.length == OwnerKey.bytes(terms));
        return new UploadKey.Segment(number, terms, packed, text(in), text(in));
    }

    private static long number(ByteBuffer in) {
        String digits = text(in);
        require(digits.matches("\\d{1,18}"));
        return Long.parseLong(digits);
    }

    private static String text(ByteBuffer in) {
        return new String(KeyFrame.part(in), StandardCharsets.UTF_8);
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new BadInputException("The parts disagree.");
        }
    }
}
