package approx.packaged;

import approx.harness.data.PeopleGraph;
import approx.harness.data.Stores;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** Server homes with the packaged plugin. */
final class Fixtures {
    static final int PEOPLE = 50_000;
    static final String TRIANGLES = PeopleGraph.TRIANGLES + " RETURN a, b, c";

    private Fixtures() {}

    static Home empty(Distribution distribution, String name) throws IOException {
        return new Home(distribution, name).heap("512m").plugin(Artifacts.plugin());
    }

    /** On a store that the tests of one JVM share, and do not write to. */
    static Home people(Distribution distribution, String name) throws IOException, InterruptedException {
        return empty(distribution, name).data(peopleStore(distribution));
    }

    static Home copyOfPeople(Distribution distribution, String name) throws IOException, InterruptedException {
        return empty(distribution, name).copyOf(peopleStore(distribution));
    }

    /** A jar in the folder, with one class of procedures or functions. */
    static Path pluginOf(Class<?> type, Path folder) throws IOException {
        Path jar = folder.resolve(type.getSimpleName() + ".jar");
        String name = type.getName().replace('.', '/') + ".class";
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                InputStream in = type.getResourceAsStream("/" + name)) {
            out.putNextEntry(new JarEntry(name));
            in.transferTo(out);
        }
        return jar;
    }

    private static Path peopleStore(Distribution distribution) throws IOException, InterruptedException {
        Stores stores = new Stores(distribution, Path.of("target", "test-stores", System.getProperty("fork", "1")));
        return stores.data(new PeopleGraph(PEOPLE));
    }
}
