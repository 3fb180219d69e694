package approx.tester.evidence;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Locality;
import approx.logic.Population;
import approx.logic.Printer;
import approx.logic.Substitution;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The node variables that take part in a population's members. A member can be found from any of them, so that a
 * verdict does not depend on which one the query names first.
 */
public final class Participants {
    /** Stands for a variable that is moved out of a subquery. No query has this id. */
    private static final int FREE_ID = -1;

    private Participants() {}

    /**
     * For each participant but the leader, a population that it leads, with the original's variables behind it. Where
     * one member decides the atom, the variables of the subqueries that a member needs take part too.
     */
    public static List<Population> others(Global atom) {
        Population population = atom.population();
        List<Population> others = new ArrayList<>();
        population.variables().stream()
                .skip(1)
                .filter(Var::isNode)
                .forEach(variable -> others.add(ledBy(variable, population)));
        if (atom.count() == 1) {
            for (Population inner : fromSubqueries(population.body())) {
                others.add(new Population(concat(inner.variables(), population.variables()), inner.body()));
            }
        }
        return others;
    }

    /** For each node variable of a required subquery, the body with that variable set free. */
    private static List<Population> fromSubqueries(Formula body) {
        List<Population> freed = new ArrayList<>();
        List<Formula> conjuncts = Formulas.conjuncts(body);
        for (Formula conjunct : conjuncts) {
            if (!(conjunct instanceof Formula.AtLeast some) || some.count() > 1) {
                continue;
            }
            Formula rest = Formulas.and(
                    conjuncts.stream().filter(it -> !it.equals(conjunct)).toList());
            for (Var variable : some.variables().stream().filter(Var::isNode).toList()) {
                Var free = Var.node(FREE_ID, variable.name());
                List<Var> bound = some.variables().stream()
                        .filter(it -> !it.equals(variable))
                        .toList();
                Formula inside = Formulas.exists(bound, new Substitution(variable, free).apply(some.body()));
                freed.add(new Population(List.of(free), Formulas.and(rest, inside)));
            }
            for (Population deeper : fromSubqueries(some.body())) {
                freed.add(new Population(
                        deeper.variables(), Formulas.and(rest, Formulas.exists(some.variables(), deeper.body()))));
            }
        }
        return freed;
    }

    /**
     * The same sentence, led by the variable with the rarest label, then the most central one. Nothing in the choice
     * depends on the order or the names in the text.
     */
    public static Global withCanonicalLeader(Global atom, Graph graph) {
        Population population = atom.population();
        if (!atom.anchors().isEmpty() || !Locality.isLocal(population)) {
            return atom;
        }
        Population best = population.variables().stream()
                .filter(Var::isNode)
                .map(variable -> ledBy(variable, population))
                .filter(Locality::isLocal)
                .min(Comparator.comparingLong((Population it) -> rarestLabel(it, graph))
                        .thenComparingInt(Locality::radius)
                        .thenComparing(Participants::role))
                .orElse(population);
        return new Global(best, atom.count(), List.of(), 0);
    }

    /** The radius around any of its nodes that decides a member, inner atoms included. */
    public static int radius(Population population) {
        Stream<Integer> own = population.variables().stream()
                .filter(Var::isNode)
                .map(variable -> Locality.radius(ledBy(variable, population)));
        Stream<Integer> inner = FormulaShape.innerAtoms(population).stream().map(it -> radius(it.population()));
        return Stream.concat(own, inner).reduce(0, Math::max);
    }

    private static long rarestLabel(Population population, Graph graph) {
        return FormulaShape.leaderLabels(population).stream()
                .mapToInt(label -> graph.token(TokenKind.LABEL, label))
                .mapToLong(label -> label == Graph.NO_TOKEN ? 0 : graph.nodeCount(label))
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** What the body says of the leader, with all names left out. */
    private static String role(Population population) {
        List<String> said = new ArrayList<>();
        for (Formula conjunct : Formulas.conjuncts(population.body())) {
            if (!(conjunct instanceof Formula.AtLeast)
                    && FormulaTraversal.free(conjunct).contains(population.leader())) {
                Formula anonymous = conjunct;
                for (Var variable : FormulaTraversal.free(conjunct)) {
                    String name = variable.equals(population.leader()) ? "#" : "_";
                    anonymous =
                            new Substitution(variable, new Var(variable.id(), name, variable.kind())).apply(anonymous);
                }
                said.add(Printer.print(anonymous));
            }
        }
        said.sort(null);
        return said.toString();
    }

    private static Population ledBy(Var leader, Population population) {
        List<Var> followers =
                population.variables().stream().filter(it -> !it.equals(leader)).toList();
        return new Population(concat(List.of(leader), followers), population.body());
    }

    private static List<Var> concat(List<Var> first, List<Var> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
