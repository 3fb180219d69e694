package approx.execute;

import approx.oracle.ExpandCursor;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import org.jspecify.annotations.Nullable;

/** Walks the relationships of a node, and binds each with its other end, or else each neighbour once. */
final class ExpandStep extends Step {
    final Register origin;
    final Register relationship;
    final Register reached;
    final Selection selection;

    /** The planner's guess at the number of relationships. */
    final double fanOut;

    /** The filters on nothing but the relationship and the node reached, whose verdict can be kept. */
    Condition[] ownFilters = Condition.NONE;

    /** The other filters. */
    Condition[] joinFilters = Condition.NONE;

    /** If all other filters say "differs from an earlier register", those registers. */
    Register @Nullable [] excluded;

    private final ExecutionState state;
    private final @Nullable TupleSet seen;
    private @Nullable ExpandCursor cursor;
    private @Nullable ExpandCursor walking;
    private long walked;

    ExpandStep(
            ExecutionState state,
            Register origin,
            Selection selection,
            double fanOut,
            @Nullable Register relationship,
            Register reached) {
        super(relationship == null ? new Register[] {reached} : new Register[] {relationship, reached});
        this.seen = relationship == null ? new TupleSet(state, reached) : null;
        this.state = state;
        this.origin = origin;
        this.selection = selection;
        this.fanOut = fanOut;
        this.relationship = relationship == null ? PlanCompiler.anyRelationship(state) : relationship;
        this.reached = reached;
    }

    @Override
    void open() {
        NodeCursor node = origin.node();
        if (cursor == null) {
            cursor = state.expandCursor();
        }
        if (node != null) {
            cursor.start(node, selection);
        }
        walking = node == null ? null : cursor;
        walked = 0;
        if (seen != null) {
            seen.clear();
        }
    }

    @Override
    boolean advance() {
        ExpandCursor current = walking;
        while (current != null && current.next()) {
            walked++;
            relationship.set(current.relationship());
            reached.set(current.other());
            if (seen == null || seen.add()) {
                return true;
            }
        }
        state.largestDegree = Math.max(state.largestDegree, walked);
        return false;
    }

    boolean passesJoins() {
        return Condition.all(joinFilters);
    }

    boolean isAtDenseNode() {
        NodeCursor node = origin.node();
        return node != null && node.isDense();
    }

    @Override
    long countQuickly() {
        NodeCursor node = origin.node();
        if (excluded == null || node == null || !node.isDense()) {
            return -1;
        }
        if (seen == null && ownFilters.length == 0 && excludesNoNode(excluded)) {
            long degree = node.degree(selection);
            state.largestDegree = Math.max(state.largestDegree, degree);
            return Math.max(0, degree - excludedRelationships(excluded, null));
        }
        if (state.neighbours == null) {
            return -1;
        }
        Tuples neighbours = state.neighbours.of(this).entries();
        long count = neighbours.size();
        for (int i = 0; i < excluded.length; i++) {
            if (excluded[i].variable.isNode() && isFirstWithItsValue(excluded, i)) {
                count -= neighbours.lowerBound(excluded[i].id + 1) - neighbours.lowerBound(excluded[i].id);
            }
        }
        return count - excludedRelationships(excluded, neighbours);
    }

    private static boolean excludesNoNode(Register[] registers) {
        for (Register register : registers) {
            if (register.variable.isNode()) {
                return false;
            }
        }
        return true;
    }

    /** How many of the excluded relationships would be counted, and do not lead to an excluded node anyway. */
    private long excludedRelationships(Register[] registers, @Nullable Tuples neighbours) {
        long count = 0;
        for (int i = 0; i < registers.length; i++) {
            RelationshipCursor found = !registers[i].variable.isNode() && isFirstWithItsValue(registers, i)
                    ? registers[i].relationship()
                    : null;
            if (found != null && selection.matches(origin.id, found.type(), found.source(), found.target())) {
                long other = found.source() == origin.id ? found.target() : found.source();
                boolean listed = neighbours == null || contains(neighbours, other, registers[i].id);
                count += listed && !holdsNode(registers, other) ? 1 : 0;
            }
        }
        return count;
    }

    private static boolean contains(Tuples neighbours, long node, long relationship) {
        for (int i = neighbours.lowerBound(node); i < neighbours.size() && neighbours.get(i, 0) == node; i++) {
            if (neighbours.get(i, 1) == relationship) {
                return true;
            }
        }
        return false;
    }

    private static boolean holdsNode(Register[] registers, long node) {
        for (Register register : registers) {
            if (register.variable.isNode() && register.id == node) {
                return true;
            }
        }
        return false;
    }

    private static boolean isFirstWithItsValue(Register[] registers, int index) {
        for (int i = 0; i < index; i++) {
            if (registers[i].id == registers[index].id
                    && registers[i].variable.kind() == registers[index].variable.kind()) {
                return false;
            }
        }
        return true;
    }
}
