package approx.tester.evidence;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Formulas;
import approx.logic.Locality;
import approx.logic.Population;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.plan.CountStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.collections.api.list.primitive.LongList;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The evidence on one population, which grows on demand from the count store over a sample to a scan. It holds
 * distinct real members only, so what it calls true or false is certain.
 */
public final class PopulationEvidence implements AutoCloseable {
    /** With this many leaders to spare, hardly any tuple is near so many that too few are left. */
    private static final int PLENTY = 256;

    private static final int BYTES_A_LEADER = 64;

    private final Evidence evidence;
    private final Population population;
    private final OptionalLong stored;
    private final LongArrayList leaders = new LongArrayList();
    private final LongLongHashMap counts = new LongLongHashMap();
    private final Map<Global, ScatteredSet> scatteredSets = new HashMap<>();
    private final Map<Population, NodeSample> ofOthers = new HashMap<>();
    private final List<MemberMatcher> toClose = new ArrayList<>();
    private @Nullable MemberMatcher members;
    private @Nullable SamplingFrame frame;
    private @Nullable NodeSample ofLeaders;
    private @Nullable SamplingFrame readInFull;
    private @Nullable IdCursor gradualScan;
    private long total;
    private boolean complete;
    private boolean scanned;

    private long probes;
    private long meteredProbes;
    private long meteredReads;

    PopulationEvidence(Evidence evidence, Population population) {
        this.evidence = evidence;
        this.population = population;
        if (population.body().equals(Formula.FALSE)) {
            stored = OptionalLong.of(0);
        } else if (evidence.graph().countsAreExact()
                && FormulaShape.innerAtoms(population).isEmpty()) {
            stored = CountStore.count(evidence.graph(), population.variables(), population.body());
        } else {
            stored = OptionalLong.empty();
        }
        complete = stored.equals(OptionalLong.of(0));
    }

    public AtomTruth truth(Global atom) {
        if (isStored(atom)) {
            return stored.orElseThrow() >= atom.count() ? AtomTruth.TRUE : AtomTruth.FALSE;
        }
        if (total < atom.count()) {
            return complete ? AtomTruth.FALSE : AtomTruth.OPEN;
        }
        if (atom.anchors().isEmpty() || scattered(atom).suffices()) {
            return AtomTruth.TRUE;
        }
        return complete || leaders.size() >= atom.count() + PLENTY ? AtomTruth.VARIES : AtomTruth.OPEN;
    }

    /** Whether the count store decides the atom. */
    public boolean isStored(Global atom) {
        return stored.isPresent() && (atom.anchors().isEmpty() || stored.getAsLong() < atom.count());
    }

    private ScatteredSet scattered(Global atom) {
        ScatteredSet scattered = scatteredSets.computeIfAbsent(atom, missing -> new ScatteredSet(atom));
        scattered.extend(leaders, evidence.neighbourhoods());
        return scattered;
    }

    /** The atom's value at these anchors: true, false or open. */
    public AtomTruth truthAt(Global atom, long[] anchors) {
        if (anchors.length == 0 || total < atom.count()) {
            return truth(atom);
        }
        LongSet near = evidence.neighbourhoods().ball(anchors, atom.radius());
        if (total - near.collectLong(counts::get, new LongArrayList()).sum() >= atom.count()) {
            return AtomTruth.TRUE;
        }
        return complete ? AtomTruth.FALSE : AtomTruth.OPEN;
    }

    /** The atom's value at these anchors, whatever it takes to learn. */
    public boolean decideAt(Global atom, long[] anchors) {
        AtomTruth truth = truthAt(atom, anchors);
        while (truth == AtomTruth.OPEN) {
            scan(anchors.length == 0 ? atom.count() : 2 * total + atom.count());
            truth = truthAt(atom, anchors);
        }
        return truth == AtomTruth.TRUE;
    }

    /** Scans until the atom is no longer open. */
    public void decide(Global atom) {
        while (truth(atom) == AtomTruth.OPEN) {
            scan(atom.anchors().isEmpty() ? atom.count() : 2 * total + atom.count() + PLENTY);
        }
    }

    /**
     * Samples until the atom is no longer open, or for each participant the share of its nodes that are in a member is
     * shown to be below {@code share}. A wrong acceptance needs one particular sample to err, so each may spend all of
     * {@code failure}.
     */
    public void sampleParticipants(Global atom, double share, double failure, boolean beyondAllowance) {
        if (truth(atom) != AtomTruth.OPEN) {
            return;
        }
        List<NodeSample> samples = new ArrayList<>(List.of(ofLeaders()));
        Participants.others(atom).stream().filter(Locality::isLocal).forEach(it -> samples.add(ofOther(it)));
        samples.sort(Comparator.comparingLong(it -> it.frame().size()));
        samples.forEach(it -> sample(it, atom, share + (beyondAllowance ? allowedShare(atom) : 0), failure));
    }

    /** The same for the leaders alone, beyond those that "at most" allows. */
    public void sampleExcess(Global atom, double share, double failure) {
        if (truth(atom) == AtomTruth.OPEN) {
            sample(ofLeaders(), atom, share + allowedShare(atom), failure);
        }
    }

    private double allowedShare(Global atom) {
        boolean countsLeaders =
                atom.anchors().isEmpty() && population.variables().size() == 1;
        return countsLeaders ? (atom.count() - 1.0) / Math.max(1, frame().candidates()) : 0;
    }

    /** A small frame is read in full. */
    private void sample(NodeSample sample, Global atom, double share, double failure) {
        boolean open = truth(atom) == AtomTruth.OPEN;
        while (open && (isSmall(sample.frame()) || !sample.showsShareBelow(share, failure))) {
            open = !step(sample) || truth(atom) == AtomTruth.OPEN;
        }
    }

    /** Whether showing a share, for so many participants, is clearly cheaper than a scan. */
    public boolean affords(double share, double failure, int participants) {
        if (share == 0 || frame().isListed()) {
            return share > 0;
        }
        // A draw also reads the ids that it rejects, where a scan of a label reads its index.
        double idsADraw = (double) frame().size() / (double) Math.max(1, frame().candidates());
        double draws = participants * NodeSample.size(0, share, failure);
        return draws * (1 + idsADraw) <= (double) frame().candidates() * (frame().label() == Graph.ANY ? 1 : 2);
    }

    /** About the reads of a scan to the end, going by the probes so far. */
    public double readsOfScan() {
        return (double) frame().candidates() * Math.max(1, (double) meteredReads / (double) Math.max(1, meteredProbes));
    }

    /** Takes a scan further by about so many reads. */
    public AtomTruth scanOn(Global atom, long reads) {
        if (gradualScan == null) {
            gradualScan = frame().all(evidence.graph());
        }
        long end = evidence.reads() + reads;
        while (truth(atom) == AtomTruth.OPEN && evidence.reads() < end) {
            long id = gradualScan.next();
            if (id == IdCursor.END) {
                complete = true;
            } else {
                ledBy(id);
            }
        }
        return truth(atom);
    }

    /** Looks for members that only the count store has told of, within a number of draws. */
    public void lookFor(long wanted, long draws) {
        while (!complete && total < wanted && (isSmall() || ofLeaders().drawn() < draws)) {
            step(ofLeaders());
        }
    }

    /** True if the evidence has changed. */
    private boolean step(NodeSample sample) {
        if (!sample.isExhausted()) {
            return sample.step();
        }
        complete = true;
        scanned |= !sample.frame().isListed()
                && (!isSmall(sample.frame()) || evidence.settings().eps() == 0);
        readInFull = sample.frame();
        return true;
    }

    private NodeSample ofLeaders() {
        if (ofLeaders == null) {
            ofLeaders = new NodeSample(
                    frame(), evidence.neighbourhoods(), evidence.settings().seed(), node -> ledBy(node) > 0);
        }
        return ofLeaders;
    }

    /** A hit is a node with a leader. It brings all its leaders, or so many that no atom stays open. */
    private NodeSample ofOther(Population participant) {
        return ofOthers.computeIfAbsent(participant, missing -> {
            List<Var> pair = List.of(participant.leader(), population.leader());
            List<Var> hidden = participant.variables().stream()
                    .filter(it -> !pair.contains(it))
                    .toList();
            MemberMatcher pairs = new MemberMatcher(
                    evidence.graph(),
                    new Population(pair, Formulas.exists(hidden, participant.body())),
                    evidence::holds);
            toClose.add(pairs);
            SamplingFrame nodes = SamplingFrame.of(evidence.graph(), participant, evidence.small());
            return new NodeSample(
                    nodes, evidence.neighbourhoods(), evidence.settings().seed(), node -> {
                        probes++;
                        List<Map<Var, Long>> found = pairs.first(node, evidence.cap() + PLENTY);
                        found.forEach(it -> ledBy(Objects.requireNonNull(it.get(population.leader()))));
                        return !found.isEmpty();
                    });
        });
    }

    private void scan(long wanted) {
        scanned |= !frame().isListed() || !isSmall();
        try (FrameScan scan = new FrameScan(evidence, population, frame())) {
            while (total < wanted && !scan.isExhausted()) {
                for (FrameScan.Batch batch : scan.next(wanted)) {
                    probes += batch.probes();
                    batch.leaders()
                            .forEachWithIndex(
                                    (leader, i) -> add(leader, batch.counts().get(i)));
                }
            }
            complete = total < wanted;
        }
    }

    /** The members that a node leads, up to the evidence's cap. They are remembered. */
    public long ledBy(long node) {
        if (complete || counts.containsKey(node)) {
            return counts.get(node);
        }
        probes++;
        long before = evidence.reads();
        long count = members().ledBy(node, evidence.cap());
        meteredProbes++;
        meteredReads += evidence.reads() - before;
        add(node, count);
        return count;
    }

    private void add(long leader, long count) {
        if (count > 0 && !counts.containsKey(leader)) {
            evidence.charge(BYTES_A_LEADER);
            leaders.add(leader);
            counts.put(leader, count);
            total += count;
        }
    }

    /** Known leaders that make the atom true wherever it is true; none if they do not. */
    public LongList witnesses(Global atom) {
        if (total < atom.count()) {
            return new LongArrayList();
        }
        if (atom.anchors().isEmpty()) {
            return firstLeaders(atom.count());
        }
        ScatteredSet scattered = scattered(atom);
        return scattered.suffices() ? scattered.leaders() : complete ? leaders : new LongArrayList();
    }

    private LongList firstLeaders(long wanted) {
        LongArrayList first = new LongArrayList();
        for (long found = 0; found < wanted && first.size() < leaders.size(); found += counts.get(first.getLast())) {
            first.add(leaders.get(first.size()));
        }
        return first;
    }

    /** The nodes of up to so many known members. */
    public List<Long> examples(long wanted) {
        return LongStream.of(firstLeaders(wanted).toArray())
                .mapToObj(leader -> members().first(leader, wanted))
                .flatMap(List::stream)
                .limit(wanted)
                .flatMap(member -> member.entrySet().stream().sorted(Map.Entry.comparingByKey()))
                .filter(value -> value.getKey().isNode())
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
    }

    public KnownMembers findings() {
        return new KnownMembers(
                leaders.toImmutable(),
                leaders.collectLong(counts::get, new LongArrayList()).toImmutable(),
                complete);
    }

    public void adopt(KnownMembers findings) {
        findings.leaders()
                .forEachWithIndex((leader, i) -> add(leader, findings.counts().get(i)));
        complete |= findings.complete();
    }

    public SamplingFrame frame() {
        if (frame == null) {
            frame = SamplingFrame.of(evidence.graph(), population, evidence.small());
        }
        return frame;
    }

    public boolean isSmall() {
        return isSmall(frame());
    }

    private boolean isSmall(SamplingFrame nodes) {
        return nodes.size() <= evidence.small();
    }

    /** Whether an index or a label listed all that had to be read. */
    public boolean wasListed() {
        return readInFull == null ? frame().isListed() && (complete || isSmall()) : readInFull.isListed();
    }

    private MemberMatcher members() {
        if (members == null) {
            members = new MemberMatcher(evidence.graph(), population, evidence::holds);
        }
        return members;
    }

    public boolean wasScanned() {
        return scanned;
    }

    public boolean wasSampled() {
        return samples().anyMatch(it -> it.drawn() > 0 && !isSmall(it.frame()));
    }

    /** Whether a sample had to list a rare label, or to search for its nodes. */
    public boolean drewRareNodes() {
        return samples().anyMatch(it -> it.isOfRareNodes(evidence.graph().nodeIdBound(), evidence.small()));
    }

    private Stream<NodeSample> samples() {
        return Stream.concat(Stream.ofNullable(ofLeaders), ofOthers.values().stream());
    }

    public long probes() {
        return probes;
    }

    @Override
    public void close() {
        toClose.forEach(MemberMatcher::close);
        if (gradualScan != null) {
            gradualScan.close();
        }
        if (members != null) {
            members.close();
        }
    }
}
