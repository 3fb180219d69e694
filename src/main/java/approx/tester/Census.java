package approx.tester;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Population;
import approx.plan.CountStore;
import approx.sampling.Permutation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.eclipse.collections.api.list.primitive.LongList;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The evidence on one population, which grows on demand from the count store over a sample to a scan. It holds
 * distinct real members only, so what it calls true or false is certain.
 */
final class Census implements AutoCloseable {
    /** With this many leaders to spare, hardly any tuple is near so many that too few are left. */
    private static final int PLENTY = 256;

    private static final int BYTES_A_LEADER = 64;

    private final Survey survey;
    private final Population population;
    private final OptionalLong stored;
    private final LongArrayList leaders = new LongArrayList();
    private final LongLongHashMap counts = new LongLongHashMap();
    private final Map<Global, Scatter> scatters = new HashMap<>();
    private @Nullable Members members;
    private @Nullable Frame frame;
    private @Nullable Permutation order;
    private long total;
    private boolean complete;
    private boolean scanned;
    private long position;
    private long drawn;
    private long hits;
    private long probes;

    Census(Survey survey, Population population) {
        this.survey = survey;
        this.population = population;
        if (population.body().equals(Formula.FALSE)) {
            stored = OptionalLong.of(0);
        } else if (survey.graph().countsAreExact()
                && Shapes.innerAtoms(population).isEmpty()) {
            stored = CountStore.count(survey.graph(), population.variables(), population.body());
        } else {
            stored = OptionalLong.empty();
        }
        complete = stored.equals(OptionalLong.of(0));
    }

    Truth truth(Global atom) {
        if (isStored(atom)) {
            return stored.orElseThrow() >= atom.count() ? Truth.TRUE : Truth.FALSE;
        }
        if (total < atom.count()) {
            return complete ? Truth.FALSE : Truth.OPEN;
        }
        if (atom.anchors().isEmpty() || scatter(atom).suffices()) {
            return Truth.TRUE;
        }
        return complete || leaders.size() >= atom.count() + PLENTY ? Truth.VARIES : Truth.OPEN;
    }

    /** Whether the count store decides the atom. */
    boolean isStored(Global atom) {
        return stored.isPresent() && (atom.anchors().isEmpty() || stored.getAsLong() < atom.count());
    }

    private Scatter scatter(Global atom) {
        Scatter scatter = scatters.computeIfAbsent(atom, missing -> new Scatter(atom));
        scatter.extend(leaders, survey.surroundings());
        return scatter;
    }

    /** The atom's value at these anchors: true, false or open. */
    Truth truthAt(Global atom, long[] anchors) {
        if (anchors.length == 0 || total < atom.count()) {
            return truth(atom);
        }
        LongSet near = survey.surroundings().ball(anchors, atom.radius());
        if (total - near.collectLong(counts::get, new LongArrayList()).sum() >= atom.count()) {
            return Truth.TRUE;
        }
        return complete ? Truth.FALSE : Truth.OPEN;
    }

    /** The atom's value at these anchors, whatever it takes to learn. */
    boolean decideAt(Global atom, long[] anchors) {
        Truth truth = truthAt(atom, anchors);
        while (truth == Truth.OPEN) {
            scan(anchors.length == 0 ? atom.count() : 2 * total + atom.count());
            truth = truthAt(atom, anchors);
        }
        return truth == Truth.TRUE;
    }

    /** Scans until the atom is no longer open. */
    void decide(Global atom) {
        while (truth(atom) == Truth.OPEN) {
            scan(atom.anchors().isEmpty() ? atom.count() : 2 * total + atom.count() + PLENTY);
        }
    }

    /**
     * Samples until the atom is no longer open, or the share of the frame that leads a member is shown to be below
     * {@code share}. A small frame is read in full.
     */
    void sample(Global atom, double share, double failure) {
        while (truth(atom) == Truth.OPEN && (isSmall() || drawn < sampleSize(hits, share, failure))) {
            long hitsBefore = hits;
            double size = sampleSize(hits, share, failure);
            drawWhile(() -> hits == hitsBefore && (isSmall() || drawn < size));
        }
    }

    /** The same, for the leaders beyond those that "at most" allows. */
    void sampleExcess(Global atom, double share, double failure) {
        if (truth(atom) == Truth.OPEN) {
            boolean countsLeaders =
                    atom.anchors().isEmpty() && population.variables().size() == 1;
            double allowed = countsLeaders ? (atom.count() - 1.0) / Math.max(1, frame().candidates()) : 0;
            sample(atom, share + allowed, failure);
        }
    }

    /**
     * The draws after which so few hits have probability below failure / ((hits + 1)(hits + 2)), if the true share
     * is {@code share} or more. These add up to {@code failure} over all numbers of hits. It is Chernoff's bound on
     * the lower tail, which also holds without replacement.
     */
    static double sampleSize(long hits, double share, double failure) {
        double log = Math.log((hits + 1.0) * (hits + 2.0) / failure);
        return (hits == 0 ? log : hits + log + Math.sqrt(log * log + 2 * hits * log)) / share;
    }

    /** Whether showing a share is clearly cheaper than a scan. */
    boolean affords(double share, double failure) {
        return share > 0 && (frame().isListed() || 2 * sampleSize(0, share, failure) <= frame().candidates());
    }

    /** Looks for members that only the count store has told of, within a number of draws. */
    void lookFor(long wanted, long draws) {
        drawWhile(() -> total < wanted && (isSmall() || drawn < draws));
    }

    private void drawWhile(BooleanSupplier more) {
        while (!complete && more.getAsBoolean()) {
            Frame ids = frame();
            if (position == ids.size()) {
                complete = true;
                scanned |= !ids.isListed() && (!isSmall() || survey.settings().eps() == 0);
                return;
            }
            if (order == null) {
                order = new Permutation(ids.size(), survey.settings().seed());
            }
            long node = ids.at(order.at(position++));
            if (ids.isListed() || survey.surroundings().exists(node, ids.label())) {
                drawn++;
                hits += ledBy(node) > 0 ? 1 : 0;
            }
        }
    }

    private void scan(long wanted) {
        scanned |= !frame().isListed() || !isSmall();
        try (Sweep sweep = new Sweep(survey, population, members(), frame())) {
            while (total < wanted && !sweep.isExhausted()) {
                for (Sweep.Batch batch : sweep.next(wanted)) {
                    probes += batch.probes();
                    batch.leaders()
                            .forEachWithIndex(
                                    (leader, i) -> add(leader, batch.counts().get(i)));
                }
            }
            complete = total < wanted;
        }
    }

    /** The members that a node leads, up to the survey's cap. They are remembered. */
    long ledBy(long node) {
        if (complete || counts.containsKey(node)) {
            return counts.get(node);
        }
        probes++;
        long count = members().ledBy(node, survey.cap());
        add(node, count);
        return count;
    }

    private void add(long leader, long count) {
        if (count > 0 && !counts.containsKey(leader)) {
            survey.charge(BYTES_A_LEADER);
            leaders.add(leader);
            counts.put(leader, count);
            total += count;
        }
    }

    /** Known leaders that make the atom true wherever it is true; none if they do not. */
    LongList witnesses(Global atom) {
        if (total < atom.count()) {
            return new LongArrayList();
        }
        if (atom.anchors().isEmpty()) {
            return firstLeaders(atom.count());
        }
        Scatter scatter = scatter(atom);
        return scatter.suffices() ? scatter.leaders() : complete ? leaders : new LongArrayList();
    }

    private LongList firstLeaders(long wanted) {
        LongArrayList first = new LongArrayList();
        for (long found = 0; found < wanted && first.size() < leaders.size(); found += counts.get(first.getLast())) {
            first.add(leaders.get(first.size()));
        }
        return first;
    }

    /** The nodes of up to so many known members. */
    List<Long> examples(long wanted) {
        return LongStream.of(firstLeaders(wanted).toArray())
                .mapToObj(leader -> members().first(leader, wanted))
                .flatMap(List::stream)
                .limit(wanted)
                .flatMap(member -> member.entrySet().stream())
                .filter(value -> value.getKey().isNode())
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
    }

    Findings findings() {
        return new Findings(
                leaders.toImmutable(),
                leaders.collectLong(counts::get, new LongArrayList()).toImmutable(),
                complete);
    }

    void adopt(Findings findings) {
        findings.leaders()
                .forEachWithIndex((leader, i) -> add(leader, findings.counts().get(i)));
        complete |= findings.complete();
    }

    Frame frame() {
        if (frame == null) {
            frame = Frame.of(survey.graph(), population, survey.small());
        }
        return frame;
    }

    boolean isSmall() {
        return frame().size() <= survey.small();
    }

    private Members members() {
        if (members == null) {
            members = new Members(survey.graph(), population, survey::holds);
        }
        return members;
    }

    boolean isComplete() {
        return complete;
    }

    boolean wasScanned() {
        return scanned;
    }

    boolean wasSampled() {
        return drawn > 0 && !isSmall();
    }

    long probes() {
        return probes;
    }

    @Override
    public void close() {
        if (members != null) {
            members.close();
        }
    }
}
