package approx.tester;

import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Locality;
import approx.oracle.Guard;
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
final class Certifier {
    private static final int MOST_WITNESSES = 256;
    private static final int DRAWS_FOR_WITNESSES = 2_000;

    private final Survey survey;
    private final List<Literal> literals;
    private final List<Global> bounds;
    private final Scale scale;
    private final double failure;
    private final int unary;
    private final Seedbed seedbed;
    private final LongArrayList witnesses = new LongArrayList();
    private int witnessRadius;

    /** {@code failure} is what each sample may spend. */
    Certifier(Survey survey, List<Literal> literals, Scale scale, double failure) {
        this.survey = survey;
        this.literals = literals;
        this.scale = scale;
        this.failure = failure;
        bounds =
                literals.stream().filter(it -> !it.atLeast()).map(Literal::atom).toList();
        unary = Shapes.unaryRelations(literals.stream().map(Literal::atom).toList(), survey.graph());
        seedbed = new Seedbed(
                bounds, scale, survey.graph().guard(), survey.settings().seed());
    }

    /** The samples may also find what decides the clause exactly, so the caller looks at the evidence again. */
    Optional<Repair> certify(int tupleRadius) {
        for (Literal literal : literals) {
            if (literal.atLeast() && !spareWitnesses(literal.atom()) && !seedbed.sow(literal.atom())) {
                return Optional.empty();
            }
        }
        Planting planting = seedbed.planting();
        Guard guard = survey.graph().guard();
        Optional<Certificate> certificate = Stream.of(
                        Blanking.of(bounds, scale, unary, guard),
                        SphereFreeness.of(bounds, scale, unary),
                        LabelStripping.of(bounds, scale, unary, guard),
                        Relabelling.of(bounds, scale, unary, survey))
                .flatMap(Optional::stream)
                .filter(local -> boundViolators(local, planting))
                .map(Certificate.class::cast)
                .findFirst()
                .or(() -> RebuildingTrial.run(survey, scale, bounds, unary, planting, failure));
        return certificate.map(
                it -> new Repair(it, planting, bounds, witnesses.toImmutable(), witnessRadius, tupleRadius, scale));
    }

    List<Seedbed.Seed> seeds() {
        return seedbed.seeds();
    }

    private boolean spareWitnesses(Global atom) {
        Census census = survey.census(atom);
        if (census.isStored(atom) && atom.count() <= MOST_WITNESSES) {
            census.lookFor(atom.count(), DRAWS_FOR_WITNESSES);
        }
        LongList found = census.witnesses(atom);
        if (census.truth(atom) == Truth.OPEN || found.isEmpty() || found.size() > MOST_WITNESSES) {
            return false;
        }
        witnesses.addAll(found);
        witnessRadius = Math.max(witnessRadius, Math.max(atom.radius(), Locality.radius(atom.population())));
        return true;
    }

    /** Shares the budget among the open bounds, and samples until each has too few violators to exceed its part. */
    private boolean boundViolators(LocalRepair repair, Planting planting) {
        double left = scale.budget(survey.settings().eps()) - planting.edits();
        List<Integer> open = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i++) {
            left -= planting.violators().get(i) * repair.editsPerViolator(i);
            if (survey.truth(bounds.get(i)) == Truth.OPEN) {
                open.add(i);
            }
        }
        left -= planting.nodes() == 0 ? 0 : planting.nodes() * repair.editsPerFreedNode();
        if (!(left >= 0)) {
            return false;
        }
        double[] shares = new double[bounds.size()];
        for (int i : open) {
            Census census = survey.census(bounds.get(i));
            long candidates = Math.min(census.frame().candidates(), scale.nodes());
            shares[i] = Math.min(survey.settings().eps(), left / open.size() / repair.editsPerViolator(i) / candidates);
            if (!census.affords(shares[i], failure)) {
                return false;
            }
        }
        open.forEach(i -> survey.census(bounds.get(i)).sampleExcess(bounds.get(i), shares[i], failure));
        return true;
    }
}
