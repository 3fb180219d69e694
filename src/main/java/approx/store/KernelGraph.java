package approx.store;

import approx.oracle.DegreeCeilings;
import approx.oracle.DenseNodes;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.IdCursor;
import approx.oracle.NodeCursor;
import approx.oracle.PropertyIndex;
import approx.oracle.RelationshipCursor;
import approx.oracle.Seek;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.internal.id.IdGeneratorFactory;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.io.pagecache.PageCache;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.StorageEngine;
import org.neo4j.token.api.NamedToken;
import org.neo4j.values.ElementIdMapper;

/** The oracle on a live transaction. It copies nothing, and sees what a Cypher query in that transaction would. */
public final class KernelGraph implements Graph {
    /** The sizes of the records, a node's with one of properties. */
    private static final int NODE_BYTES = 15 + 41;

    private static final int RELATIONSHIP_BYTES = 34;

    /** A group and its owner's record, read out of order, cost about as much as this many nodes' flags in order. */
    private static final int NODES_PER_GROUP = 8;

    private final GraphDatabaseAPI database;
    private final KernelTransaction transaction;
    /** Null if this reads through the transaction itself, and so sees its writes. */
    private final @Nullable ExecutionContext context;

    private final boolean isFork;
    private final Access access;
    private final KernelGuard guard;
    private final boolean unrestricted;
    private final OpenCursors open = new OpenCursors();
    /** With writes in the transaction, each count visits them all. */
    private final Map<List<Integer>, Long> counts = new HashMap<>();

    private @Nullable IdBounds bounds;
    private @Nullable ElementIdMapper elementIds;
    private @Nullable Boolean flagsHubs;
    private boolean closed;

    public KernelGraph(GraphDatabaseAPI database, KernelTransaction transaction) {
        this(database, transaction, null);
    }

    private KernelGraph(GraphDatabaseAPI database, KernelTransaction transaction, @Nullable ExecutionContext context) {
        this.database = database;
        this.transaction = transaction;
        this.context = context;
        this.isFork = false;
        this.access = context == null ? Access.of(transaction) : Access.of(context);
        this.guard = new KernelGuard(transaction, transaction.memoryTracker());
        this.unrestricted = Rights.seesEverything(transaction.securityContext());
    }

    private KernelGraph(KernelGraph parent, ExecutionContext worker) {
        this.database = parent.database;
        this.transaction = parent.transaction;
        this.context = worker;
        this.isFork = true;
        this.access = Access.of(worker);
        this.guard = parent.guard.forWorker(access.memory());
        this.unrestricted = parent.unrestricted;
        this.bounds = parent.bounds();
    }

    /** The graph without the writes that the transaction makes from now on, if the kernel can hide them. */
    public static KernelGraph hidingLaterWrites(GraphDatabaseAPI database, KernelTransaction transaction) {
        return new KernelGraph(database, transaction, executionContext(database, transaction));
    }

    public boolean hidesLaterWrites() {
        return context != null;
    }

    /** An execution context sees no write of its transaction. Null if it would lack earlier ones, or the call's rights. */
    private static @Nullable ExecutionContext executionContext(
            GraphDatabaseAPI database, KernelTransaction transaction) {
        if (transaction.dataRead().transactionStateHasChanges()) {
            return null;
        }
        ExecutionContext context = transaction.createExecutionContext();
        if (Rights.areSame(database, transaction.securityContext(), context.securityContext())) {
            return context;
        }
        context.complete();
        context.close();
        return null;
    }

    /** The name under which {@code SHOW TRANSACTIONS} gives the progress. */
    public void reportAs(String procedure) {
        guard.reportAs(procedure);
    }

    /** Makes the guard throw once this much time has passed from now. 0 is no limit. */
    public void limitTime(long millis) {
        guard.limitTime(millis);
    }

    @Override
    public Guard guard() {
        return guard;
    }

    @Override
    public int token(TokenKind kind, String name) {
        TokenRead tokens = access.tokens();
        int token = switch (kind) {
            case LABEL -> tokens.nodeLabel(name);
            case RELATIONSHIP_TYPE -> tokens.relationshipType(name);
            case PROPERTY_KEY -> tokens.propertyKey(name);
        };
        return token < 0 ? NO_TOKEN : token;
    }

    @Override
    public String tokenName(TokenKind kind, int token) {
        TokenRead tokens = access.tokens();
        return switch (kind) {
            case LABEL -> tokens.labelGetName(token);
            case RELATIONSHIP_TYPE -> tokens.relationshipTypeGetName(token);
            case PROPERTY_KEY -> tokens.propertyKeyGetName(token);
        };
    }

    @Override
    public List<String> tokenNames(TokenKind kind) {
        TokenRead tokens = access.tokens();
        Iterator<NamedToken> all = switch (kind) {
            case LABEL -> tokens.labelsGetAllTokens();
            case RELATIONSHIP_TYPE -> tokens.relationshipTypesGetAllTokens();
            case PROPERTY_KEY -> tokens.propertyKeyGetAllTokens();
        };
        List<String> names = new ArrayList<>();
        all.forEachRemaining(token -> names.add(token.name()));
        return names;
    }

    private ElementIdMapper elementIds() {
        if (elementIds == null) {
            elementIds = database.getDependencyResolver().resolveDependency(ElementIdMapper.class);
        }
        return elementIds;
    }

    @Override
    public String elementId(EntityKind kind, long id) {
        return kind == EntityKind.NODE
                ? elementIds().nodeElementId(id)
                : elementIds().relationshipElementId(id);
    }

    @Override
    public OptionalLong idOf(EntityKind kind, String elementId) {
        // The mapper throws on a foreign id, with a different class in each release. Writing the id back is the test.
        try {
            long id = Long.parseLong(elementId.substring(elementId.lastIndexOf(':') + 1));
            return id >= 0 && elementId(kind, id).equals(elementId) ? OptionalLong.of(id) : OptionalLong.empty();
        } catch (NumberFormatException malformed) {
            return OptionalLong.empty();
        }
    }

    private IdBounds bounds() {
        if (bounds == null) {
            bounds = IdBounds.of(
                    database.getDependencyResolver().resolveDependency(IdGeneratorFactory.class), access, guard);
        }
        return bounds;
    }

    @Override
    public long nodeIdBound() {
        return bounds().nodes();
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return bounds().relationships();
    }

    // Under a restricted role the kernel's exact counts scan, and its estimates skip the access checks.

    @Override
    public long nodeCount(int label) {
        Read read = access.read();
        return label == NO_TOKEN
                ? 0
                : counts.computeIfAbsent(
                        List.of(label),
                        key -> unrestricted ? read.countsForNode(label) : read.estimateCountsForNode(label));
    }

    @Override
    public long relationshipCount(int sourceLabel, int type, int targetLabel) {
        List<Integer> tokens = List.of(sourceLabel, type, targetLabel);
        Read read = access.read();
        return tokens.contains(NO_TOKEN)
                ? 0
                : counts.computeIfAbsent(
                        tokens,
                        key -> unrestricted
                                ? read.countsForRelationship(sourceLabel, type, targetLabel)
                                : read.estimateCountsForRelationships(sourceLabel, type, targetLabel));
    }

    @Override
    public boolean countsAreExact() {
        return unrestricted;
    }

    @Override
    public DenseNodes denseNodes() {
        return !flagsHubs() ? DenseNodes.WALKED : bounds().hasGroups() ? DenseNodes.FLAGGED : DenseNodes.NONE;
    }

    @Override
    public Optional<IdCursor> listDenseNodes() {
        if (denseNodes() != DenseNodes.FLAGGED || bounds().groups() > nodeIdBound() / NODES_PER_GROUP) {
            return Optional.empty();
        }
        return GroupOwners.of(recordFiles(), bounds().groups());
    }

    @Override
    public DegreeCeilings degreeCeilings() {
        return flagsHubs() ? ChainLengths.of(recordFiles()) : DegreeCeilings.NONE;
    }

    private RecordFile.Opener recordFiles() {
        return new RecordFile.Opener(
                database.getDependencyResolver().resolveDependency(StorageEngine.class), access, guard, open);
    }

    @Override
    public boolean exceedsCache() {
        long pages = database.getDependencyResolver()
                .resolveDependency(PageCache.class)
                .maxCachedPages();
        long bytes = NODE_BYTES * nodeCount(ANY) + RELATIONSHIP_BYTES * relationshipCount(ANY, ANY, ANY);
        return bytes / PageCache.PAGE_SIZE > pages;
    }

    @Override
    public NodeCursor nodeCursor() {
        return new KernelCursors.OnNode(access, guard, open, flagsHubs());
    }

    /** A restricted role has no fast look-up, nor has a node that is below the server's threshold or not yet committed. Other formats than the record ones have rules of their own. */
    private boolean flagsHubs() {
        if (flagsHubs == null) {
            Config settings = database.getDependencyResolver().resolveDependency(Config.class);
            flagsHubs = unrestricted
                    && bounds().relationships().isPresent()
                    && !access.read().transactionStateHasChanges()
                    && settings.get(GraphDatabaseSettings.dense_node_threshold) <= DENSE_DEGREE;
        }
        return flagsHubs;
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new KernelCursors.OnRelationship(access, guard, open);
    }

    @Override
    public ExpandCursor expandCursor() {
        return new KernelCursors.Expand(access, guard, open);
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return token == NO_TOKEN
                ? Optional.of(IdCursor.of())
                : new KernelIndexes(access, guard, open).scan(kind, token);
    }

    @Override
    public List<PropertyIndex> indexes(EntityKind kind, int token) {
        return token == NO_TOKEN ? List.of() : new KernelIndexes(access, guard, open).list(kind, token);
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return token == NO_TOKEN
                ? Optional.of(IdCursor.of())
                : new KernelIndexes(access, guard, open).seek(kind, token, conditions);
    }

    /** A call stays on one thread if an execution context would see another graph: without its writes or rights. */
    @Override
    public Optional<Graph> fork() {
        if (isFork) {
            return Optional.empty();
        }
        // Finding the bounds can fail, and must not leave a context open.
        bounds();
        return Optional.ofNullable(executionContext(database, transaction))
                .map(worker -> new KernelGraph(this, worker));
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        open.closeAll();
        guard.close();
        if (context != null) {
            context.complete();
            context.close();
        }
    }
}
