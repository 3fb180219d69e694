package approx.store;

import org.neo4j.internal.kernel.api.CursorFactory;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.QueryContext;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.SchemaRead;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.io.pagecache.context.CursorContext;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.memory.MemoryTracker;

/** One thread's way into the kernel: a transaction and an execution context offer the same, but share no type. */
record Access(
        Read read,
        TokenRead tokens,
        SchemaRead schema,
        CursorFactory cursors,
        CursorContext context,
        QueryContext queries,
        MemoryTracker memory) {

    static Access of(KernelTransaction transaction) {
        return new Access(
                transaction.dataRead(),
                transaction.tokenRead(),
                transaction.schemaRead(),
                transaction.cursors(),
                transaction.cursorContext(),
                transaction.queryContext(),
                transaction.memoryTracker());
    }

    static Access of(ExecutionContext worker) {
        return new Access(
                worker.dataRead(),
                worker.tokenRead(),
                worker.schemaRead(),
                worker.cursors(),
                worker.cursorContext(),
                worker.queryContext(),
                worker.memoryTracker());
    }

    PropertyCursor propertyCursor() {
        return cursors.allocatePropertyCursor(context, memory);
    }
}
