package approx.execute;

import approx.logic.Formula;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import java.util.List;

/** Reads a bound relationship, binds its open ends and checks the others: both ways round if it has no direction. */
final class EndsStep extends Step {
    private final Register relationship;
    private final Register from;
    private final Register to;
    private final boolean bindsFrom;
    private final boolean bindsTo;
    private final boolean directed;
    private final Selection types;
    private long source;
    private long target;
    private int ways;
    private int way;

    EndsStep(RegisterScope scope, Formula.Edge edge, List<Var> open) {
        super(scope.get(open));
        relationship = scope.get(edge.relationship());
        from = scope.get(edge.from());
        to = scope.get(edge.to());
        bindsFrom = open.contains(edge.from());
        bindsTo = open.contains(edge.to()) && !edge.to().equals(edge.from());
        directed = edge.directed();
        types = Selection.of(scope.state.graph, edge.types(), Direction.BOTH);
    }

    @Override
    void open() {
        RelationshipCursor cursor = relationship.relationship();
        way = 0;
        ways = 0;
        if (cursor != null && types.hasType(cursor.type())) {
            source = cursor.source();
            target = cursor.target();
            ways = directed || source == target ? 1 : 2;
        }
    }

    @Override
    boolean advance() {
        while (way < ways) {
            long first = way == 0 ? source : target;
            long second = way++ == 0 ? target : source;
            if (bindsFrom) {
                from.set(first);
            }
            if (bindsTo) {
                to.set(second);
            }
            if (from.id == first && to.id == second) {
                return true;
            }
        }
        return false;
    }
}
