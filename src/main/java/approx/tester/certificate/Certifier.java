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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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

    /** Re-linking mostly needs a sample for this part of eps. A local repair that needs a larger one comes after it. */
    private static final double SHARE_OF_RELINKING = 0.1;

    /** Most of a clause's failure goes to the certificate that is used most, to keep its sample small. */
    private static final double FAILURE_OF_RELINKING = 0.8;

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
        unary = FormulaShape.vocabulary(literals.stream().map(Literal::atom).toList(), evidence.graph())
                .size();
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
        double lastRead = (double) evidence.reads() + evidence.settings().stake() * readsOfScan();
        return certificate(planting, lastRead)
                .map(it -> new Repair(
                        it,
                        planting,
                        bounds,
                        witnesses.toImmutable(),
                        witnessRadius,
                        tupleRadius,
                        graphSize,
                        lastRead - (double) evidence.reads()));
    }

    /** A witness is found half way through, if there is just one. */
    private double readsOfScan() {
        return literals.stream()
                .filter(it -> evidence.truth(it.atom()) == AtomTruth.OPEN)
                .mapToDouble(it -> evidence.about(it.atom()).readsOfScan() / (it.atLeast() ? 2 : 1))
                .sum();
    }

    /** A local repair cannot fail on a true clause, so only the others have to stop at {@code lastRead}. */
    private Optional<Certificate> certificate(Planting planting, double lastRead) {
        Guard guard = evidence.graph().guard();
        double eps = evidence.settings().eps();
        Optional<LocalPlan> local = Stream.<Supplier<Optional<LocalRepair>>>of(
                        () -> Blanking.of(bounds, graphSize, unary, guard),
                        () -> SphereFreeness.of(bounds, graphSize, unary),
                        () -> LabelStripping.of(bounds, graphSize, unary, guard),
                        () -> Relabelling.of(bounds, graphSize, unary, evidence))
                .flatMap(repair -> repair.get().flatMap(it -> plan(it, planting)).stream())
                .findFirst();
        if (local.isPresent()
                && local.get().shares().values().stream().allMatch(it -> it >= SHARE_OF_RELINKING * eps)) {
            return local.map(this::sampled);
        }
        Obligation obligation = new Obligation(bounds, planting, graphSize, unary, eps, lastRead);
        return RelinkingTrial.run(evidence, obligation, FAILURE_OF_RELINKING * failure)
                .<Certificate>map(it -> it)
                .or(() -> local.map(this::sampled))
                .or(() -> isRefuted()
                        ? Optional.empty()
                        : new RebuildingTrial(evidence, obligation, (1 - FAILURE_OF_RELINKING) * failure).run());
    }

    private boolean isRefuted() {
        return bounds.stream().anyMatch(bound -> evidence.truth(bound) == AtomTruth.TRUE);
    }

    PlantingSearch plantingSearch() {
        return plantingSearch;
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

    /** @param shares for each open bound, the share of its leaders that may be violators */
    private record LocalPlan(LocalRepair repair, Map<Global, Double> shares) {}

    /** Shares the budget among the open bounds. Empty if a sample for its part would cost as much as a scan. */
    private Optional<LocalPlan> plan(LocalRepair repair, Planting planting) {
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
            return Optional.empty();
        }
        Map<Global, Double> shares = new LinkedHashMap<>();
        for (int i : open) {
            PopulationEvidence known = evidence.about(bounds.get(i));
            long candidates = Math.min(known.frame().candidates(), graphSize.nodes());
            double share =
                    Math.min(evidence.settings().eps(), left / open.size() / repair.editsPerViolator(i) / candidates);
            if (!known.affords(share, failure, 1)) {
                return Optional.empty();
            }
            shares.put(bounds.get(i), share);
        }
        return Optional.of(new LocalPlan(repair, shares));
    }

    private Certificate sampled(LocalPlan plan) {
        plan.shares().forEach((bound, share) -> evidence.about(bound).sampleExcess(bound, share, failure));
        return plan.repair();
    }
}
