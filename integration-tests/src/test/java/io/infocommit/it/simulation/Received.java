package io.infocommit.it.simulation;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.server.ReplyStream;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** A real server's reply, as far as it came. */
class Received<H> implements ReplyStream<H> {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Runnable step;
    private H header;

    Received(Runnable step) {
        this.step = step;
    }

    @Override
    public ByteSink open(H sent, long length) {
        header = sent;
        step.run();
        return piece -> bytes.writeBytes(piece.toArray(ValueLayout.JAVA_BYTE));
    }

    @Override
    public void checkAlive() {
        step.run();
    }

    H header() {
        return header;
    }

    MemorySegment body() {
        return MemorySegment.ofArray(bytes.toByteArray());
    }
}
