package approx.store;

import java.util.Optional;
import java.util.function.Function;
import org.neo4j.internal.recordstorage.RecordStorageEngine;
import org.neo4j.io.pagecache.PageCursor;
import org.neo4j.kernel.impl.store.NeoStores;
import org.neo4j.kernel.impl.store.RecordStore;
import org.neo4j.kernel.impl.store.record.AbstractBaseRecord;
import org.neo4j.kernel.impl.store.record.RecordLoad;
import org.neo4j.storageengine.api.StorageEngine;

/**
 * One file of a store in a record format, for what its records hold and the kernel's cursors do not tell. It checks no
 * rights and sees no uncommitted write, and it only ever saves time: without it, the same is found through those cursors.
 */
final class RecordFile<R extends AbstractBaseRecord> extends OpenCursors.Tracked {
    private final RecordStore<R> store;
    private final PageCursor pages;
    private final R current;
    private final Opener opener;

    /** Opens files for one thread. */
    record Opener(StorageEngine engine, Access access, KernelGuard guard, OpenCursors open) {
        /** Empty if the server keeps its records in another way. */
        <T> Optional<T> ifRecords(Function<NeoStores, T> reader) {
            try {
                return engine instanceof RecordStorageEngine records
                        ? Optional.of(reader.apply(records.testAccessNeoStores()))
                        : Optional.empty();
            } catch (LinkageError missing) {
                return Optional.empty();
            }
        }

        <R extends AbstractBaseRecord> RecordFile<R> file(RecordStore<R> store) {
            RecordFile<R> file = new RecordFile<>(this, store, store.openPageCursorForReading(0, access.context()));
            // A missing method must show while the caller can still do without.
            file.read(store.getNumberOfReservedLowIds());
            return file;
        }
    }

    private RecordFile(Opener opener, RecordStore<R> store, PageCursor pages) {
        super(opener.open());
        this.opener = opener;
        this.store = store;
        this.pages = pages;
        this.current = store.newRecord();
    }

    /** The same object each time. That of an unused id is not {@code inUse}. */
    R read(long id) {
        opener.guard().check();
        store.getRecordByCursor(
                id, current, RecordLoad.CHECK, pages, opener.access().memory());
        return current;
    }

    @Override
    void release() {
        pages.close();
    }
}
