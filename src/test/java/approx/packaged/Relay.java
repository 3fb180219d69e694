package approx.packaged;

import approx.harness.server.Home;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/** Forwards connections to a loopback port, so that a test can break them without the driver's farewell. */
final class Relay implements AutoCloseable {
    private static final int BUFFER_BYTES = 8192;

    /** Bolt's SUCCESS {has_more: true} and SUCCESS {}, each as one chunk with the end of its message. */
    private static final byte[] MORE_ROWS = HexFormat.of().parseHex("000db170a1886861735f6d6f7265c30000");

    private static final byte[] BARE_SUCCESS = HexFormat.of().parseHex("0003b170a00000");

    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getByName(Home.LOOPBACK));
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicBoolean interrupted = new AtomicBoolean();
    private final AtomicBoolean feignsAnEnd = new AtomicBoolean();
    private final long bytesBeforeMishap;
    private final Mishap mishap;

    private interface Transfer {
        void run() throws IOException;
    }

    interface Mishap {
        void strike(Relay relay) throws IOException;
    }

    Relay(int target) throws IOException {
        this(target, Long.MAX_VALUE, relay -> {});
    }

    /** The mishap strikes once, when the server has sent so many bytes on one connection. */
    Relay(int target, long bytesBeforeMishap, Mishap mishap) throws IOException {
        this.bytesBeforeMishap = bytesBeforeMishap;
        this.mishap = mishap;
        untilCut(() -> {
            while (true) {
                Socket client = listener.accept();
                untilCut(() -> forward(client, target));
            }
        });
    }

    private void forward(Socket client, int target) throws IOException {
        try (client;
                Socket server = new Socket(Home.LOOPBACK, target)) {
            sockets.addAll(List.of(client, server));
            untilCut(() -> client.getInputStream().transferTo(server.getOutputStream()));
            byte[] buffer = new byte[BUFFER_BYTES];
            long sent = 0;
            for (int length; (length = server.getInputStream().read(buffer)) >= 0; ) {
                if (endsABatch(buffer, length) && feignsAnEnd.getAndSet(false)) {
                    client.getOutputStream().write(buffer, 0, length - MORE_ROWS.length);
                    client.getOutputStream().write(BARE_SUCCESS);
                    return;
                }
                client.getOutputStream().write(buffer, 0, length);
                sent += length;
                if (sent > bytesBeforeMishap && !interrupted.getAndSet(true)) {
                    mishap.strike(this);
                }
            }
        }
    }

    private static boolean endsABatch(byte[] buffer, int length) {
        return length >= MORE_ROWS.length
                && Arrays.equals(buffer, length - MORE_ROWS.length, length, MORE_ROWS, 0, MORE_ROWS.length);
    }

    private static void untilCut(Transfer transfer) {
        Thread thread = new Thread(() -> {
            try {
                transfer.run();
            } catch (IOException e) {
                // A closed socket is how a transfer ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return listener.getLocalPort();
    }

    String url() {
        return "bolt://" + Home.LOOPBACK + ":" + port();
    }

    /** Ends the next batch of rows as a server that shuts down can: with a bare SUCCESS, and then the connection. */
    void feignAnEnd() {
        feignsAnEnd.set(true);
    }

    /** Breaks the open connections. New ones are still taken. */
    void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }
}
