package approx.store;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.neo4j.internal.id.IdGenerator;
import org.neo4j.internal.id.IdGeneratorFactory;
import org.neo4j.internal.kernel.api.NodeCursor;

/**
 * The bounds on node and relationship ids.
 *
 * <p>The record formats number both densely, and their id generators know the bound. Other formats have id types of
 * their own. There we take a node bound from the generators named NODE and DYNAMIC_NODE, else from one pass over the nodes, and claim none
 * for relationships, whose ids may be addresses.
 *
 * @param groups the bound for the records in which a dense node groups its relationships; the largest long if unknown
 */
record IdBounds(long nodes, OptionalLong relationships, long groups) {
    /** The record before it is the header. */
    static final long FIRST_GROUP = 1;

    private static final String RECORD_ID_TYPE = "org.neo4j.internal.recordstorage.RecordIdType";

    static IdBounds of(IdGeneratorFactory generators, Access access, KernelGuard guard) {
        Map<String, IdGenerator> byName = new HashMap<>();
        generators.visit(generator -> byName.put(generator.idType().name(), generator));
        IdGenerator nodes = byName.get("NODE");
        IdGenerator dynamicNodes = byName.get("DYNAMIC_NODE");
        IdGenerator groups = byName.get("RELATIONSHIP_GROUP");
        IdGenerator relationships = byName.get("RELATIONSHIP");
        return new IdBounds(
                nodes == null
                        ? scanned(access, guard)
                        : Math.max(nodes.getHighId(), dynamicNodes == null ? 0 : dynamicNodes.getHighId()),
                relationships != null && isOfRecordFormat(relationships)
                        ? OptionalLong.of(relationships.getHighId())
                        : OptionalLong.empty(),
                groups == null ? Long.MAX_VALUE : groups.getHighId());
    }

    /** False if no node has ever been dense. */
    boolean hasGroups() {
        return groups > FIRST_GROUP;
    }

    private static boolean isOfRecordFormat(IdGenerator generator) {
        return generator.idType() instanceof Enum<?> type
                && type.getDeclaringClass().getName().equals(RECORD_ID_TYPE);
    }

    private static long scanned(Access access, KernelGuard guard) {
        long bound = 0;
        try (NodeCursor nodes = access.cursors().allocateNodeCursor(access.context(), access.memory())) {
            access.read().allNodesScan(nodes);
            while (nodes.next()) {
                guard.check();
                bound = Math.max(bound, nodes.nodeReference() + 1);
            }
        }
        return bound;
    }
}
