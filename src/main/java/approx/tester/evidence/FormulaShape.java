package approx.tester.evidence;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Population;
import approx.logic.Skeleton;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the certificates need to know of a formula's syntax. */
public final class FormulaShape {
    private FormulaShape() {}

    /** The labels that every leader has. */
    static List<String> leaderLabels(Population population) {
        List<String> labels = new ArrayList<>();
        for (Formula required : required(population.body())) {
            if (required instanceof Formula.HasLabel label && label.node().equals(population.leader())) {
                labels.add(label.label());
            }
        }
        return labels;
    }

    /** The conjuncts of a formula, and those of the existential quantifiers among them. */
    public static List<Formula> required(Formula formula) {
        List<Formula> required = new ArrayList<>();
        for (Formula conjunct : Formulas.conjuncts(formula)) {
            required.addAll(conjunct instanceof Formula.AtLeast some ? required(some.body()) : List.of(conjunct));
        }
        return required;
    }

    public static List<Global> innerAtoms(Population population) {
        return FormulaTraversal.find(population.body(), Global.class);
    }

    public static List<Term> terms(Formula formula) {
        List<Term> terms = new ArrayList<>();
        FormulaTraversal.walk(formula, part -> {}, terms::add);
        return terms;
    }

    /** Whether the formula is a test without a subquery, which reads only the entities that it names. */
    public static boolean isPlainTest(Formula formula) {
        return formula instanceof Formula.Test
                && terms(formula).stream().noneMatch(it -> it instanceof Term.Holds || it instanceof Term.Count);
    }

    /** Whether a copy of a node is as good as the node: no term takes an entity whole, and so perhaps its id. */
    public static boolean holdsForCopies(Formula formula) {
        return terms(formula).stream()
                .noneMatch(it -> it instanceof Term.PathOf
                        || (it instanceof Term.Variable whole
                                && whole.variable().kind() != Var.Kind.VALUE));
    }

    /** The labels and property keys that some atoms can see. */
    public record Vocabulary(Set<String> labels, Set<String> keys) {
        public int size() {
            return labels.size() + keys.size();
        }

        public boolean isDisjointFrom(Vocabulary other) {
            return Collections.disjoint(labels, other.labels) && Collections.disjoint(keys, other.keys);
        }
    }

    /** Whether it looks at one node's labels and properties, and at nothing else. */
    public static boolean isUnary(Population population) {
        return population.variables().size() == 1
                && holdsForCopies(population.body())
                && FormulaTraversal.find(population.body(), Formula.class).stream()
                        .allMatch(part -> part instanceof Formula.HasLabel
                                || !Skeleton.operands(part).isEmpty()
                                || isPlainTest(part));
    }

    public static Vocabulary vocabulary(List<Global> atoms, Graph graph) {
        Set<String> labels = new HashSet<>();
        Set<String> keys = new HashSet<>();
        for (Global atom : atoms) {
            Formula body = atom.population().body();
            FormulaTraversal.find(body, Formula.HasLabel.class).forEach(it -> labels.add(it.label()));
            for (Formula.Sphere sphere : FormulaTraversal.find(body, Formula.Sphere.class)) {
                List<String> seen = sphere.type().view().labels();
                labels.addAll(seen == null ? graph.tokenNames(TokenKind.LABEL) : seen);
            }
            for (Term term : terms(body)) {
                if (term instanceof Term.Property property) {
                    keys.add(property.key());
                }
            }
        }
        return new Vocabulary(labels, keys);
    }
}
