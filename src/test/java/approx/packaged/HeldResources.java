package approx.packaged;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.memory.MemoryGroup;
import org.neo4j.memory.MemoryPools;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.UserFunction;

/** A second plugin, which tells a test what a client cannot see. */
public class HeldResources {
    @Context
    public GraphDatabaseAPI database;

    /** The plugin's threads, and the bytes that are charged to all transactions. */
    @UserFunction("test.held")
    public List<Long> held() {
        long threads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("approx"))
                .count();
        long bytes = database.getDependencyResolver().resolveDependency(MemoryPools.class).getPools().stream()
                .filter(pool -> pool.group() == MemoryGroup.TRANSACTION)
                .mapToLong(pool -> pool.usedHeap())
                .sum();
        return List.of(threads, bytes);
    }

    static Path packInto(Path jar) throws IOException {
        String name = HeldResources.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                InputStream in = Objects.requireNonNull(HeldResources.class.getResourceAsStream("/" + name))) {
            out.putNextEntry(new JarEntry(name));
            in.transferTo(out);
        }
        return jar;
    }
}
