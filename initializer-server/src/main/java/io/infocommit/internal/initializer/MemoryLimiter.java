package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.admission.Patience;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Keeps the keys under way within their share of the heap. One that would fit later waits for its turn. */
final class MemoryLimiter {
    private final long limit;

    private final Semaphore kibibytes;

    MemoryLimiter(long limit) {
        this.limit = limit;
        kibibytes = new Semaphore(inKibibytes(limit), true);
    }

    /** The keys of a stock all wait here until the prover's stream has ended well. */
    void holding(Stock stock, Runnable work) {
        long forOne =
                WorkingMemory.ofCommit(stock.terms().shape(), stock.terms().c());
        long bytes = forOne + stock.keyBytes() - stock.keyBytes() / stock.pads();
        if (bytes > limit) {
            String what = beside("This key needs " + bytes + " bytes");
            throw forOne > limit
                    ? new Failure(Reason.LIMIT_EXCEEDED, what + " Ask for a smaller c, or give it a larger heap.")
                    : new Failure(
                            Reason.LIMIT_EXCEEDED,
                            what,
                            Remedy.FEWER_QUERIES.with(
                                    stock.queriesIn(stock.terms().budget())
                                            + stock.queriesWithin(limit - forOne, stock.keyBytes())));
        }
        Patience.await(
                nanos -> kibibytes.tryAcquire(inKibibytes(bytes), nanos, TimeUnit.NANOSECONDS),
                () -> beside("Too many keys are being made"));
        try {
            work.run();
        } finally {
            kibibytes.release(inKibibytes(bytes));
        }
    }

    private String beside(String what) {
        return what + ", and the initializer's limit for keys under way is " + limit + " bytes, a quarter of its heap.";
    }

    private static int inKibibytes(long bytes) {
        return Math.clamp(Math.ceilDiv(bytes, 1024), 0, Integer.MAX_VALUE);
    }
}
