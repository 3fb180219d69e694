package approx.logic;

import approx.value.Interchangeable;
import approx.value.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** An expression with a Cypher value, which may be null. Parameters are constants by now. */
public sealed interface Term {
    /** Equal only to a constant that computes alike. Cypher's 2 equals 2.0, but x / 2 is not x / 2.0. */
    record Constant(AnyValue value) implements Term {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Constant constant && Interchangeable.values(value, constant.value);
        }

        @Override
        public int hashCode() {
            return value.hashCode();
        }
    }

    record Variable(Var variable) implements Term {}

    /** A property of a node or relationship variable. */
    record Property(Var entity, String key) implements Term {}

    record Apply(Operator operator, List<Term> arguments) implements Term {}

    /** {@code then} if the condition is true, else {@code otherwise}. The other one is not evaluated. */
    record Conditional(Term condition, Term then, Term otherwise) implements Term {}

    record ListOf(List<Term> elements) implements Term {}

    /** A path: one more node than relationships. */
    record PathOf(List<Var> nodes, List<Var> relationships) implements Term {}

    /** The list of {@code result} for each element of {@code list} that passes {@code filter}; null for null. */
    record Each(Var element, Term list, Term filter, Term result) implements Term {}

    /** Cypher's {@code reduce}; null for a null list. */
    record Reduce(Var accumulator, Term initial, Var element, Term list, Term step) implements Term {}

    /** True or false, as the formula is. */
    record Holds(Formula formula) implements Term {}

    /** The number of tuples of the variables that satisfy the body. */
    record Count(List<Var> variables, Formula body) implements Term {}
}
