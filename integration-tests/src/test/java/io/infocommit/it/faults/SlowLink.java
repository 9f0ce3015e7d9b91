package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.inBackground;

import io.infocommit.internal.party.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.LinkedBlockingQueue;

/** A TCP proxy on loopback that takes all that it is sent at once, and passes on 32 kB a second each way. */
final class SlowLink implements AutoCloseable {
    private static final int BYTES_PER_SECOND = 32_000;

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

    SlowLink(String server) throws IOException {
        Address address = Address.parse(server);
        var _ = inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                var upstream = new Socket(address.host(), address.port());
                relay(client, upstream);
                relay(upstream, client);
            }
        });
    }

    String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    private static void relay(Socket from, Socket to) {
        var queue = new LinkedBlockingQueue<byte[]>();
        var _ = inBackground(() -> {
            try {
                byte[] buffer = new byte[8192];
                for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                    queue.add(Arrays.copyOf(buffer, count));
                }
                return true;
            } finally {
                queue.add(new byte[0]);
            }
        });
        var _ = inBackground(() -> {
            try (to) {
                for (byte[] piece = queue.take(); piece.length > 0; piece = queue.take()) {
                    Thread.sleep(Duration.ofSeconds(piece.length).dividedBy(BYTES_PER_SECOND));
                    to.getOutputStream().write(piece);
                }
                return true;
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
