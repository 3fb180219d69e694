package approx.support;

import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Evaluates claims by trying every assignment, on a snapshot of a small graph, with none of the plugin's logic. */
public final class BruteForce {
    private record Question(Claim atom, List<Long> nodes) {}

    private final PlainGraph graph;
    private final Map<Question, Boolean> costlyAtoms = new HashMap<>();
    private final Map<Integer, List<List<Long>>> tuplesByLength = new HashMap<>();

    /** Names and values of the variables in scope, innermost last. */
    private final List<String> names = new ArrayList<>();

    private final List<Long> values = new ArrayList<>();

    public BruteForce(Graph graph) {
        this.graph = PlainGraph.of(graph);
    }

    /** Node ids in the order of the head. A sentence that holds has one empty answer. */
    public Set<List<Long>> answers(RandomFormula formula) {
        Set<List<Long>> answers = new LinkedHashSet<>(tuples(formula.head().size()));
        answers.removeIf(tuple -> !holds(formula, tuple));
        return answers;
    }

    public boolean holds(RandomFormula formula, List<Long> tuple) {
        return holdsWith(formula.head(), tuple, formula.body());
    }

    /** All tuples of nodes of one length. */
    public List<List<Long>> tuples(int length) {
        List<List<Long>> tuples = tuplesByLength.get(length);
        if (tuples == null) {
            tuples = length == 0 ? List.of(List.of()) : extended(tuples(length - 1));
            tuplesByLength.put(length, tuples);
        }
        return tuples;
    }

    private List<List<Long>> extended(List<List<Long>> shorter) {
        List<List<Long>> tuples = new ArrayList<>();
        for (List<Long> start : shorter) {
            for (long id : graph.ids()) {
                List<Long> tuple = new ArrayList<>(start);
                tuple.add(id);
                tuples.add(List.copyOf(tuple));
            }
        }
        return List.copyOf(tuples);
    }

    private boolean holdsWith(List<String> variables, List<Long> tuple, Claim claim) {
        int outer = names.size();
        names.addAll(variables);
        values.addAll(tuple);
        boolean holds = evaluate(claim);
        names.subList(outer, names.size()).clear();
        values.subList(outer, values.size()).clear();
        return holds;
    }

    private boolean evaluate(Claim claim) {
        if (claim instanceof Claim.Negation negation) {
            return !evaluate(negation.operand());
        }
        if (claim instanceof Claim.Binary binary) {
            boolean left = evaluate(binary.left());
            return switch (binary.connective()) {
                case AND -> left && evaluate(binary.right());
                case OR -> left || evaluate(binary.right());
                case IMPLIES -> !left || evaluate(binary.right());
                case IFF -> left == evaluate(binary.right());
            };
        }
        if (claim instanceof Claim.ForAll all) {
            return tuples(all.variables().size()).stream()
                    .allMatch(tuple -> holdsWith(all.variables(), tuple, all.body()));
        }
        if (claim instanceof Claim.Counted counted) {
            long count = tuples(counted.variables().size()).stream()
                    .filter(tuple -> holdsWith(counted.variables(), tuple, counted.body()))
                    .limit(counted.bound() + 1)
                    .count();
            return related(Long.compare(count, counted.bound()), counted.relation());
        }
        return atom(claim);
    }

    private boolean atom(Claim claim) {
        if (claim instanceof Claim.Label label) {
            return graph.node(id(label.node())).labels().contains(label.label());
        }
        if (claim instanceof Claim.Typed typed) {
            return graph.links().contains(new PlainGraph.Link(id(typed.from()), typed.type(), id(typed.to())));
        }
        if (claim instanceof Claim.AnyEdge edge) {
            return leads(id(edge.from()), id(edge.to())) || leads(id(edge.to()), id(edge.from()));
        }
        if (claim instanceof Claim.Equal equal) {
            return (id(equal.left()) == id(equal.right())) == equal.equal();
        }
        if (claim instanceof Claim.Distance far) {
            return remembered(far, List.of(id(far.from()), id(far.to())), () -> distanceFits(far));
        }
        if (claim instanceof Claim.Sphere sphere) {
            List<Long> centres = sphere.centres().stream().map(this::id).toList();
            return remembered(
                    sphere,
                    centres,
                    () -> graph.ball(centres, sphere.radius(), sphere.view()).isIsomorphicTo(sphere.example()));
        }
        if (claim instanceof Claim.ValueTest test) {
            return compare(property(test.node(), test.key()), test.relation(), test.value());
        }
        if (claim instanceof Claim.ValueJoin join) {
            return compare(
                    property(join.node(), join.key()), join.relation(), property(join.otherNode(), join.otherKey()));
        }
        return ((Claim.Truth) claim).value();
    }

    private boolean remembered(Claim atom, List<Long> nodes, BooleanSupplier truth) {
        return costlyAtoms.computeIfAbsent(new Question(atom, nodes), question -> truth.getAsBoolean());
    }

    private boolean leads(long source, long target) {
        return graph.links().stream().anyMatch(link -> link.source() == source && link.target() == target);
    }

    private boolean distanceFits(Claim.Distance far) {
        int distance = 0;
        while (distance <= far.bound()
                && !graph.near(List.of(id(far.from())), distance, List.of()).contains(id(far.to()))) {
            distance++;
        }
        return related(Long.compare(distance, far.bound()), far.relation());
    }

    /** A missing value stands in no relation; a number and a string only differ. */
    private static boolean compare(@Nullable Object left, String relation, @Nullable Object right) {
        if (left instanceof Number first && right instanceof Number second) {
            return related(Double.compare(first.doubleValue(), second.doubleValue()), relation);
        }
        if (left instanceof String first && right instanceof String second) {
            return related(first.compareTo(second), relation);
        }
        return left != null && right != null && relation.equals("<>");
    }

    /** Each relation is spelt with the signs that it allows. */
    private static boolean related(int order, String relation) {
        return relation.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    }

    private @Nullable Object property(String variable, String key) {
        return graph.node(id(variable)).properties().get(key);
    }

    private long id(String variable) {
        return values.get(names.lastIndexOf(variable));
    }
}
