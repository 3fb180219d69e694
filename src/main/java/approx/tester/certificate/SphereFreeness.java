package approx.tester.certificate;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.FormulaTraversal;
import approx.logic.Population;
import approx.logic.Var;
import approx.tester.evidence.FormulaShape;
import java.util.List;
import java.util.Optional;

/**
 * Destroys a forbidden sphere by cutting one relationship at its centre and putting a self-loop of the same type on
 * both ends. No degree changes, and every ball that changes now shows a loop. So if no forbidden sphere has a loop, no
 * new one arises. Example 2.2 finds such an edit for one type by hand; this one serves them all.
 */
record SphereFreeness(double editsPerFreedNode) implements LocalRepair {
    private static final int EDITS_PER_CUT = 3;

    static Optional<LocalRepair> of(List<Global> bounds, GraphSize graphSize, int unary) {
        // A freed node's relationships each leave a loop at their other end.
        return bounds.stream().allMatch(bound -> applies(bound.population()))
                ? Optional.of(new SphereFreeness(2.0 * graphSize.degree() + unary))
                : Optional.empty();
    }

    private static boolean applies(Population population) {
        return FormulaShape.required(population.body()).stream().allMatch(SphereFreeness::gainsNothingFromLoops)
                && sphereAtLeader(population)
                        .filter(sphere -> sphere.type().relationships() > 0)
                        .isPresent();
    }

    static Optional<Formula.Sphere> sphereAtLeader(Population population) {
        return FormulaShape.required(population.body()).stream()
                .filter(Formula.Sphere.class::isInstance)
                .map(Formula.Sphere.class::cast)
                .filter(sphere -> sphere.centres().contains(population.leader()))
                .findFirst();
    }

    private static boolean gainsNothingFromLoops(Formula conjunct) {
        if (conjunct instanceof Formula.Sphere sphere) {
            return sphere.type().radius() > 0 && !sphere.type().hasSelfLoop();
        }
        Formula atom = conjunct instanceof Formula.Not not ? not.operand() : conjunct;
        return (atom instanceof Formula.HasLabel || atom instanceof Formula.Same || FormulaShape.isPlainTest(atom))
                && FormulaTraversal.free(atom).stream().allMatch(Var::isNode);
    }

    @Override
    public String name() {
        return "sphere-freeness";
    }

    @Override
    public double editsPerViolator(int bound) {
        return EDITS_PER_CUT;
    }

    @Override
    public int reach(boolean freesNodes) {
        return 1;
    }
}
