package approx.tester.evidence;

import approx.logic.Clause;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Population;
import approx.oracle.Graph;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One call's evidence on a graph: one record for each population, which the clauses share. */
public final class Evidence implements AutoCloseable {
    private final Graph graph;
    private final SampleSettings settings;

    private final long cap;
    private final Map<Population, KnownMembers> earlier;
    private final Map<Population, PopulationEvidence> populations = new LinkedHashMap<>();
    private @Nullable NeighbourhoodReader neighbourhoods;
    private long otherProbes;
    private long charged;

    /** {@code cap} is the largest count that any atom asks for. */
    public Evidence(Graph graph, SampleSettings settings, long cap, Map<Population, KnownMembers> earlier) {
        this.graph = graph;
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
        return populations.computeIfAbsent(atom.population(), population -> {
            PopulationEvidence known = new PopulationEvidence(this, population);
            KnownMembers findings = earlier.get(population);
            if (findings != null) {
                known.adopt(findings);
            }
            return known;
        });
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

    public void addProbes(long probes) {
        otherProbes += probes;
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
