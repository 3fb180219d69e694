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
import approx.plan.Sieve;
import approx.plan.ValueJoins;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The candidates of one part, with an axis for each leader, and the means to read their rows. */
final class Grid {
    final Branches.Branch branch;
    final List<Axis> axes = new ArrayList<>();
    final int components;
    final Plan plan;

    /** What a cursor must know of each component. */
    final List<Cursor.PinnedAxis> pins = new ArrayList<>();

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
     * @param mayScan the delay between rows need not be bounded
     */
    record Layout(OptionalLong seed, Partition partition, boolean resumable, boolean mayScan) {}

    Grid(Graph graph, Branches.Piece piece, Layout layout, @Nullable List<Cursor.PinnedAxis> pinned) {
        this.graph = graph;
        this.branch = piece.branch();
        Part part = piece.part();
        components = part.components().size();
        if (pinned != null && pinned.size() != components) {
            throw Cursor.ofAnotherQuery();
        }
        Share share = Share.of(graph, part, layout.partition());
        List<Leader> all = pinned == null ? share.leaders(graph, part) : List.of();
        BitSet joined = ValueJoins.of(graph, part, all, share.variable() != null, layout.mayScan());
        List<Leader> chosen = IntStream.range(0, all.size())
                .filter(index -> !joined.get(index))
                .mapToObj(all::get)
                .toList();
        if (layout.mayScan() || Sieve.hasFewNodes(graph)) {
            chosen = Sieve.narrow(graph, part, chosen, Double.POSITIVE_INFINITY);
        }
        for (int index = 0; index < components; index++) {
            Part component = part.component(index);
            Cursor.PinnedAxis pin = pinned == null ? null : pinned.get(index);
            if (pin == null ? joined.get(index) : pin.candidates() == Cursor.Candidates.JOINED) {
                pins.add(Cursor.PinnedAxis.JOINED);
                continue;
            }
            Axis axis = new Axis(
                    pin == null ? chosen.get(axes.size()) : pinnedLeader(pin, component),
                    share.in(component.variables()),
                    pin == null ? OptionalLong.empty() : OptionalLong.of(pin.cells()),
                    layout.seed());
            axes.add(axis);
            pins.add(axis.pin(part.components().get(index)));
        }
        List<Var> leaders = axes.stream().map(axis -> axis.leader().variable()).toList();
        plan = layout.resumable()
                ? Plan.stable(graph, leaders, part.variables(), part.body())
                : Plan.of(graph, leaders, part.variables(), part.body());
        variables = plan.variables();
        RowGate gate = branch.gate();
        options = new Matcher.Options(GlobalCounts.NONE, layout.resumable(), gate == null ? null : gate::admits);
    }

    private Leader pinnedLeader(Cursor.PinnedAxis pin, Part component) {
        List<Var> own = component.components().get(0);
        boolean listed = pin.candidates() == Cursor.Candidates.LIST;
        if (pin.variable() >= own.size() || !(listed || own.get(pin.variable()).isNode())) {
            throw Cursor.ofAnotherQuery();
        }
        return new Leaders(graph, component).pinned(own.get(pin.variable()), pin.idBound(), listed);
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
