package approx.logic;

import approx.neighbourhood.NeighbourhoodType;
import java.util.List;

/**
 * A first-order formula over a property graph. It is two-valued: Cypher's third value lives in {@link Term}s. Build
 * connectives and quantifiers with {@link Formulas}, which keeps them flat and free of constants.
 *
 * <p>An empty list of relationship types means any type.
 */
public sealed interface Formula {
    Formula TRUE = new Constant(true);
    Formula FALSE = new Constant(false);

    record Constant(boolean value) implements Formula {}

    record HasLabel(Var node, String label) implements Formula {}

    /**
     * {@code relationship} leads from {@code from} to {@code to}, or either way if not directed. Each relationship
     * variable stands in one of these in the top conjunction of the formula that binds it.
     */
    record Edge(Var relationship, Var from, Var to, List<String> types, boolean directed) implements Formula {}

    /** Some relationship leads from {@code from} to {@code to}, or either way if not directed. */
    record Adjacent(Var from, Var to, List<String> types, boolean directed) implements Formula {}

    /** Two node variables, or two relationship variables, have the same value. */
    record Same(Var left, Var right) implements Formula {}

    /**
     * A path of at most {@code distance} relationships, in any direction, joins the two. A relationship variable
     * stands for its source node.
     */
    record Within(Var from, Var to, int distance, List<String> types) implements Formula {}

    /** The centres have a neighbourhood of this type, which is connected: see {@link Formulas#sphere}. */
    record Sphere(NeighbourhoodType type, List<Var> centres) implements Formula {}

    /** The term's value is true: neither false nor null. */
    record Test(Term term) implements Formula {}

    record Not(Formula operand) implements Formula {}

    record And(List<Formula> operands) implements Formula {}

    record Or(List<Formula> operands) implements Formula {}

    /** At least {@code count} (1 or more) different tuples of the variables satisfy the body. */
    record AtLeast(long count, List<Var> variables, Formula body) implements Formula {}

    /**
     * A population has at least {@code count} members whose leader is further than {@code radius} from every anchor.
     * Without anchors this is a sentence. Only the normal form writes it.
     */
    record Global(Population population, long count, List<Var> anchors, int radius) implements Formula {}
}
