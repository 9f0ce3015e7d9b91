package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;

/** Brings an archive back whole, and accepts it only if Λ·A = Γ. */
final class Fetch {
    private Fetch() {}

    /** Returns the archive's length. {@code out} is untouched unless all is well. */
    static long run(ProverApi prover, Retries retries, StoredKey held, Path out, ProgressListener listener) {
        OptionalLong length = held.description().fileLength();
        if (held.terms().privacy().isMasked() || length.isEmpty()) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "'" + held.name() + "' is " + held.description() + " at "
                            + held.terms().privacy() + ". Only an archive at the level none can be fetched.",
                    Remedy.ADD_AS_ARCHIVE.with());
        }

        return retries.of(() -> {
            try (var download = new Download(out)) {
                PrivateFiles.Draft draft = download.draft();
                ByteSink file = Archives.unpack(held.description(), draft);
                prover.fetch(held.name(), held.terms(), received -> save(received, held, file, listener));
                draft.publish();
                return length.getAsLong();
            } catch (IOException e) {
                throw Failure.writing(out, e);
            }
        });
    }

    private static void save(ByteSource received, StoredKey held, ByteSink file, ProgressListener listener) {
        ByteSource saved = into -> {
            received.read(into);
            file.write(into);
        };
        if (!held.matches(saved, listener)) {
            throw new Failure(
                    Reason.WRONG_ANSWER,
                    "The data from " + held.prover().identity() + " failed verification: it is not the committed file."
                            + " Nothing was written. Do not rely on this prover.");
        }
    }
}
