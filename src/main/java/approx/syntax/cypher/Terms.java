package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.value.Logic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Builds terms, and tells their shapes apart. */
final class Terms {
    static final Term NULL = new Term.Constant(Values.NO_VALUE);
    static final Term TRUE = new Term.Constant(Values.TRUE);
    static final Term FALSE = new Term.Constant(Values.FALSE);
    static final Term EMPTY_LIST = new Term.Constant(VirtualValues.EMPTY_LIST);

    private static final Term ONE_TURN = new Term.Constant(VirtualValues.list(Values.TRUE));

    private Terms() {}

    static Term of(long number) {
        return new Term.Constant(Values.longValue(number));
    }

    /**
     * In UTF-8, as Neo4j holds a literal. Only such strings compare by code points, others by UTF-16 units.
     * {@code Values.utf8Value} would say so, but its return type differs between releases.
     */
    static Term of(String text) {
        return new Term.Constant(Values.of(text));
    }

    static Term holds(Formula formula) {
        if (formula instanceof Formula.Constant constant) {
            return constant.value() ? TRUE : FALSE;
        }
        return new Term.Holds(formula);
    }

    static Term list(List<Term> elements) {
        return constants(elements)
                .<Term>map(values -> new Term.Constant(VirtualValues.list(values)))
                .orElseGet(() -> new Term.ListOf(List.copyOf(elements)));
    }

    static Term variables(List<Var> variables) {
        return new Term.ListOf(variables.stream().<Term>map(Term.Variable::new).toList());
    }

    static Term conditional(Term condition, Term then, Term otherwise) {
        if (condition instanceof Term.Constant) {
            return condition.equals(TRUE) ? then : otherwise;
        }
        return new Term.Conditional(condition, then, otherwise);
    }

    /** Lets a body use a value several times while it is written, and computed, once. */
    static Term let(Term value, UnaryOperator<Term> body, Translation translation) {
        if (value instanceof Term.Constant || value instanceof Term.Variable || value instanceof Term.Property) {
            return body.apply(value);
        }
        Var name = translation.freshVariable("value", Var.Kind.VALUE);
        Var unused = translation.freshVariable("once", Var.Kind.VALUE);
        return new Term.Reduce(name, value, unused, ONE_TURN, body.apply(new Term.Variable(name)));
    }

    /** The first of the terms that is not null. Those behind it are not computed. */
    static Term coalesce(List<Term> terms, Translation translation) {
        return balanced(
                terms,
                (left, right) -> let(
                        left,
                        value -> conditional(translation.apply(Logic.IS_NOT_NULL, value), value, right),
                        translation));
    }

    /** Joins terms with an associative operation, in a tree whose depth is logarithmic. */
    static Term balanced(List<Term> terms, BinaryOperator<Term> join) {
        if (terms.size() == 1) {
            return terms.get(0);
        }
        int half = terms.size() / 2;
        return join.apply(balanced(terms.subList(0, half), join), balanced(terms.subList(half, terms.size()), join));
    }

    /** The values of the terms, if all are constants. */
    static Optional<AnyValue[]> constants(List<Term> terms) {
        AnyValue[] values = new AnyValue[terms.size()];
        for (int i = 0; i < values.length; i++) {
            if (!(terms.get(i) instanceof Term.Constant constant)) {
                return Optional.empty();
            }
            values[i] = constant.value();
        }
        return Optional.of(values);
    }

    static Optional<String> text(Term term) {
        return term instanceof Term.Constant constant && constant.value() instanceof TextValue text
                ? Optional.of(text.stringValue())
                : Optional.empty();
    }

    /** The node or relationship variable that the term is. */
    static Optional<Var> entity(Term term) {
        return term instanceof Term.Variable variable && variable.variable().kind() != Var.Kind.VALUE
                ? Optional.of(variable.variable())
                : Optional.empty();
    }

    /** The elements of a list that is written out of node and relationship variables, such as {@code nodes(p)}. */
    static Optional<List<Term>> entityList(Term term) {
        return term instanceof Term.ListOf list
                        && list.elements().stream()
                                .allMatch(element -> entity(element).isPresent())
                ? Optional.of(list.elements())
                : Optional.empty();
    }

    /** The variables that a node, a relationship, a path or a list of entities consists of; empty for other terms. */
    static Optional<List<Var>> entities(Term term) {
        if (term instanceof Term.PathOf path) {
            List<Var> all = new ArrayList<>(path.nodes());
            all.addAll(path.relationships());
            return Optional.of(all);
        }
        return entityList(term)
                .map(elements -> elements.stream()
                        .flatMap(element -> entity(element).stream())
                        .toList())
                .or(() -> entity(term).map(List::of));
    }
}
