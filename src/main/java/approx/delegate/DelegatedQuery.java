package approx.delegate;

import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.TokenKind;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * A separable query with its leader chosen. Each of its rows belongs to one node, and Neo4j gives the rows of any
 * nodes. A closing LIMIT is left to the caller. It belongs to one call and its thread.
 */
public final class DelegatedQuery {
    private final ReadOnlyQuery query;
    private final Graph graph;
    private final List<Integer> choices;
    private final List<LeaderSite> sites;
    private final Optional<long[]> listed;
    private final BatchText text;
    private final List<int[]> labels;
    private final NodeCursor node;
    private @Nullable String rowsText;

    DelegatedQuery(
            ReadOnlyQuery query, Graph graph, List<Integer> choices, List<LeaderSite> sites, Optional<long[]> listed) {
        this.query = query;
        this.graph = graph;
        this.choices = choices;
        this.sites = sites;
        this.listed = listed;
        this.text = new BatchText(query, sites);
        this.labels = sites.stream()
                .map(site -> site.labels().stream()
                        .mapToInt(label -> graph.token(TokenKind.LABEL, label))
                        .toArray())
                .toList();
        this.node = graph.nodeCursor();
    }

    public ReadOnlyQuery query() {
        return query;
    }

    /** Which leader each part of a union has, for {@link SeparableQuery#pinned}. */
    public List<Integer> choices() {
        return choices;
    }

    /** The sorted ids of all nodes that may have rows, where those are few. */
    public Optional<long[]> listed() {
        return listed;
    }

    /** About the share of all node ids that have the leader's label. */
    public double density() {
        double nodes = sites.stream()
                .mapToDouble(site -> LeaderListing.labelled(site, graph))
                .sum();
        return Math.min(1, nodes / (double) Math.max(1, graph.nodeIdBound()));
    }

    public RowGrowth growth() {
        return RowGrowth.of(query.statement().root());
    }

    public Optional<FixedPattern> fixedPattern() {
        return sites.size() == 1 ? FixedPattern.of(sites.get(0).matches(), growth().hops()) : Optional.empty();
    }

    /** The leader's node pattern, for a plan. */
    public String describeLeader() {
        return sites.stream().map(site -> site.nodePattern().text()).collect(Collectors.joining(" or "));
    }

    /** False if the id is unused or lacks the leader's labels, which is far cheaper to see here than in Neo4j. */
    public boolean mayHaveRows(long id) {
        if (!node.seek(id)) {
            return false;
        }
        for (int[] required : labels) {
            if (Arrays.stream(required).allMatch(node::hasLabel)) {
                return true;
            }
        }
        return false;
    }

    /** The rows of some node ids, lazily and leader by leader. Ids may repeat, and may be unused. */
    public BatchRows rows(long[] leaders) {
        int[] places = promising(leaders);
        MapValue params = params(leaders, places);
        if (rowsText == null) {
            QueryPlan plan = query.executor().plan(text.rows(false), params, Neo4jErrors.Locator.NOWHERE);
            rowsText = text.rows(plan.mayReorder());
        }
        return new BatchRows(query.executor().rows(rowsText, params), places);
    }

    /** The number of rows of each id; for a lone count, the rows that it counts. */
    public long[] counts(long[] leaders) {
        long[] counts = new long[leaders.length];
        int[] places = promising(leaders);
        if (places.length > 0) {
            try (CypherRows rows = query.executor().rows(text.counts(), params(leaders, places))) {
                for (AnyValue[] row = rows.next(); row != null; row = rows.next()) {
                    counts[places[(int) ((IntegralValue) row[0]).longValue()]] = ((IntegralValue) row[1]).longValue();
                }
            }
        }
        return counts;
    }

    private int[] promising(long[] leaders) {
        return IntStream.range(0, leaders.length)
                .filter(place -> mayHaveRows(leaders[place]))
                .toArray();
    }

    private MapValue params(long[] leaders, int[] places) {
        AnyValue ids = Values.longArray(
                Arrays.stream(places).mapToLong(place -> leaders[place]).toArray());
        return query.params()
                .updatedWith(text.parameter(), VirtualValues.map(new String[] {BatchText.IDS}, new AnyValue[] {ids}));
    }
}
