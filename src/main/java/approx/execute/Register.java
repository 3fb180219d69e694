package approx.execute;

import approx.logic.Var;
import approx.oracle.EntityCursor;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** The current value of a variable. Its record is read when first needed, and at most once. */
final class Register {
    final Var variable;

    /** Registers that are bound further out, and so change less often, come first. */
    final int order;

    long id = -1;

    /** Changes with each assignment, so that what was derived from the old value is known to be stale. */
    long version = 1;

    private final ExecutionState state;
    private AnyValue value = Values.NO_VALUE;
    private long readVersion;
    private boolean exists;
    private @Nullable NodeCursor node;
    private @Nullable RelationshipCursor relationship;

    Register(Var variable, ExecutionState state) {
        this.variable = variable;
        this.state = state;
        this.order = state.nextRegister();
    }

    void set(long newId) {
        id = newId;
        version++;
    }

    void set(AnyValue newValue) {
        value = newValue;
        version++;
    }

    AnyValue value() {
        return switch (variable.kind()) {
            case NODE -> VirtualValues.node(id);
            case RELATIONSHIP -> VirtualValues.relationship(id);
            case VALUE -> value;
        };
    }

    /** A cursor on the node, or null if there is none: the id is unused, or another transaction just deleted it. */
    @Nullable
    NodeCursor node() {
        if (node == null) {
            node = state.nodeCursor();
        }
        if (readVersion != version) {
            exists = node.seek(id);
            readVersion = version;
        }
        return exists ? node : null;
    }

    @Nullable
    RelationshipCursor relationship() {
        if (relationship == null) {
            relationship = state.relationshipCursor();
        }
        if (readVersion != version) {
            exists = relationship.seek(id);
            readVersion = version;
        }
        return exists ? relationship : null;
    }

    @Nullable
    EntityCursor entity() {
        return variable.isNode() ? node() : relationship();
    }

    /** The node's id, or that of the relationship's source; negative if it is gone. */
    long location() {
        if (variable.isNode()) {
            return id;
        }
        RelationshipCursor cursor = relationship();
        return cursor == null ? -1 : cursor.source();
    }
}
