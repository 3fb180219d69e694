package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.value.Comparison;
import approx.value.Logic;
import java.util.ArrayList;
import java.util.List;
import org.neo4j.values.storable.Values;

/**
 * A condition in Cypher's three-valued logic. A two-valued formula says when it is true, and another when it is false;
 * where neither holds it is null.
 */
sealed interface TernaryCondition {
    Formula when(boolean value);

    /** The condition as a value. Like Cypher, it computes no operand behind one that settles the result. */
    Term term(Translation translation);

    static TernaryCondition of(Formula formula) {
        return new Atom(Terms.holds(formula));
    }

    static TernaryCondition all(List<TernaryCondition> operands) {
        return operands.size() == 1 ? operands.get(0) : new All(List.copyOf(operands));
    }

    static TernaryCondition any(List<TernaryCondition> operands) {
        return all(operands.stream().map(TernaryCondition::negated).toList()).negated();
    }

    default TernaryCondition negated() {
        return this instanceof Not not ? not.operand() : new Not(this);
    }

    /** @param value a term that is true, false or null */
    record Atom(Term value) implements TernaryCondition {
        @Override
        public Formula when(boolean wanted) {
            if (value instanceof Term.Constant constant) {
                return Formulas.of(Values.booleanValue(wanted).equals(constant.value()));
            }
            if (value instanceof Term.Holds holds) {
                return wanted ? holds.formula() : Formulas.not(holds.formula());
            }
            return new Formula.Test(wanted ? value : opposite());
        }

        /** The order has no opposites among its comparisons: NaN is neither less than a number nor at least it. */
        private Term opposite() {
            if (value instanceof Term.Apply call && call.operator() == Comparison.EQUAL) {
                return new Term.Apply(Comparison.NOT_EQUAL, call.arguments());
            }
            if (value instanceof Term.Apply call && call.operator() == Comparison.NOT_EQUAL) {
                return new Term.Apply(Comparison.EQUAL, call.arguments());
            }
            return new Term.Apply(Logic.NOT, List.of(value));
        }

        @Override
        public Term term(Translation translation) {
            return value;
        }
    }

    record Not(TernaryCondition operand) implements TernaryCondition {
        @Override
        public Formula when(boolean value) {
            return operand.when(!value);
        }

        @Override
        public Term term(Translation translation) {
            Term term = operand.term(translation);
            return term instanceof Term.Holds holds
                    ? Terms.holds(Formulas.not(holds.formula()))
                    : translation.apply(Logic.NOT, term);
        }
    }

    record All(List<TernaryCondition> operands) implements TernaryCondition {
        @Override
        public Formula when(boolean value) {
            List<Formula> parts = new ArrayList<>();
            for (TernaryCondition operand : operands) {
                parts.add(operand.when(value));
            }
            return value ? Formulas.and(parts) : Formulas.or(parts);
        }

        @Override
        public Term term(Translation translation) {
            List<Term> terms = new ArrayList<>();
            for (TernaryCondition operand : operands) {
                terms.add(operand.term(translation));
            }
            if (terms.stream().allMatch(Term.Holds.class::isInstance)) {
                return Terms.holds(Formulas.and(
                        terms.stream().map(term -> new Atom(term).when(true)).toList()));
            }
            return Terms.balanced(terms, (left, right) -> and(left, right, translation));
        }

        static Term and(Term left, Term right, Translation translation) {
            return Terms.let(
                    left,
                    first -> Terms.conditional(
                            translation.apply(Logic.NOT, first),
                            Terms.FALSE,
                            translation.apply(Logic.AND, first, right)),
                    translation);
        }
    }
}
