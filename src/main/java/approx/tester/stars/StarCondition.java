package approx.tester.stars;

import approx.logic.Formula;
import approx.value.Operator;
import java.util.List;
import org.neo4j.values.AnyValue;

/** A condition on a node in a graph without short cycles. It may tell the relationship by which the node was entered. */
sealed interface StarCondition {
    /** The node passes the rule's test with this number. */
    record Passes(int test) implements StarCondition {}

    record Negation(StarCondition operand) implements StarCondition {}

    /** True without operands. */
    record All(List<StarCondition> operands) implements StarCondition {}

    /** The patterns have so many matches together. */
    record Enough(int count, List<TreePattern> patterns) implements StarCondition {}

    /** A comparison of degrees, such as "as many in as out". */
    record Compares(Arithmetic term) implements StarCondition {}

    /**
     * A tree of variables, seen from its root.
     *
     * @param steps the numbers of the rule's steps to the children
     * @param distinct the pairs of steps that must take different relationships
     */
    record TreePattern(StarCondition condition, List<Integer> steps, List<Distinct> distinct) {}

    /** Two positions in a pattern's steps. The earlier one may be {@link #ENTRY}. */
    record Distinct(int earlier, int later) {
        /** The relationship by which the root was entered. */
        static final int ENTRY = -1;
    }

    /**
     * A move along one relationship.
     *
     * @param filter literals on {@link StarRule#FROM}, {@link StarRule#OVER} and {@link StarRule#TO}
     * @param cap the number of matches beyond which more make no difference
     */
    record PatternStep(List<Formula> filter, TreePattern target, int cap) {}

    /** A term over counts that cannot fail. */
    sealed interface Arithmetic {
        record Fixed(AnyValue value) implements Arithmetic {}

        record Matches(List<TreePattern> patterns) implements Arithmetic {}

        record Applied(Operator operator, List<Arithmetic> arguments) implements Arithmetic {}
    }
}
