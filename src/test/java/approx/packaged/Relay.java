package approx.packaged;

import approx.harness.server.Home;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Forwards one connection to a loopback port, so that a test can cut it without the driver's farewell. */
final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(Home.LOOPBACK));
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    private interface Transfer {
        void run() throws IOException;
    }

    Relay(int target) throws IOException {
        untilCut(() -> {
            Socket client = listener.accept();
            Socket server = new Socket(Home.LOOPBACK, target);
            sockets.addAll(List.of(client, server));
            untilCut(() -> client.getInputStream().transferTo(server.getOutputStream()));
            server.getInputStream().transferTo(client.getOutputStream());
        });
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
