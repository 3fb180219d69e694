package approx.packaged;

import java.util.List;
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
}
