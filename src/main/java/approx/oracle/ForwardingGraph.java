package approx.oracle;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A view of another graph. Subclasses override what they change; one that can be forked says how. */
public abstract class ForwardingGraph implements Graph {
    protected final Graph inner;

    protected ForwardingGraph(Graph inner) {
        this.inner = inner;
    }

    @Override
    public Guard guard() {
        return inner.guard();
    }

    @Override
    public int token(TokenKind kind, String name) {
        return inner.token(kind, name);
    }

    @Override
    public String tokenName(TokenKind kind, int token) {
        return inner.tokenName(kind, token);
    }

    @Override
    public List<String> tokenNames(TokenKind kind) {
        return inner.tokenNames(kind);
    }

    @Override
    public String elementId(EntityKind kind, long id) {
        return inner.elementId(kind, id);
    }

    @Override
    public OptionalLong idOf(EntityKind kind, String elementId) {
        return inner.idOf(kind, elementId);
    }

    @Override
    public long nodeIdBound() {
        return inner.nodeIdBound();
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return inner.relationshipIdBound();
    }

    @Override
    public long nodeCount(int label) {
        return inner.nodeCount(label);
    }

    @Override
    public long relationshipCount(int sourceLabel, int type, int targetLabel) {
        return inner.relationshipCount(sourceLabel, type, targetLabel);
    }

    @Override
    public boolean countsAreExact() {
        return inner.countsAreExact();
    }

    @Override
    public DenseNodes denseNodes() {
        return inner.denseNodes();
    }

    @Override
    public Optional<IdCursor> listDenseNodes() {
        return inner.listDenseNodes();
    }

    @Override
    public DegreeCeilings degreeCeilings() {
        return inner.degreeCeilings();
    }

    @Override
    public boolean exceedsCache() {
        return inner.exceedsCache();
    }

    @Override
    public NodeCursor nodeCursor() {
        return inner.nodeCursor();
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return inner.relationshipCursor();
    }

    @Override
    public ExpandCursor expandCursor() {
        return inner.expandCursor();
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return inner.scan(kind, token);
    }

    @Override
    public List<PropertyIndex> indexes(EntityKind kind, int token) {
        return inner.indexes(kind, token);
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return inner.seek(kind, token, conditions);
    }

    @Override
    public void close() {
        inner.close();
    }
}
