package approx.store;

import approx.oracle.DegreeCeilings;
import org.neo4j.kernel.impl.store.record.NodeRecord;
import org.neo4j.kernel.impl.store.record.RelationshipRecord;

/**
 * The degree of a node that is not dense, from two records. Its relationships form one chain, whose first has no
 * predecessor and holds the chain's length in that field. Neo4j keeps it to know when the node becomes dense.
 */
final class ChainLengths implements DegreeCeilings {
    private final RecordFile<NodeRecord> nodes;
    private final RecordFile<RelationshipRecord> relationships;

    private ChainLengths(RecordFile<NodeRecord> nodes, RecordFile<RelationshipRecord> relationships) {
        this.nodes = nodes;
        this.relationships = relationships;
    }

    static DegreeCeilings of(RecordFile.Opener opener) {
        return opener.<DegreeCeilings>ifRecords(stores -> new ChainLengths(
                        opener.file(stores.getNodeStore()), opener.file(stores.getRelationshipStore())))
                .orElse(NONE);
    }

    @Override
    public long of(long id) {
        NodeRecord node = nodes.read(id);
        if (!node.inUse()) {
            return 0;
        }
        if (node.isDense()) {
            return UNKNOWN;
        }
        return node.getNextRel() < 0 ? 0 : lengthFrom(relationships.read(node.getNextRel()), id);
    }

    /** A commit between the two reads can have put another relationship first. */
    private static long lengthFrom(RelationshipRecord first, long node) {
        if (first.inUse() && first.getFirstNode() == node && first.isFirstInFirstChain()) {
            return first.getFirstPrevRel();
        }
        if (first.inUse() && first.getSecondNode() == node && first.isFirstInSecondChain()) {
            return first.getSecondPrevRel();
        }
        return UNKNOWN;
    }

    @Override
    public void close() {
        relationships.close();
        nodes.close();
    }
}
