package approx.plan;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Printer;
import approx.logic.Var;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The order in which to bind the variables of a formula, and what to check when. It holds no cursor. */
public final class Plan {
    public final List<Formula> preconditions;
    public final List<Stage> stages;

    /**
     * A move, and the conditions that can be checked once it is made.
     *
     * @param fanOut a guess at the number of values that the move gives
     * @param survivors a guess at how many of them pass the filters
     */
    public record Stage(Move move, List<Formula> filters, double fanOut, double survivors) {}

    Plan(List<Formula> preconditions, List<Stage> stages) {
        this.preconditions = preconditions;
        this.stages = stages;
    }

    /** A plan that takes values for the leaders and binds the other variables, in the order that looks cheapest. */
    public static Plan of(Graph graph, List<Var> leaders, List<Var> variables, Formula body) {
        return new Planner(Statistics.of(graph), graph.guard(), Set.of(), body).plan(leaders, variables);
    }

    /** The same in an order that follows from the formula alone, so that no write changes it. */
    public static Plan stable(Graph graph, List<Var> leaders, List<Var> variables, Formula body) {
        return new Planner(Statistics.NONE, graph.guard(), Set.of(), body).plan(leaders, variables);
    }

    /** The variables that it binds, in the order in which it does. */
    public List<Var> variables() {
        return stages.stream().flatMap(stage -> stage.move().binds().stream()).toList();
    }

    /** A guess at the records that one tuple of leaders costs. */
    public double cost() {
        return cost(stages);
    }

    /** The same for a leader that is known to pass its own checks. */
    public double costOfAMatchingLeader() {
        return 2 + cost(stages.subList(1, stages.size()));
    }

    private static double cost(List<Stage> stages) {
        double cost = 0;
        double rows = 1;
        for (Stage stage : stages) {
            cost += rows * (1 + stage.fanOut());
            rows *= stage.survivors();
        }
        return cost;
    }

    /** The paper's M: the most rows that one tuple of leaders can have, if no node has more than this degree. */
    public double mostRows(long degree, long nodes) {
        double rows = 1;
        List<Formula.Edge> earlier = new ArrayList<>();
        for (Stage stage : stages) {
            Formula.Edge edge = edgeOf(stage.move());
            boolean oneIsTaken =
                    edge != null && degree > 1 && earlier.stream().anyMatch(other -> excludes(stage, edge, other));
            rows *= mostValues(stage.move(), Math.max(oneIsTaken ? degree - 1 : degree, 1), nodes);
            if (edge != null) {
                earlier.add(edge);
            }
        }
        return Math.min(rows, Double.MAX_VALUE);
    }

    private static Formula.@Nullable Edge edgeOf(Move move) {
        if (move instanceof Move.Expand expand) {
            return expand.edge();
        }
        if (move instanceof Move.Ends ends) {
            return ends.edge();
        }
        return move instanceof Move.Connect connect ? connect.edge() : null;
    }

    /** Whether an earlier relationship at the stage's bound end is one that it may not take again. */
    private static boolean excludes(Stage stage, Formula.Edge edge, Formula.Edge earlier) {
        List<Var> ends =
                stage.move() instanceof Move.Expand expand ? List.of(expand.origin()) : List.of(edge.from(), edge.to());
        return (ends.contains(earlier.from()) || ends.contains(earlier.to()))
                && stage.filters().contains(Formulas.not(Formulas.same(earlier.relationship(), edge.relationship())));
    }

    private static double mostValues(Move move, long degree, long nodes) {
        if (move instanceof Move.Expand || move instanceof Move.Connect || move instanceof Move.Neighbours) {
            return degree;
        }
        if (move instanceof Move.Ends ends) {
            return ends.edge().directed() || ends.open().size() < 2 ? 1 : 2;
        }
        if (move instanceof Move.Surroundings surroundings) {
            double ball = 1;
            double sphere = degree;
            for (int distance = 1; distance <= surroundings.distance() && sphere > 0 && ball < nodes; distance++) {
                ball += sphere;
                sphere *= degree - 1;
            }
            return ball;
        }
        if (move instanceof Move.Project project) {
            return project.alternatives().stream()
                    .mapToDouble(plan -> plan.mostRows(degree, nodes))
                    .sum();
        }
        return move instanceof Move.Scan scan
                ? (double) nodes * (scan.variable().isNode() ? 1 : degree)
                : 1;
    }

    /** Whether a node of high degree can give one tuple of leaders many rows. */
    public boolean fansOut() {
        return mostRows(2, 2) != mostRows(3, 3);
    }

    /** The plan in words, one line a step. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        preconditions.forEach(condition -> lines.add("check " + Printer.print(condition)));
        for (Stage stage : stages) {
            describe(stage.move(), lines);
            stage.filters().forEach(filter -> lines.add("  check " + Printer.print(filter)));
        }
        return lines;
    }

    private static void describe(Move move, List<String> lines) {
        String bound = move.binds().stream().map(Var::name).collect(Collectors.joining(", "));
        if (move instanceof Move.Project project) {
            for (int i = 0; i < project.alternatives().size(); i++) {
                lines.add((i == 0 ? "find each distinct " : "or find ") + bound + " by:");
                project.alternatives().get(i).describe().forEach(line -> lines.add("    " + line));
            }
        } else {
            lines.add(describe(move, bound));
        }
    }

    private static String describe(Move move, String bound) {
        if (move instanceof Move.Expand expand) {
            return "from " + expand.origin() + " follow " + Printer.print(expand.edge());
        }
        if (move instanceof Move.Connect connect) {
            return "close " + Printer.print(connect.edge());
        }
        if (move instanceof Move.Ends ends) {
            return "read the ends of " + Printer.print(ends.edge());
        }
        if (move instanceof Move.Copy copy) {
            return "let " + bound + " be " + copy.from();
        }
        if (move instanceof Move.Neighbours neighbours) {
            return "from " + neighbours.origin() + " follow " + Printer.print(neighbours.adjacent());
        }
        if (move instanceof Move.Surroundings around) {
            return "find " + bound + " within " + around.distance() + " of " + around.centre();
        }
        return (move instanceof Move.Scan ? "scan for " : "take ") + bound;
    }
}
