package approx.store;

import approx.oracle.IdCursor;
import java.util.Optional;
import org.neo4j.internal.recordstorage.RecordStorageEngine;
import org.neo4j.io.pagecache.PageCursor;
import org.neo4j.kernel.impl.store.RelationshipGroupStore;
import org.neo4j.kernel.impl.store.record.RecordLoad;
import org.neo4j.kernel.impl.store.record.RelationshipGroupRecord;
import org.neo4j.storageengine.api.StorageEngine;

/**
 * The dense nodes of a store in a record format. Each has a group record for each type of its relationships, and that
 * record names it. The kernel has no cursor over all groups, so this reads their file, without any check of rights.
 */
final class GroupOwners extends OpenCursors.Tracked implements IdCursor {
    private final RelationshipGroupStore store;
    private final Access access;
    private final KernelGuard guard;
    private final RelationshipGroupRecord group = new RelationshipGroupRecord(-1);
    private final PageCursor pages;
    private final long end;
    private long id = IdBounds.FIRST_GROUP;

    private GroupOwners(
            RelationshipGroupStore store,
            PageCursor pages,
            long end,
            Access access,
            KernelGuard guard,
            OpenCursors open) {
        super(open);
        this.store = store;
        this.pages = pages;
        this.access = access;
        this.guard = guard;
        this.end = end;
    }

    /** Empty if the server keeps its groups in another way. */
    static Optional<IdCursor> of(StorageEngine engine, long end, Access access, KernelGuard guard, OpenCursors open) {
        try {
            if (!(engine instanceof RecordStorageEngine records)) {
                return Optional.empty();
            }
            RelationshipGroupStore store = records.testAccessNeoStores().getRelationshipGroupStore();
            PageCursor pages = store.openPageCursorForReading(IdBounds.FIRST_GROUP, access.context());
            GroupOwners owners = new GroupOwners(store, pages, end, access, guard, open);
            // A missing method must show now, while the caller can still read the nodes' flags instead.
            owners.ownerOf(owners.id);
            return Optional.of(owners);
        } catch (LinkageError missing) {
            return Optional.empty();
        }
    }

    @Override
    public long next() {
        while (id < end) {
            guard.check();
            long owner = ownerOf(id++);
            if (owner != END) {
                return owner;
            }
        }
        return END;
    }

    private long ownerOf(long groupId) {
        store.getRecordByCursor(groupId, group, RecordLoad.CHECK, pages, access.memory());
        long owner = group.getOwningNode();
        return group.inUse() ? owner : END;
    }

    @Override
    void release() {
        pages.close();
    }
}
