package io.infocommit.internal.verifier;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Stock;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** An initializer, as a verifier calls it. */
public interface InitializerApi {
    /** What a key is asked for. With a {@code pin} no other will do, unless it succeeds that one and {@code follow} is set. With an {@code author}, that one must have vouched for it. */
    record Request(
            String prover,
            String name,
            int version,
            Stock stock,
            Seeds seeds,
            Optional<String> pin,
            boolean follow,
            Optional<Identity> author) {}

    /**
     * What it made.
     *
     * @param commitmentId empty at {@code none}
     * @param keys Γ and Ω for each pad in turn, with every element below q
     *
     */
    record Issued(String commitmentId, Pin pin, Optional<Vector> seal, MemorySegment keys, Standing standing) {
        public MemorySegment pad(Stock stock, int i) {
            long each = keys.byteSize() / stock.pads();
            return keys.asSlice(i * each, each);
        }
    }

    /** The keys are key(f, M₀), and then key(0, Mᵢ − M₀) for each further pad. */
    Issued commit(Request request, ProgressListener listener);

    /** The keys are key(0, Mᵢ − M), where M is the first pad of the commitment that is refreshed. */
    Issued refresh(Request request, String commitmentId, Vector seal, ProgressListener listener);

    /** Whether a pin's version is current. It moves no f and no masks, and the prover takes no part. */
    Standing checkPin(String prover, String name, String pinId);
}
