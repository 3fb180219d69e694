package approx.aggregate.rows;

import approx.aggregate.query.AggregateCall;
import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.RowQuery;
import approx.aggregate.query.UnfitShapeException;
import approx.call.Branches;
import approx.call.Call;
import approx.call.Evaluation;
import approx.call.MissingNames;
import approx.call.Operation;
import approx.call.Request;
import approx.candidate.Partition;
import approx.candidate.PartitionedVariable;
import approx.delegate.RowGrowth;
import approx.delegate.Separability;
import approx.delegate.SeparableQuery;
import approx.estimate.DelegatedPlan;
import approx.estimate.MatchPlan;
import approx.estimate.ProbePlan;
import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** All that is drawn from for one query. The rows of the sources add up. */
public final class RowSources implements AutoCloseable {
    /** Each part gets as many draws as any other, so with more it is cheaper to have Neo4j evaluate a leader. */
    private static final int MOST_PARTS = 16;

    /** Up to this many ids for each hit, drawing relationships is cheaper than finding them through nodes. */
    private static final double LEAST_DENSITY = 0.25;

    private final Request request;
    private final AggregateQuery query;
    private final RowGrowth growth;
    private final int power;
    private final List<RowSource> sources = new ArrayList<>();
    private final List<Branches> opened = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean degreeBounded;

    /** @throws UnfitShapeException if the rows cannot be drawn */
    public RowSources(Request request, AggregateQuery query) {
        this.request = request;
        this.query = query;
        this.growth = query.rowGrowth();
        this.power = query.aggregates().stream()
                .mapToInt(AggregateCall::growth)
                .max()
                .orElse(0);
        this.degreeBounded = request.config().maxDegree().isPresent();
        List<RowQuery> rowQueries = query.rowQueries();
        List<Evaluation> evaluations = rowQueries.stream().map(this::evaluation).toList();
        warnings.addAll(MissingNames.of(request.graph(), query.whole()));
        for (int index = 0; index < rowQueries.size(); index++) {
            add(rowQueries.get(index), evaluations.get(index));
        }
    }

    private Evaluation evaluation(RowQuery rows) {
        Evaluation evaluation = request.as(Operation.RUN).anyEvaluation(rows.cypher());
        if (evaluation instanceof Evaluation.Whole whole) {
            throw unfit(rows, whole.cause());
        }
        return evaluation;
    }

    private UnfitShapeException unfit(RowQuery rows, Separability.Inseparable cause) {
        return rows.distinct()
                .map(aggregate -> aggregate.unfit("compares the values of all rows"))
                .orElseGet(() -> UnfitShapeException.ofColumn(
                        cause.part(), cause.reason(), query.aggregates().get(0).column()));
    }

    private void add(RowQuery rows, Evaluation evaluation) {
        if (evaluation instanceof Evaluation.Delegated delegated) {
            addDelegated(rows, delegated.separable());
            return;
        }
        Call call = ((Evaluation.Native) evaluation).call();
        Branches branches = new Branches(call, false, null);
        opened.add(branches);
        List<Branches.Piece> pieces = branches.pieces();
        if (pieces.size() <= MOST_PARTS) {
            warnings.addAll(branches.assumptions());
            pieces.forEach(piece -> addNative(rows, call, piece));
            return;
        }
        Separability separability = Separability.of(request.readOnly(rows.cypher()));
        if (separability instanceof Separability.Inseparable cause) {
            throw unfit(rows, cause);
        }
        addDelegated(rows, (SeparableQuery) separability);
    }

    private void addNative(RowQuery rows, Call call, Branches.Piece piece) {
        Graph graph = call.graph();
        MatchPlan plan = ledByItsRelationship(
                graph, MatchPlan.of(graph, piece.part(), piece.branch().rowFilter(), PartitionedVariable.WHOLE));
        OptionalLong maxDegree = request.config().maxDegree();
        RowReader reader = new NativeRowReader(
                graph,
                plan,
                piece.branch().source().projections(),
                maxDegree.isPresent(),
                request.config().concurrency());
        add(rows, power > 0 ? new DegreeWeightedPlan(plan, power, growth.types()) : plan, reader, maxDegree);
    }

    /** Where each row is one relationship, drawing these gives all draws the same weight, and no hub can hide. */
    private static MatchPlan ledByItsRelationship(Graph graph, MatchPlan plan) {
        boolean oneHop = plan.leaders().size() == 1
                && plan.leaders().get(0).isWhole()
                && plan.part().variables().size() <= 3
                && graph.relationshipIdBound().isPresent()
                && plan.part().variables().stream()
                                .filter(variable -> !variable.isNode())
                                .count()
                        == 1;
        MatchPlan led = oneHop ? plan.amongHubs(graph) : plan;
        return oneHop && led.leaders().get(0).leader().density() >= LEAST_DENSITY ? led : plan;
    }

    private void addDelegated(RowQuery rows, SeparableQuery separable) {
        DelegatedPlan plan = DelegatedPlan.of(request.graph(), separable.cheapest(request.graph()), Partition.WHOLE);
        warnings.addAll(request.warnings(query.whole()));
        warnings.addAll(plan.growth().warnings());
        degreeBounded = false;
        add(
                rows,
                plan.growth().hops() > 0 ? new DegreeWeightedPlan(plan, Math.max(1, power), growth.types()) : plan,
                new DelegatedRowReader(request.graph(), plan),
                OptionalLong.empty());
    }

    private void add(RowQuery rows, ProbePlan plan, RowReader reader, OptionalLong maxDegree) {
        if (plan.size() > 0) {
            long seed = Mix.of(request.config().seed(), sources.size());
            sources.add(new RowSource(rows, plan, reader, request, maxDegree, seed));
        }
    }

    public List<RowSource> all() {
        return sources;
    }

    /** Whether {@code maxDegree} bounds every draw. */
    public boolean isDegreeBounded() {
        return degreeBounded;
    }

    /** Whether a sentence about the whole graph was accepted on a sample, which takes half the chance of failure. */
    public boolean assumesSentences() {
        return opened.stream().anyMatch(Branches::isAssumed);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        sources.forEach(RowSource::close);
        opened.forEach(Branches::close);
    }
}
