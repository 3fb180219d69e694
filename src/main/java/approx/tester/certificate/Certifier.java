package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Locality;
import approx.oracle.Guard;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.PopulationEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.collections.api.list.primitive.LongList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;

/**
 * Looks for a repair of a whole clause within the budget of edits, and draws the samples that bound its cost. Literals
 * that are known to hold take part too, because the repair must not break them.
 */
public final class Certifier {
    private static final int MOST_WITNESSES = 256;
    private static final int DRAWS_FOR_WITNESSES = 2_000;

    private final Evidence evidence;
    private final List<Literal> literals;
    private final List<Global> bounds;
    private final GraphSize graphSize;
    private final double failure;
    private final int unary;
    private final PlantingSearch plantingSearch;
    private final LongArrayList witnesses = new LongArrayList();
    private int witnessRadius;

    /** {@code failure} is what each sample may spend. */
    public Certifier(Evidence evidence, List<Literal> literals, GraphSize graphSize, double failure) {
        this.evidence = evidence;
        this.literals = literals;
        this.graphSize = graphSize;
        this.failure = failure;
        bounds =
                literals.stream().filter(it -> !it.atLeast()).map(Literal::atom).toList();
        unary = FormulaShape.unaryRelations(literals.stream().map(Literal::atom).toList(), evidence.graph());
        plantingSearch = new PlantingSearch(
                bounds, graphSize, evidence.graph().guard(), evidence.settings().seed());
    }

    /** The samples may also find what decides the clause exactly, so the caller looks at the evidence again. */
    public Optional<Repair> certify(int tupleRadius) {
        for (Literal literal : literals) {
            if (literal.atLeast() && !spareWitnesses(literal.atom()) && !plantingSearch.plant(literal.atom())) {
                return Optional.empty();
            }
        }
        Planting planting = plantingSearch.planting();
        Guard guard = evidence.graph().guard();
        Optional<Certificate> certificate = Stream.of(
                        Blanking.of(bounds, graphSize, unary, guard),
                        SphereFreeness.of(bounds, graphSize, unary),
                        LabelStripping.of(bounds, graphSize, unary, guard),
                        Relabelling.of(bounds, graphSize, unary, evidence))
                .flatMap(Optional::stream)
                .filter(local -> boundViolators(local, planting))
                .map(Certificate.class::cast)
                .findFirst()
                .or(() -> RebuildingTrial.run(evidence, graphSize, bounds, unary, planting, failure));
        return certificate.map(
                it -> new Repair(it, planting, bounds, witnesses.toImmutable(), witnessRadius, tupleRadius, graphSize));
    }

    public List<PlantingSearch.Component> components() {
        return plantingSearch.components();
    }

    private boolean spareWitnesses(Global atom) {
        PopulationEvidence known = evidence.about(atom);
        if (known.isStored(atom) && atom.count() <= MOST_WITNESSES) {
            known.lookFor(atom.count(), DRAWS_FOR_WITNESSES);
        }
        LongList found = known.witnesses(atom);
        if (known.truth(atom) == AtomTruth.OPEN || found.isEmpty() || found.size() > MOST_WITNESSES) {
            return false;
        }
        witnesses.addAll(found);
        witnessRadius = Math.max(witnessRadius, Math.max(atom.radius(), Locality.radius(atom.population())));
        return true;
    }

    /** Shares the budget among the open bounds, and samples until each has too few violators to exceed its part. */
    private boolean boundViolators(LocalRepair repair, Planting planting) {
        double left = graphSize.budget(evidence.settings().eps()) - planting.edits();
        List<Integer> open = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i++) {
            left -= planting.violators().get(i) * repair.editsPerViolator(i);
            if (evidence.truth(bounds.get(i)) == AtomTruth.OPEN) {
                open.add(i);
            }
        }
        left -= planting.nodes() == 0 ? 0 : planting.nodes() * repair.editsPerFreedNode();
        if (!(left >= 0)) {
            return false;
        }
        double[] shares = new double[bounds.size()];
        for (int i : open) {
            PopulationEvidence known = evidence.about(bounds.get(i));
            long candidates = Math.min(known.frame().candidates(), graphSize.nodes());
            shares[i] =
                    Math.min(evidence.settings().eps(), left / open.size() / repair.editsPerViolator(i) / candidates);
            if (!known.affords(shares[i], failure)) {
                return false;
            }
        }
        open.forEach(i -> evidence.about(bounds.get(i)).sampleExcess(bounds.get(i), shares[i], failure));
        return true;
    }
}
