package approx.estimate;

import approx.estimate.distribution.HeavyLeaders;
import approx.estimate.distribution.IncidentRelationships;
import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.estimate.distribution.LeaderMixture;
import approx.execute.Workers;
import approx.oracle.Graph;
import approx.oracle.Selection;
import approx.screening.HeavyNodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how often the nodes that a screening found are drawn. It probes a few of each class, and gives each a share
 * in proportion to the root mean square of what it adds to the count, which minimises the variance (Neyman, 1934). Its
 * draws are not used again, so the shares cannot bias the count.
 */
final class Pilot {
    private static final int DRAWS_PER_CLASS = 16;
    private static final int USUAL_DRAWS = 64;

    /** Spread evenly over the classes whatever they showed, as a few members of one may differ from the rest. */
    private static final double LEAST_SHARE = 1.0 / 32;

    /** More would gain less than a factor of 2, and rest on few draws. It is also the share without a pilot. */
    private static final double MOST_SHARE = 0.5;

    private final Graph graph;
    private final ProbePlan plan;
    private final List<LeaderDistribution> usual;
    private final Selection selection;
    private final long seed;
    private long probes;

    record Result(List<LeaderDistribution> leaders, long probes) {}

    private record Probing(Graph graph, Prober prober) implements AutoCloseable {
        @Override
        public void close() {
            prober.close();
        }
    }

    Pilot(Graph graph, ProbePlan plan, List<LeaderDistribution> usual, Selection selection, long seed) {
        this.graph = graph;
        this.plan = plan;
        this.usual = usual;
        this.selection = selection;
        this.seed = seed;
    }

    Result mixIn(HeavyNodes heavy, long probesLeft, int concurrency) {
        if (heavy.classes().isEmpty()) {
            return new Result(usual, 0);
        }
        long needed = (long) usual.size()
                * (USUAL_DRAWS + DRAWS_PER_CLASS * heavy.classes().size());
        List<LeaderDistribution> mixed = new ArrayList<>();
        // Only a probe that reads its whole hub is worth a thread.
        try (Workers<Probing> workers = new Workers<>(
                graph, plan.hubsOwnLittle() ? concurrency : 1, fork -> new Probing(fork, plan.open(fork)))) {
            for (int leader = 0; leader < usual.size(); leader++) {
                mixed.add(mixture(leader, heavy, needed <= probesLeft / 2 ? workers : null));
            }
        }
        return new Result(mixed, probes);
    }

    private LeaderDistribution mixture(int leader, HeavyNodes heavy, @Nullable Workers<Probing> workers) {
        LeaderIds ids = plan.leaders().get(leader);
        List<long[]> members = IntStream.range(0, heavy.classes().size())
                .mapToObj(index -> mayMatter(heavy.likeness(index))
                        ? leading(ids, heavy.classes().get(index))
                        : new long[0])
                .toList();
        int[] filled = IntStream.range(0, members.size())
                .filter(index -> members.get(index).length > 0)
                .toArray();
        if (filled.length == 0) {
            return usual.get(leader);
        }
        double[] even = new double[members.size()];
        Arrays.stream(filled).forEach(index -> even[index] = thrift(heavy.likeness(index)) / filled.length);
        double spent = Arrays.stream(even).sum();
        Arrays.setAll(even, index -> even[index] / spent);
        double least = LEAST_SHARE * spent;
        LeaderDistribution any = through(ids, new HeavyLeaders(heavy, members, even));
        if (workers == null) {
            return new LeaderMixture(usual.get(leader), any, MOST_SHARE);
        }
        double[] shares = new double[members.size()];
        long[] firstDraws = new long[filled.length + 1];
        firstDraws[0] = probes;
        for (int task = 0; task < filled.length; task++) {
            firstDraws[task + 1] =
                    firstDraws[task] + (long) Math.ceil(DRAWS_PER_CLASS * thrift(heavy.likeness(filled[task])));
        }
        List<Double> meanSquares = workers.map(filled.length, (probing, task) -> {
            double[] only = new double[members.size()];
            only[filled[task]] = 1;
            LeaderDistribution one = through(ids, new HeavyLeaders(heavy, members, only));
            long draws = firstDraws[task + 1] - firstDraws[task];
            return squares(probing, leader, one, firstDraws[task], draws, id -> true) / (double) draws;
        });
        probes = firstDraws[filled.length];
        IntStream.range(0, filled.length).forEach(task -> shares[filled[task]] = Math.sqrt(meanSquares.get(task)));
        double found = Arrays.stream(shares).sum();
        double earned = Math.min(MOST_SHARE - least, found / (found + ofTheRest(workers.own(), leader, any)));
        Arrays.setAll(
                shares,
                index -> (least * even[index] + (found > 0 ? earned * shares[index] / found : 0)) / (least + earned));
        return new LeaderMixture(
                usual.get(leader), through(ids, new HeavyLeaders(heavy, members, shares)), least + earned);
    }

    /** The usual draws meet a common hub, unless they make no point of hubs; then no hub's neighbour owns more for it. */
    private boolean mayMatter(HeavyNodes.Likeness likeness) {
        return plan.hubsOwnLittle() ? likeness.distance() == 0 : !likeness.common();
    }

    /** A probe reads its hub, so where hubs own little, a class is probed the less the more that costs. */
    private double thrift(HeavyNodes.Likeness likeness) {
        return plan.hubsOwnLittle() ? Math.min(1, (double) Graph.DENSE_DEGREE / (double) likeness.degree()) : 1;
    }

    private static long[] leading(LeaderIds ids, long[] nodes) {
        return ids.isWhole() || !ids.leader().variable().isNode()
                ? nodes
                : Arrays.stream(nodes).filter(ids::contains).toArray();
    }

    /** One more draw with a single row is made up, or the classes would take all whenever answers are rare. */
    private double ofTheRest(Probing probing, int leader, LeaderDistribution heavy) {
        try (LeaderDistribution.Drawer found = heavy.open(graph)) {
            double squares =
                    squares(probing, leader, usual.get(leader), probes, USUAL_DRAWS, id -> found.chance(id) == 0);
            probes += USUAL_DRAWS;
            return Math.sqrt((squares + plan.size() * plan.size()) / USUAL_DRAWS);
        }
    }

    private LeaderDistribution through(LeaderIds ids, HeavyLeaders nodes) {
        return ids.leader().variable().isNode() ? nodes : new IncidentRelationships(nodes, selection);
    }

    private double squares(
            Probing probing, int leader, LeaderDistribution tried, long first, long draws, LongPredicate counted) {
        List<LeaderDistribution> leaders = new ArrayList<>(usual);
        leaders.set(leader, tried);
        try (CandidateDrawer drawer = new CandidateDrawer(probing.graph(), leaders)) {
            CandidateBatch batch = drawer.draw(seed, first, first + draws);
            probing.prober().estimate(batch, false);
            return IntStream.range(0, batch.size())
                    .filter(candidate -> counted.test(batch.id(candidate, leader)))
                    .mapToDouble(candidate -> Math.pow(batch.scaledRows(candidate), 2))
                    .sum();
        }
    }
}
