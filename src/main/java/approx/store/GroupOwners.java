package approx.store;

import approx.oracle.IdCursor;
import java.util.Optional;
import org.neo4j.kernel.impl.store.record.RelationshipGroupRecord;

/** The dense nodes of a store. Each has a group record for each type of its relationships, and that record names it. */
final class GroupOwners implements IdCursor {
    private final RecordFile<RelationshipGroupRecord> groups;
    private final long end;
    private long id = IdBounds.FIRST_GROUP;

    private GroupOwners(RecordFile<RelationshipGroupRecord> groups, long end) {
        this.groups = groups;
        this.end = end;
    }

    static Optional<IdCursor> of(RecordFile.Opener opener, long end) {
        return opener.ifRecords(stores -> new GroupOwners(opener.file(stores.getRelationshipGroupStore()), end));
    }

    @Override
    public long next() {
        while (id < end) {
            RelationshipGroupRecord group = groups.read(id++);
            if (group.inUse()) {
                return group.getOwningNode();
            }
        }
        return END;
    }

    @Override
    public void close() {
        groups.close();
    }
}
