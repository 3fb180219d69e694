package approx.logic;

import java.util.List;

/** Puts one free variable in the place of another, which no quantifier of the formula binds. */
public record Substitution(Var replaced, Var replacement) {
    public Formula apply(Formula formula) {
        if (formula instanceof Formula.HasLabel label) {
            return new Formula.HasLabel(apply(label.node()), label.label());
        }
        if (formula instanceof Formula.Edge edge) {
            return new Formula.Edge(
                    apply(edge.relationship()), apply(edge.from()), apply(edge.to()), edge.types(), edge.directed());
        }
        if (formula instanceof Formula.Adjacent link) {
            return new Formula.Adjacent(apply(link.from()), apply(link.to()), link.types(), link.directed());
        }
        if (formula instanceof Formula.Same same) {
            return Formulas.same(apply(same.left()), apply(same.right()));
        }
        if (formula instanceof Formula.Within within) {
            return new Formula.Within(apply(within.from()), apply(within.to()), within.distance(), within.types());
        }
        if (formula instanceof Formula.Sphere sphere) {
            return new Formula.Sphere(sphere.type(), variables(sphere.centres()));
        }
        if (formula instanceof Formula.Global global) {
            List<Var> anchors = variables(global.anchors()).stream().distinct().toList();
            return new Formula.Global(global.population(), global.count(), anchors, global.radius());
        }
        if (formula instanceof Formula.Test test) {
            return new Formula.Test(apply(test.term()));
        }
        return Formulas.mapOperands(formula, this::apply);
    }

    public Term apply(Term term) {
        if (term instanceof Term.Variable variable) {
            return new Term.Variable(apply(variable.variable()));
        }
        if (term instanceof Term.Property property) {
            return new Term.Property(apply(property.entity()), property.key());
        }
        if (term instanceof Term.Apply call) {
            return new Term.Apply(call.operator(), terms(call.arguments()));
        }
        if (term instanceof Term.Conditional choice) {
            return new Term.Conditional(apply(choice.condition()), apply(choice.then()), apply(choice.otherwise()));
        }
        if (term instanceof Term.ListOf list) {
            return new Term.ListOf(terms(list.elements()));
        }
        if (term instanceof Term.PathOf path) {
            return new Term.PathOf(variables(path.nodes()), variables(path.relationships()));
        }
        if (term instanceof Term.Each each) {
            return new Term.Each(each.element(), apply(each.list()), apply(each.filter()), apply(each.result()));
        }
        if (term instanceof Term.Reduce fold) {
            return new Term.Reduce(
                    fold.accumulator(), apply(fold.initial()), fold.element(), apply(fold.list()), apply(fold.step()));
        }
        if (term instanceof Term.Holds holds) {
            return new Term.Holds(apply(holds.formula()));
        }
        return term instanceof Term.Count count ? new Term.Count(count.variables(), apply(count.body())) : term;
    }

    private Var apply(Var variable) {
        return variable.equals(replaced) ? replacement : variable;
    }

    private List<Var> variables(List<Var> variables) {
        return variables.stream().map(this::apply).toList();
    }

    private List<Term> terms(List<Term> terms) {
        return terms.stream().map(this::apply).toList();
    }
}
