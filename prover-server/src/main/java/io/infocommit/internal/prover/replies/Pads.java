package io.infocommit.internal.prover.replies;

import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.prover.files.Mappings;

/** A commitment's pads, mapped. */
public record Pads(Stock stock, Mappings.Reader file) implements AutoCloseable {
    public Masks get(int pad) {
        return Masks.pad(stock.terms().shape(), file.body(), pad);
    }

    @Override
    public void close() {
        file.close();
    }
}
