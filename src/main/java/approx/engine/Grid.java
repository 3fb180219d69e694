package approx.engine;

import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.GlobalCounts;
import approx.plan.Leader;
import approx.plan.Leaders;
import approx.plan.Matcher;
import approx.plan.Part;
import approx.plan.Plan;
import approx.plan.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The candidates of one part, with an axis for each component, and the means to read their rows. */
final class Grid {
    final Branches.Branch branch;
    final List<Axis> axes = new ArrayList<>();
    final Plan plan;

    /** The variables in a row: the branch's, in the plan's order. */
    final List<Var> variables;

    private final Graph graph;
    private final Matcher.Options options;
    private @Nullable Matcher prober;
    private @Nullable Matcher reader;
    private @Nullable Projection projection;

    /**
     * How a stream is laid out.
     *
     * @param seed empty for the store's order
     * @param resumable the rows of a candidate come in an order that no write changes
     */
    record Layout(OptionalLong seed, Partition partition, boolean resumable) {}

    Grid(Graph graph, Branches.Piece piece, Layout layout, @Nullable List<Cursor.PinnedAxis> pinned) {
        this.graph = graph;
        this.branch = piece.branch();
        Part part = piece.part();
        if (pinned != null && pinned.size() != part.components().size()) {
            throw Cursor.ofAnotherQuery();
        }
        Share share = Share.of(graph, part, layout.partition());
        for (int index = 0; index < part.components().size(); index++) {
            Part component = part.component(index);
            Partition partition = share.in(component.variables());
            Cursor.PinnedAxis pin = pinned == null ? null : pinned.get(index);
            Leader leader = pin != null
                    ? new Leaders(graph, component).pinned(pinnedVariable(pin, part, index), pin.idBound(), pin.listed())
                    : share.leader(graph, component);
            axes.add(new Axis(
                    leader, partition, pin == null ? OptionalLong.empty() : OptionalLong.of(pin.cells()), layout.seed()));
        }
        List<Var> leaders = axes.stream().map(axis -> axis.leader().variable()).toList();
        plan = layout.resumable()
                ? Plan.stable(graph, leaders, part.variables(), part.body())
                : Plan.of(graph, leaders, part.variables(), part.body());
        variables = plan.variables();
        RowGate gate = branch.gate();
        options = new Matcher.Options(GlobalCounts.NONE, layout.resumable(), gate == null ? null : gate::admits);
    }

    private static Var pinnedVariable(Cursor.PinnedAxis pin, Part part, int component) {
        List<Var> variables = part.components().get(component);
        if (pin.variable() >= variables.size() || !(pin.listed() || variables.get(pin.variable()).isNode())) {
            throw Cursor.ofAnotherQuery();
        }
        return variables.get(pin.variable());
    }

    List<Cursor.PinnedAxis> pin(Part part) {
        List<Cursor.PinnedAxis> pins = new ArrayList<>();
        for (int index = 0; index < axes.size(); index++) {
            Leader leader = axes.get(index).leader();
            int variable = part.components().get(index).indexOf(leader.variable());
            boolean listed = leader.ids() != null;
            pins.add(new Cursor.PinnedAxis(variable, leader.idBound(), listed, listed ? axes.get(index).cells() : 0));
        }
        return pins;
    }

    long[] lengths() {
        return axes.stream().mapToLong(Axis::cells).toArray();
    }

    /** The matcher that looks ahead. */
    Matcher prober() {
        if (prober == null) {
            prober = new Matcher(graph, plan, variables, options);
        }
        return prober;
    }

    /** The matcher that gives a large candidate's rows while the other one moves on. */
    Matcher reader() {
        if (reader == null) {
            reader = new Matcher(graph, plan, variables, options);
        }
        return reader;
    }

    Projection projection() {
        if (projection == null) {
            projection = new Projection(graph, variables, branch.source().projections());
        }
        return projection;
    }

    /** Sets a matcher on a cell. False if the cell is empty. */
    boolean lead(Matcher matcher, long[] coordinates) {
        for (int index = 0; index < axes.size(); index++) {
            if (!axes.get(index).lead(matcher, index, coordinates[index])) {
                return false;
            }
        }
        return true;
    }

    /** Whether the row that a matcher has just given is certain. */
    boolean wasCertain() {
        return branch.gate() == null || branch.gate().wasCertain();
    }

    /** A row's values in the order of the branch's variables. */
    long[] inBranchOrder(long[] row) {
        return branch.variables().stream()
                .mapToLong(variable -> row[variables.indexOf(variable)])
                .toArray();
    }

    long largestDegree() {
        return Math.max(prober == null ? 0 : prober.largestDegree(), reader == null ? 0 : reader.largestDegree());
    }

    /** The paper's M for a cell. */
    double mostRows(long degree) {
        return axes.stream()
                .mapToDouble(Axis::largestCell)
                .reduce(plan.mostRows(degree, graph.nodeIdBound()), (left, right) -> left * right);
    }
}
