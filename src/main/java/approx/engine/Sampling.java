package approx.engine;

import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.plan.Matcher;
import approx.plan.Projection;
import approx.sampling.CandidateOrder;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** {@code approx.sample}: answers drawn uniformly and without replacement. */
public final class Sampling {
    /*
     * A draw gives an estimate x of the number of answers, and one answer, such that x times the answer's chance is the
     * same for all answers. Keeping it with probability x / B, for any B above every x, makes all equally likely.
     * B is the largest x so far: each draw keeps its coin, and when B rises the earlier ones are judged again. An
     * answer whose x is above all that were seen is under-represented, which the least number of draws makes rare in
     * the same way as for a count.
     *
     * When drawing has cost as much as reading all answers would, a reservoir over all of them finishes the job. That
     * is also how it learns that there are fewer answers than were asked for.
     */

    /** The largest sample. */
    public static final long MOST_ANSWERS = 10_000_000;

    private static final int LEAST_DRAWS = 1024;
    private static final int SMALL_SIZE = 8192;
    private static final long SMALL_WORK = 100_000;
    private static final int BYTES_PER_ANSWER = 120;

    private final Graph graph;
    private final int size;
    private final long seed;
    private final long maxProbes;
    private final List<Branches.Piece> pieces;
    private final List<Design> plain = new ArrayList<>();
    private final List<Design> swept = new ArrayList<>();
    private long probes;

    /** One answer of a sample. */
    public record Row(MapValue answer, boolean certain) {}

    /** An answer by its ids. Two are equal if they are the same match. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Match(int piece, long[] ids) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Match match && piece == match.piece && Arrays.equals(ids, match.ids);
        }

        @Override
        public int hashCode() {
            return 31 * Arrays.hashCode(ids) + piece;
        }
    }

    private Sampling(Call call, int size) {
        this.graph = call.graph();
        this.size = size;
        this.seed = call.config().seed();
        this.maxProbes = call.config().maxProbes(graph.nodeIdBound());
        this.pieces = new Branches(call, false, null).pieces();
        for (Branches.Piece piece : pieces) {
            Design all = Design.plain(graph, piece.part(), piece.branch().gate(), Share.WHOLE);
            Optional<Design> joined = all.joined(graph);
            boolean sieves = joined.isEmpty() && all.sizeOfAllAxes() <= maxProbes;
            Design design = sieves ? all.sieved(graph, size) : all;
            plain.add(design);
            swept.add(joined.orElse(design));
        }
    }

    /** Draws the sample at once, and computes its columns as they are pulled. */
    public static Stream<Row> of(Call call, long size) {
        Sampling sampling = new Sampling(call, (int) size);
        List<Match> matches = size == 0 ? List.of() : sampling.choose();
        String[] columns = call.prepared().query().columns().toArray(String[]::new);
        Map<Integer, Projection> projections = new HashMap<>();
        return matches.stream().map(match -> {
            Branches.Branch branch = sampling.pieces.get(match.piece()).branch();
            Projection projection = projections.computeIfAbsent(
                    match.piece(),
                    piece -> new Projection(
                            call.graph(), branch.variables(), branch.source().projections()));
            RowGate gate = branch.gate();
            boolean certain = gate == null || (gate.admits(match.ids()) && gate.wasCertain());
            return new Row(VirtualValues.map(columns, projection.evaluate(match.ids(), 0)), certain);
        });
    }

    private List<Match> choose() {
        double candidates = swept.stream().mapToDouble(Design::size).sum();
        Optional<List<Match>> small =
                candidates <= Math.min(SMALL_SIZE, maxProbes) ? sweep(SMALL_WORK) : Optional.empty();
        return small.or(() -> draw(candidates))
                .or(() -> sweep(Long.MAX_VALUE / 2))
                .orElseThrow();
    }

    /** The sample, or nothing if a sweep is the better way. */
    private Optional<List<Match>> draw(double candidates) {
        List<Integer> drawn = new ArrayList<>();
        List<Design> designs = new ArrayList<>();
        for (int piece = 0; piece < pieces.size(); piece++) {
            if (plain.get(piece).size() > 0) {
                drawn.add(piece);
                designs.add(plain.get(piece).againstSkew(graph, seed));
            }
        }
        if (designs.stream().anyMatch(Design::blind)) {
            return Optional.empty();
        }
        List<Prober> probers =
                designs.stream().map(design -> new Prober(graph, design)).toList();
        long least = designs.size()
                * designs.stream()
                        .mapToLong(design -> design.hasHubs() ? design.leastDraws() : design.leastDraws() / 4)
                        .map(draws -> Math.max(draws, LEAST_DRAWS))
                        .max()
                        .orElse(0);
        try {
            return draw(drawn, probers, Math.min(least, maxProbes / 2), candidates);
        } finally {
            probers.forEach(Prober::close);
        }
    }

    private Optional<List<Match>> draw(List<Integer> drawn, List<Prober> probers, long least, double candidates) {
        Map<Match, Double> kept = new LinkedHashMap<>();
        // The draws measure the work of walking a product, which a sweep with joins does not do.
        boolean hasJoins = candidates < plain.stream().mapToDouble(Design::size).sum();
        double largest = 0;
        double answers = 0;
        double sweepWork = 0;
        long work = 0;
        // Parts take turns, so it stops only after a whole turn.
        for (long draw = 0; kept.size() < size || draw < least || draw % probers.size() != 0; draw++) {
            double perDraw = (double) probers.size() / (double) Math.max(1, draw);
            boolean tooFew = draw >= least && answers * perDraw < 2.0 * size && answers > 0;
            double sweep = Math.max(candidates, ((hasJoins ? 0 : sweepWork) + answers) * perDraw);
            if (candidates <= maxProbes - probes && draw >= LEAST_DRAWS && (tooFew || 2.0 * work > sweep)) {
                release(kept.keySet());
                return Optional.empty();
            }
            spend(1);
            int index = (int) (draw % probers.size());
            Prober prober = probers.get(index);
            long bits = Mix.of(seed, draw);
            long before = prober.work();
            double estimate = prober.descend(bits, null);
            work += 1 + prober.work() - before;
            answers += estimate;
            sweepWork += prober.sweepWork();
            // The largest B under which this draw is kept.
            double ceiling = estimate / (1 - Mix.unit(Mix.of(~seed, draw)));
            if (estimate > largest) {
                largest = estimate;
                thin(kept, largest);
            }
            if (estimate > 0 && ceiling >= largest) {
                keep(kept, pick(drawn.get(index), prober, bits), ceiling);
            }
        }
        return Optional.of(shuffled(new ArrayList<>(kept.keySet())).subList(0, size));
    }

    private Match pick(int piece, Prober prober, long bits) {
        long[] ids = new long[pieces.get(piece).part().variables().size()];
        Arrays.fill(ids, -1);
        prober.descend(bits, ids);
        return new Match(piece, ids);
    }

    private void keep(Map<Match, Double> kept, Match match, double ceiling) {
        // A concurrent write can take the answer away between the estimate and the pick.
        if (match.ids().length == 0 || match.ids()[0] >= 0) {
            graph.guard().charge(kept.containsKey(match) ? 0 : bytes(match));
            kept.merge(match, ceiling, Math::max);
        }
    }

    private void thin(Map<Match, Double> kept, double largest) {
        kept.entrySet().removeIf(entry -> {
            graph.guard().check();
            graph.guard().release(entry.getValue() < largest ? bytes(entry.getKey()) : 0);
            return entry.getValue() < largest;
        });
    }

    /** A reservoir over all answers, or nothing if they take more work than the limit. */
    private Optional<List<Match>> sweep(long workLimit) {
        List<Match> reservoir = new ArrayList<>();
        long seen = 0;
        for (int piece = 0; piece < pieces.size(); piece++) {
            CandidateOrder order = swept.get(piece).order();
            spend(order.positions());
            try (Prober prober = new Prober(graph, swept.get(piece))) {
                prober.matcher().limitWork(workLimit);
                for (long position = 0; position < order.positions(); position++) {
                    Matcher matcher = prober.lead(order, position);
                    for (matcher.open(); matcher.next(); seen++) {
                        offer(reservoir, seen, piece, matcher);
                    }
                    if (matcher.isOverLimit()) {
                        release(reservoir);
                        probes = 0;
                        return Optional.empty();
                    }
                }
            }
        }
        return Optional.of(shuffled(reservoir));
    }

    private void offer(List<Match> reservoir, long seen, int piece, Matcher matcher) {
        long slot = seen < size ? seen : Mix.below(Mix.of(seed + 1, seen), seen + 1);
        if (slot < size) {
            Match match = new Match(
                    piece, new long[pieces.get(piece).part().variables().size()]);
            matcher.copyRow(match.ids(), 0);
            if (seen < size) {
                graph.guard().charge(bytes(match));
                reservoir.add(match);
            } else {
                reservoir.set((int) slot, match);
            }
        }
    }

    private List<Match> shuffled(List<Match> matches) {
        Collections.shuffle(matches, new Random(Mix.of(seed, -5)));
        return matches;
    }

    private void spend(long more) {
        if (more > maxProbes - probes) {
            throw new ApproxException("maxProbes (" + maxProbes + ") was reached before " + size + " answers were"
                    + " drawn: they are rare, or there are fewer. Raise maxProbes, or make the query more selective"
                    + " with a label or an indexed property.");
        }
        probes += more;
    }

    private void release(Iterable<Match> matches) {
        matches.forEach(match -> graph.guard().release(bytes(match)));
    }

    private static long bytes(Match match) {
        return BYTES_PER_ANSWER + (long) Long.BYTES * match.ids().length;
    }
}
