package approx.plan;

import approx.logic.Formula;
import approx.logic.Var;
import java.util.List;

/** One way to give values to more variables. No move gives the same values twice. */
public sealed interface Move {
    /** Takes values from the caller. */
    record Lead(Var variable) implements Move {}

    /** Follows the relationships of the bound end, and binds the relationship and the other end. */
    record Expand(Formula.Edge edge, boolean forward) implements Move {
        public Var origin() {
            return forward ? edge.from() : edge.to();
        }

        public Var reached() {
            return forward ? edge.to() : edge.from();
        }
    }

    /** Binds the relationship between two bound ends. */
    record Connect(Formula.Edge edge) implements Move {}

    /** Binds the ends of a bound relationship that are still open, and checks the rest. */
    record Ends(Formula.Edge edge, List<Var> open) implements Move {}

    record Copy(Var from, Var to) implements Move {}

    /** Binds each adjacent node once. */
    record Neighbours(Formula.Adjacent adjacent, boolean forward) implements Move {
        public Var origin() {
            return forward ? adjacent.from() : adjacent.to();
        }

        public Var reached() {
            return forward ? adjacent.to() : adjacent.from();
        }
    }

    /** Binds each node within a distance. */
    record Surroundings(Var centre, Var reached, int distance, List<String> types) implements Move {}

    /** Binds some of the variables that any of the alternatives binds, and drops repeats. */
    record Project(List<Var> variables, List<Plan> alternatives) implements Move {}

    /** Binds a variable that nothing ties: to every node or relationship that an index does not rule out. */
    record Scan(Var variable, List<Formula> conditions) implements Move {}

    /** The variables that this move binds. */
    default List<Var> binds() {
        if (this instanceof Expand expand) {
            return List.of(expand.edge().relationship(), expand.reached());
        }
        if (this instanceof Ends ends) {
            return ends.open();
        }
        return this instanceof Project project ? project.variables() : List.of(single());
    }

    private Var single() {
        if (this instanceof Lead lead) {
            return lead.variable();
        }
        if (this instanceof Connect connect) {
            return connect.edge().relationship();
        }
        if (this instanceof Copy copy) {
            return copy.to();
        }
        if (this instanceof Neighbours neighbours) {
            return neighbours.reached();
        }
        return this instanceof Surroundings surroundings ? surroundings.reached() : ((Scan) this).variable();
    }
}
