package approx.tester.evidence;

import approx.logic.Clause;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Population;
import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One call's evidence on a graph: one record for each population, which the clauses share. */
public final class Evidence implements AutoCloseable {
    private final ReadMeter graph;
    private final SampleSettings settings;

    private final long cap;
    private final Map<Population, KnownMembers> earlier;
    private final Map<Population, PopulationEvidence> populations = new LinkedHashMap<>();

    /** Each row's check asks for the same few, and hashing a formula takes longer than the check. */
    private final IdentityHashMap<Population, PopulationEvidence> byInstance = new IdentityHashMap<>();

    private @Nullable NeighbourhoodReader neighbourhoods;
    private long otherProbes;
    private long charged;

    /** {@code cap} is the largest count that any atom asks for. */
    public Evidence(Graph graph, SampleSettings settings, long cap, Map<Population, KnownMembers> earlier) {
        this.graph = new ReadMeter(graph);
        this.settings = settings;

        this.cap = cap;
        this.earlier = earlier;
    }

    public static Evidence of(Graph graph, List<Clause> clauses, SampleSettings settings) {
        long cap = 1;
        for (Clause clause : clauses) {
            for (Literal literal : clause.literals()) {
                graph.guard().check();
                cap = Math.max(cap, largestCount(literal.atom()));
            }
        }
        return new Evidence(graph, settings, cap, Map.of());
    }

    private static long largestCount(Global atom) {
        return FormulaShape.innerAtoms(atom.population()).stream()
                .mapToLong(Evidence::largestCount)
                .reduce(atom.count(), Math::max);
    }

    public PopulationEvidence about(Global atom) {
        // Thousands of clauses can share a few populations, and then read nothing.
        graph.guard().check();
        return byInstance.computeIfAbsent(
                atom.population(), instance -> populations.computeIfAbsent(instance, this::begin));
    }

    private PopulationEvidence begin(Population population) {
        PopulationEvidence known = new PopulationEvidence(this, population);
        KnownMembers findings = earlier.get(population);
        if (findings != null) {
            known.adopt(findings);
        }
        return known;
    }

    /** What was known at the start, to be added to apart from this. */
    public Evidence fresh() {
        return new Evidence(graph.unmetered(), settings, cap, earlier);
    }

    /** Samples with different numbers are independent, of each other and of those for populations. */
    public NodeSample sampleOfAllNodes(int number, LongPredicate isHit) {
        return new NodeSample(
                SamplingFrame.ofAllNodes(graph), neighbourhoods(), Mix.of(settings.seed(), number), node -> {
                    otherProbes++;
                    return isHit.test(node);
                });
    }

    /** The reads so far, but for those of whole scans. */
    public long reads() {
        return graph.reads();
    }

    /** Counts reads that were made on the {@link #unmetered} graph. */
    public void addReads(long reads) {
        graph.add(reads);
    }

    public Graph unmetered() {
        return graph.unmetered();
    }

    public AtomTruth truth(Global atom) {
        return about(atom).truth(atom);
    }

    /** Evaluates an atom inside a population exactly. */
    public boolean holds(Global atom, long[] anchors) {
        PopulationEvidence known = about(atom);
        return known.truth(atom) == AtomTruth.TRUE || known.decideAt(atom, anchors);
    }

    public Map<Population, PopulationEvidence> populations() {
        return populations;
    }

    public NeighbourhoodReader neighbourhoods() {
        if (neighbourhoods == null) {
            neighbourhoods = new NeighbourhoodReader(graph);
        }
        return neighbourhoods;
    }

    public Graph graph() {
        return graph;
    }

    public SampleSettings settings() {
        return settings;
    }

    public int small() {
        return settings.small();
    }

    public long cap() {
        return cap;
    }

    public long probes() {
        return otherProbes
                + populations.values().stream()
                        .mapToLong(PopulationEvidence::probes)
                        .sum();
    }

    /** Charges memory that is held until the evidence closes. */
    public void charge(long bytes) {
        graph.guard().charge(bytes);
        charged += bytes;
    }

    @Override
    public void close() {
        populations.values().forEach(PopulationEvidence::close);
        if (neighbourhoods != null) {
            neighbourhoods.close();
        }
        graph.guard().release(charged);
        charged = 0;
    }
}
