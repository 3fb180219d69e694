package approx.logic;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What one formula or term is made of, and the walks that need no more than that. */
public final class FormulaTraversal {
    private final List<Var> uses;
    private final List<Var> binds;
    private final List<Formula> formulas;
    private final List<Term> terms;

    private FormulaTraversal(List<Var> uses, List<Var> binds, List<Formula> formulas, List<Term> terms) {
        this.uses = uses;
        this.binds = binds;
        this.formulas = formulas;
        this.terms = terms;
    }

    /** The free variables, in the order of the query's text. */
    public static NavigableSet<Var> free(Formula formula) {
        return of(formula).free();
    }

    public static NavigableSet<Var> free(Term term) {
        return of(term).free();
    }

    private NavigableSet<Var> free() {
        NavigableSet<Var> free = new TreeSet<>(uses);
        formulas.forEach(formula -> free.addAll(free(formula)));
        terms.forEach(term -> free.addAll(free(term)));
        binds.forEach(free::remove);
        return free;
    }

    /** Visits the formula and every formula and term in it, parents first. A population's body is not entered. */
    public static void walk(Formula formula, Consumer<Formula> onFormula, Consumer<Term> onTerm) {
        onFormula.accept(formula);
        of(formula).walkParts(onFormula, onTerm);
    }

    public static void walk(Term term, Consumer<Formula> onFormula, Consumer<Term> onTerm) {
        onTerm.accept(term);
        of(term).walkParts(onFormula, onTerm);
    }

    private void walkParts(Consumer<Formula> onFormula, Consumer<Term> onTerm) {
        formulas.forEach(formula -> walk(formula, onFormula, onTerm));
        terms.forEach(term -> walk(term, onFormula, onTerm));
    }

    public static boolean hasSubquery(Term term) {
        return term instanceof Term.Count
                || term instanceof Term.Holds
                || operands(term).stream().anyMatch(FormulaTraversal::hasSubquery);
    }

    /** The terms that a term is directly made of. */
    public static List<Term> operands(Term term) {
        return of(term).terms;
    }

    /** The subformulas of one kind, in the order of {@link #walk}. */
    public static <F extends Formula> List<F> find(Formula formula, Class<F> kind) {
        List<F> found = new ArrayList<>();
        walk(
                formula,
                part -> {
                    if (kind.isInstance(part)) {
                        found.add(kind.cast(part));
                    }
                },
                term -> {});
        return found;
    }

    private static FormulaTraversal of(Formula formula) {
        if (formula instanceof Formula.Not not) {
            return over(List.of(), List.of(not.operand()));
        }
        if (formula instanceof Formula.And and) {
            return over(List.of(), and.operands());
        }
        if (formula instanceof Formula.Or or) {
            return over(List.of(), or.operands());
        }
        if (formula instanceof Formula.AtLeast atLeast) {
            return over(atLeast.variables(), List.of(atLeast.body()));
        }
        if (formula instanceof Formula.Test test) {
            return overTerms(List.of(), List.of(test.term()));
        }
        return leaf(arguments(formula));
    }

    private static List<Var> arguments(Formula atom) {
        if (atom instanceof Formula.HasLabel label) {
            return List.of(label.node());
        }
        if (atom instanceof Formula.Edge edge) {
            return List.of(edge.relationship(), edge.from(), edge.to());
        }
        if (atom instanceof Formula.Adjacent adjacent) {
            return List.of(adjacent.from(), adjacent.to());
        }
        if (atom instanceof Formula.Same same) {
            return List.of(same.left(), same.right());
        }
        if (atom instanceof Formula.Within within) {
            return List.of(within.from(), within.to());
        }
        if (atom instanceof Formula.Sphere sphere) {
            return sphere.centres();
        }
        return atom instanceof Formula.Global global ? global.anchors() : List.of();
    }

    private static FormulaTraversal of(Term term) {
        if (term instanceof Term.Variable variable) {
            return leaf(List.of(variable.variable()));
        }
        if (term instanceof Term.Property property) {
            return leaf(List.of(property.entity()));
        }
        if (term instanceof Term.PathOf path) {
            return leaf(Stream.concat(path.nodes().stream(), path.relationships().stream())
                    .toList());
        }
        if (term instanceof Term.Apply apply) {
            return overTerms(List.of(), apply.arguments());
        }
        if (term instanceof Term.Conditional choice) {
            return overTerms(List.of(), List.of(choice.condition(), choice.then(), choice.otherwise()));
        }
        if (term instanceof Term.ListOf list) {
            return overTerms(List.of(), list.elements());
        }
        if (term instanceof Term.Each each) {
            return overTerms(List.of(each.element()), List.of(each.list(), each.filter(), each.result()));
        }
        if (term instanceof Term.Reduce reduce) {
            return overTerms(
                    List.of(reduce.accumulator(), reduce.element()),
                    List.of(reduce.initial(), reduce.list(), reduce.step()));
        }
        if (term instanceof Term.Holds holds) {
            return over(List.of(), List.of(holds.formula()));
        }
        return term instanceof Term.Count count ? over(count.variables(), List.of(count.body())) : leaf(List.of());
    }

    private static FormulaTraversal leaf(List<Var> uses) {
        return new FormulaTraversal(uses, List.of(), List.of(), List.of());
    }

    private static FormulaTraversal over(List<Var> binds, List<Formula> formulas) {
        return new FormulaTraversal(List.of(), binds, formulas, List.of());
    }

    private static FormulaTraversal overTerms(List<Var> binds, List<Term> terms) {
        return new FormulaTraversal(List.of(), binds, List.of(), terms);
    }
}
