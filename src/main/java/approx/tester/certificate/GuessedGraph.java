package approx.tester.certificate;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.tester.evidence.FormulaShape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** A small graph that grows by guesses at what would make a formula true. It promises nothing: the caller checks. */
final class GuessedGraph {
    private static final int MOST_NODES = 200;
    private static final int MOST_STEPS = 2_000;
    private static final String ANY_TYPE = "LINK";

    private final MemoryGraph graph;
    private final SplittableRandom random;
    private final boolean reusesNodes;
    private int steps;

    /** Without {@code reusesNodes}, each variable gets a node of its own. */
    GuessedGraph(Guard guard, SplittableRandom random, boolean reusesNodes) {
        this.graph = new MemoryGraph(guard);
        this.random = random;
        this.reusesNodes = reusesNodes;
    }

    MemoryGraph graph() {
        return graph;
    }

    boolean isFull() {
        return graph.nodeIdBound() > MOST_NODES || steps > MOST_STEPS;
    }

    /** Variables get their values as the atoms call for them. */
    void drawSome(long count, List<Var> variables, Formula body, Map<Var, Long> outside) {
        for (long copy = 0; copy < count && !isFull(); copy++) {
            Map<Var, Long> values = new HashMap<>(outside);
            draw(body, values);
            variables.stream().filter(Var::isNode).forEach(variable -> node(variable, values));
            values.keySet().removeAll(variables);
            outside.putAll(values);
        }
    }

    void draw(Formula formula, Map<Var, Long> values) {
        steps++;
        if (formula instanceof Formula.And and) {
            and.operands().stream()
                    .sorted(Comparator.comparingInt(GuessedGraph::turn))
                    .forEach(operand -> draw(operand, values));
        } else if (formula instanceof Formula.Or or) {
            draw(pick(or.operands()), values);
        } else if (formula instanceof Formula.AtLeast some) {
            drawSome(some.count(), some.variables(), some.body(), values);
        } else if (formula instanceof Formula.Not not) {
            drawNegation(not.operand(), values);
        } else {
            drawAtom(formula, values);
        }
    }

    /** A sphere brings its own nodes, and a test needs the relationships that it reads. */
    private static int turn(Formula formula) {
        if (FormulaShape.required(formula).stream().anyMatch(Formula.Sphere.class::isInstance)) {
            return 0;
        }
        return formula instanceof Formula.Same ? 1 : formula instanceof Formula.Edge ? 2 : 3;
    }

    private void drawNegation(Formula atom, Map<Var, Long> values) {
        if (atom instanceof Formula.HasLabel label) {
            graph.setLabel(node(label.node(), values), label.label(), false);
        } else if (atom instanceof Formula.Test && random.nextBoolean()) {
            guessProperties(atom, values);
        }
    }

    private void drawAtom(Formula atom, Map<Var, Long> values) {
        if (atom instanceof Formula.HasLabel label) {
            graph.setLabel(node(label.node(), values), label.label(), true);
        } else if (atom instanceof Formula.Edge edge) {
            values.put(edge.relationship(), link(edge.from(), edge.types(), edge.to(), values));
        } else if (atom instanceof Formula.Adjacent adjacent) {
            link(adjacent.from(), adjacent.types(), adjacent.to(), values);
        } else if (atom instanceof Formula.Within within
                && within.from().isNode()
                && within.to().isNode()) {
            link(within.from(), within.types(), within.to(), values);
        } else if (atom instanceof Formula.Same same && same.left().isNode()) {
            long shared = node(values.containsKey(same.left()) ? same.left() : same.right(), values);
            values.putIfAbsent(same.left(), shared);
            values.putIfAbsent(same.right(), shared);
        } else if (atom instanceof Formula.Sphere sphere) {
            long[] centres = sphere.type().addTo(graph);
            for (int i = 0; i < centres.length; i++) {
                values.putIfAbsent(sphere.centres().get(i), centres[i]);
            }
        } else if (atom instanceof Formula.Test) {
            guessProperties(atom, values);
        }
    }

    private long link(Var from, List<String> types, Var to, Map<Var, Long> values) {
        return graph.addRelationship(node(from, values), types.isEmpty() ? ANY_TYPE : pick(types), node(to, values));
    }

    private long node(Var variable, Map<Var, Long> values) {
        return values.computeIfAbsent(
                variable,
                missing -> reusesNodes && graph.nodeIdBound() > 0 && random.nextInt(3) == 0
                        ? random.nextLong(graph.nodeIdBound())
                        : graph.addNode());
    }

    /** Tries the test's constants and the numbers next to them. */
    private void guessProperties(Formula test, Map<Var, Long> values) {
        List<Term> terms = FormulaShape.terms(test);
        List<Value> guesses = new ArrayList<>();
        for (Term term : terms) {
            if (term instanceof Term.Constant constant) {
                addGuesses(constant.value(), guesses);
            }
        }
        if (guesses.isEmpty()) {
            addGuesses(Values.longValue(0), guesses);
            guesses.add(Values.TRUE);
        }
        for (Term term : terms) {
            if (term instanceof Term.Property property) {
                Var entity = property.entity();
                Long id = entity.isNode() ? Long.valueOf(node(entity, values)) : values.get(entity);
                if (id != null) {
                    graph.setProperty(entity.entityKind(), id, property.key(), pick(guesses));
                }
            }
        }
    }

    private static void addGuesses(AnyValue constant, List<Value> guesses) {
        if (constant instanceof Value value && !Values.NO_VALUE.equals(value)) {
            guesses.add(value);
        }
        if (constant instanceof NumberValue number) {
            guesses.add(Values.longValue(number.longValue() + 1));
            guesses.add(Values.longValue(number.longValue() - 1));
        } else if (constant instanceof SequenceValue list && list.iterator().hasNext()) {
            addGuesses(list.iterator().next(), guesses);
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
