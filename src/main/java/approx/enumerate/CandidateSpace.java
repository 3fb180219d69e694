package approx.enumerate;

import approx.call.Branches;
import approx.call.RowFilter;
import approx.candidate.Leader;
import approx.candidate.LeaderChoice;
import approx.candidate.Part;
import approx.candidate.Partition;
import approx.candidate.PartitionedVariable;
import approx.candidate.SparseLeaders;
import approx.candidate.ValueJoins;
import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.execute.Projection;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.Plan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The candidates of one part, with an axis for each leader, and the means to read their rows. */
public final class CandidateSpace {
    final Branches.Branch branch;
    public final List<LeaderAxis> axes = new ArrayList<>();
    final int components;
    public final Plan plan;

    /** What a cursor must know of each component. */
    final List<StreamCursor.PinnedAxis> pins = new ArrayList<>();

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
    public record Layout(OptionalLong seed, Partition partition, boolean resumable, boolean mayScan) {}

    public CandidateSpace(
            Graph graph, Branches.Piece piece, Layout layout, @Nullable List<StreamCursor.PinnedAxis> pinned) {
        this.graph = graph;
        this.branch = piece.branch();
        Part part = piece.part();
        components = part.components().size();
        if (pinned != null && pinned.size() != components) {
            throw StreamCursor.ofAnotherQuery();
        }
        PartitionedVariable partitioned = PartitionedVariable.of(graph, part, layout.partition());
        List<Leader> all = pinned == null ? partitioned.leaders(graph, part) : List.of();
        BitSet joined = ValueJoins.of(graph, part, all, partitioned.variable() != null, layout.mayScan());
        List<Leader> chosen = IntStream.range(0, all.size())
                .filter(index -> !joined.get(index))
                .mapToObj(all::get)
                .toList();
        if (layout.mayScan() || SparseLeaders.hasFewNodes(graph)) {
            chosen = SparseLeaders.narrow(graph, part, chosen, Double.POSITIVE_INFINITY);
        }
        for (int index = 0; index < components; index++) {
            Part component = part.component(index);
            StreamCursor.PinnedAxis pin = pinned == null ? null : pinned.get(index);
            if (pin == null ? joined.get(index) : pin.candidates() == StreamCursor.Candidates.JOINED) {
                pins.add(StreamCursor.PinnedAxis.JOINED);
                continue;
            }
            LeaderAxis axis = new LeaderAxis(
                    pin == null ? chosen.get(axes.size()) : pinnedLeader(pin, component),
                    partitioned.in(component.variables()),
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
        RowFilter rowFilter = branch.rowFilter();
        options = new Matcher.Options(
                GlobalCounts.NONE, layout.resumable(), rowFilter == null ? null : rowFilter::admits);
    }

    private Leader pinnedLeader(StreamCursor.PinnedAxis pin, Part component) {
        List<Var> own = component.components().get(0);
        boolean listed = pin.candidates() == StreamCursor.Candidates.LIST;
        if (pin.variable() >= own.size() || !(listed || own.get(pin.variable()).isNode())) {
            throw StreamCursor.ofAnotherQuery();
        }
        return new LeaderChoice(graph, component).pinned(own.get(pin.variable()), pin.idBound(), listed);
    }

    long[] lengths() {
        return axes.stream().mapToLong(LeaderAxis::cells).toArray();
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
        return branch.rowFilter() == null || branch.rowFilter().wasCertain();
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
                .mapToDouble(LeaderAxis::largestCell)
                .reduce(plan.mostRows(degree, graph.nodeIdBound()), (left, right) -> left * right);
    }
}
