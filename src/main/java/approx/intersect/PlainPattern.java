package approx.intersect;

import approx.candidate.Part;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A connected part that says nothing of its relationships but their ends, their types and that they differ. Its rows
 * follow from the nodes alone, so a count need not bind any relationship. A node is named by its position.
 *
 * @param conditions for each node, what concerns it alone
 * @param differing for each node, those that it must not equal
 * @param rest the other conditions, on several nodes
 */
record PlainPattern(
        Part part, List<Var> nodes, List<Link> links, List<Formula> conditions, List<BitSet> differing, Formula rest) {
    /**
     * One relationship of the pattern.
     *
     * @param clause those of one clause must differ from each other
     */
    record Link(int from, int to, Selection selection, int clause) {
        boolean touches(int node) {
            return from == node || to == node;
        }

        int other(int node) {
            return from == node ? to : from;
        }

        /** The relationships that can take its place, as seen from one of its ends. */
        Selection at(int node) {
            return from == node ? selection : selection.reverse();
        }
    }

    static Optional<PlainPattern> of(Graph graph, Part part) {
        List<Var> nodes = part.variables().stream().filter(Var::isNode).toList();
        List<Formula.Edge> edges = new ArrayList<>();
        List<Formula.Same> unequal = new ArrayList<>();
        Map<Var, List<Formula>> own = new HashMap<>();
        List<Formula> rest = new ArrayList<>();
        for (Formula conjunct : Formulas.conjuncts(part.body())) {
            if (conjunct instanceof Formula.Edge edge && !edge.from().equals(edge.to())) {
                edges.add(edge);
            } else if (conjunct instanceof Formula.Not not && not.operand() instanceof Formula.Same same) {
                unequal.add(same);
            } else {
                NavigableSet<Var> free = FormulaTraversal.free(conjunct);
                if (!nodes.containsAll(free)) {
                    return Optional.empty();
                }
                (free.size() == 1 ? own.computeIfAbsent(free.first(), node -> new ArrayList<>()) : rest).add(conjunct);
            }
        }
        List<Var> relationships =
                edges.stream().map(Formula.Edge::relationship).distinct().toList();
        if (relationships.size() != edges.size()
                || nodes.size() + edges.size() != part.variables().size()) {
            return Optional.empty();
        }
        return links(graph, nodes, edges, differing(relationships, unequal))
                .map(links -> new PlainPattern(
                        part,
                        nodes,
                        links,
                        nodes.stream()
                                .map(node -> Formulas.and(own.getOrDefault(node, List.of())))
                                .toList(),
                        differing(nodes, unequal),
                        Formulas.and(rest)))
                .filter(PlainPattern::isConnected);
    }

    private static List<BitSet> differing(List<Var> variables, List<Formula.Same> unequal) {
        Map<Var, Integer> positions = new HashMap<>();
        variables.forEach(variable -> positions.put(variable, positions.size()));
        List<BitSet> differing =
                variables.stream().map(variable -> new BitSet()).toList();
        for (Formula.Same same : unequal) {
            Integer left = positions.get(same.left());
            Integer right = positions.get(same.right());
            if (left != null && right != null) {
                differing.get(left).set(right);
                differing.get(right).set(left);
            }
        }
        return differing;
    }

    /** Empty unless the relationships that must differ form clauses, in which any two differ or have other types. */
    private static Optional<List<Link>> links(
            Graph graph, List<Var> nodes, List<Formula.Edge> edges, List<BitSet> differing) {
        int[] clauses = IntStream.range(0, edges.size()).toArray();
        for (int edge = 0; edge < clauses.length; edge++) {
            for (int other : differing.get(edge).stream().toArray()) {
                int kept = clauses[edge];
                int merged = clauses[other];
                if (kept != merged) {
                    Arrays.setAll(clauses, index -> clauses[index] == merged ? kept : clauses[index]);
                }
            }
        }
        List<Link> links = new ArrayList<>();
        for (Formula.Edge edge : edges) {
            int index = links.size();
            for (int other = 0; other < index; other++) {
                if (clauses[other] == clauses[index]
                        && !differing.get(index).get(other)
                        && shareAType(edge, edges.get(other))) {
                    return Optional.empty();
                }
            }
            Selection selection =
                    Selection.of(graph, edge.types(), edge.directed() ? Direction.OUTGOING : Direction.BOTH);
            links.add(new Link(nodes.indexOf(edge.from()), nodes.indexOf(edge.to()), selection, clauses[index]));
        }
        return Optional.of(links);
    }

    private static boolean shareAType(Formula.Edge first, Formula.Edge second) {
        return first.types().isEmpty()
                || second.types().isEmpty()
                || !Collections.disjoint(first.types(), second.types());
    }

    private boolean isConnected() {
        BitSet reached = new BitSet();
        reached.set(0);
        for (int round = 1; round < nodes.size(); round++) {
            for (Link link : links) {
                if (reached.get(link.from()) || reached.get(link.to())) {
                    reached.set(link.from());
                    reached.set(link.to());
                }
            }
        }
        return reached.cardinality() == nodes.size();
    }

    boolean hasCycle() {
        return links.size() >= nodes.size();
    }

    boolean hasRest() {
        return !rest.equals(Formula.TRUE);
    }

    /** The types of its relationships; none for all. */
    Set<String> types() {
        List<List<String>> types = Formulas.conjuncts(part.body()).stream()
                .flatMap(conjunct -> conjunct instanceof Formula.Edge edge ? Stream.of(edge.types()) : Stream.empty())
                .toList();
        return types.contains(List.of())
                ? Set.of()
                : types.stream().flatMap(List::stream).collect(Collectors.toSet());
    }
}
