package approx.harness.server;

import approx.harness.ChildProcess;
import approx.harness.ToolException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.io.fs.FileUtils;

/** A server's home folder: its settings and plugins. A server on it listens on loopback only, and calls nobody. */
public final class Home {
    public static final String LOOPBACK = "127.0.0.1";
    public static final String UNRESTRICTED = "dbms.security.procedures.unrestricted";

    private final Distribution distribution;
    private final Path folder;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<Path> plugins = new ArrayList<>();
    private String heap = "2g";
    private int boltPort;
    private int httpPort;

    /** Empties the folder, which is {@code name} under target/servers. */
    public Home(Distribution distribution, String name) throws IOException {
        this.distribution = distribution;
        folder = Path.of("target", "servers", name).toAbsolutePath();
        FileUtils.deleteDirectory(folder);
        Files.createDirectories(folder.resolve("conf"));
        Files.createDirectories(folder.resolve("plugins"));
        set("server.default_listen_address", LOOPBACK);
        set("server.default_advertised_address", LOOPBACK);
        set("server.http.enabled", "false");
        set("dbms.security.auth_enabled", "false");
        set("dbms.usage_report.enabled", "false");
        set("client.allow_telemetry", "false");
        set("server.memory.pagecache.size", "512m");
        set("db.tx_log.preallocate", "false");
        set(UNRESTRICTED, "approx.*");
        // By default Bolt waits ten seconds for late requests before the server stops.
        String quietPeriod = "internal.dbms.bolt.netty_server_shutdown_quiet_period";
        if (distribution.isVersion5()) {
            set(quietPeriod, "0");
        } else {
            set(quietPeriod + "_duration", "0s");
            set("dbms.fleet_manager.enabled", "false");
            set("server.fleet_discovery.enabled", "false");
        }
    }

    public Home set(String key, String value) {
        settings.put(key, value);
        return this;
    }

    public Home heap(String size) {
        heap = size;
        return this;
    }

    /** Keeps the databases in a folder that outlives this home. */
    public Home data(Path data) {
        return set("server.directories.data", data.toAbsolutePath().toString().replace('\\', '/'));
    }

    /** Takes a copy of the databases in a folder that no server has open. */
    public Home copyOf(Path data) throws IOException {
        FileUtils.copyDirectory(data.toAbsolutePath(), folder.resolve("data"));
        return this;
    }

    public Home plugin(Path jar) throws IOException {
        plugins.add(Files.copy(jar, folder.resolve("plugins").resolve(jar.getFileName())));
        return this;
    }

    /** By default, and for 0, any free port. */
    public Home bolt(int port) throws IOException {
        boltPort = freePort(port, "boltPort");
        return listen("bolt", boltPort);
    }

    /** Turns HTTP on, on any free port for 0. */
    public Home http(int port) throws IOException {
        httpPort = freePort(port, "httpPort");
        // With no password, other sites' pages must not be let in.
        set("dbms.security.http_access_control_allow_origin", "http://" + LOOPBACK + ":" + httpPort);
        return set("server.http.enabled", "true").listen("http", httpPort);
    }

    private Home listen(String connector, int port) {
        set("server." + connector + ".listen_address", LOOPBACK + ":" + port);
        return set("server." + connector + ".advertised_address", LOOPBACK + ":" + port);
    }

    /** The port itself, or any free one for 0. {@code option} names the way out if it is taken. */
    public static int freePort(int port, String option) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(LOOPBACK)[0])) {
            return socket.getLocalPort();
        } catch (BindException e) {
            throw new ToolException("Port " + port + " is not free (" + e.getMessage()
                    + "). Stop what listens there, or choose another with -D" + option + "=<port>.");
        }
    }

    /** Runs neo4j-admin. */
    public void admin(String what, List<String> arguments) throws IOException, InterruptedException {
        writeSettings();
        ProcessBuilder command = distribution.java(heap, "org.neo4j.cli.AdminTool", arguments);
        command.environment().put("NEO4J_HOME", folder.toString());
        command.environment().put("NEO4J_CONF", folder.resolve("conf").toString());
        ChildProcess.run(what, command.directory(folder.toFile()), folder.resolve("admin.log"));
    }

    /** Starts a server and waits until it answers. After it is closed, another may be started on the same data. */
    public Server start() throws IOException, InterruptedException {
        if (boltPort == 0) {
            bolt(0);
        }
        writeSettings();
        String main = "org.neo4j.server." + (distribution.isVersion5() ? "CommunityEntryPoint" : "Neo4jCommunity");
        // Neo4j's launcher too puts the plugins on the class path, where APOC's extensions are found.
        ProcessBuilder command = distribution
                .with(plugins)
                .java(
                        heap,
                        main,
                        List.of("--home-dir=" + folder, "--config-dir=" + folder.resolve("conf"), "--console-mode"));
        return new Server(command.directory(folder.toFile()), folder.resolve("server.log"), boltPort, httpPort);
    }

    private void writeSettings() throws IOException {
        Files.write(
                folder.resolve("conf/neo4j.conf"),
                settings.entrySet().stream()
                        .map(it -> it.getKey() + "=" + it.getValue())
                        .toList());
    }
}
