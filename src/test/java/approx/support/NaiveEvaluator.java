package approx.support;

import approx.logic.Formula;
import approx.logic.Population;
import approx.logic.Term;
import approx.logic.Var;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.value.Entities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/**
 * Evaluates the logic model over node variables by trying every assignment, with no plan. Unlike {@link BruteForce} it
 * takes global atoms, and graphs of a thousand nodes.
 */
public final class NaiveEvaluator implements Entities {
    /** Looked up for every assignment. A record's own equals and hashCode are slow without the optimizing compiler. */
    private record Around(long centre, int radius, List<String> types) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Around that
                    && centre == that.centre
                    && radius == that.radius
                    && types.equals(that.types);
        }

        @Override
        public int hashCode() {
            return 31 * Long.hashCode(centre) + radius;
        }
    }

    private record Placed(NeighbourhoodType type, List<Long> centres) {}

    private final Graph graph;
    private final PlainGraph plain;
    private long[] ids;
    private final List<List<PlainGraph.Link>> linksAt = new ArrayList<>();
    private final Map<Around, Set<Long>> balls = new HashMap<>();
    private final Map<Placed, Boolean> spheres = new HashMap<>();
    private final long[] values = new long[256];

    public NaiveEvaluator(Graph graph) {
        this.graph = graph;
        plain = PlainGraph.of(graph);
        ids = plain.ids().stream().mapToLong(Long::longValue).toArray();
        while (linksAt.size() < graph.nodeIdBound()) {
            linksAt.add(new ArrayList<>());
        }
        for (PlainGraph.Link link : plain.links()) {
            linksAt.get((int) link.source()).add(link);
            if (link.source() != link.target()) {
                linksAt.get((int) link.target()).add(link);
            }
        }
    }

    public PlainGraph plain() {
        return plain;
    }

    public int largestDegree() {
        return linksAt.stream().mapToInt(List::size).max().orElse(0);
    }

    public boolean holds(Formula formula, List<Var> variables, long... tuple) {
        for (int i = 0; i < tuple.length; i++) {
            values[variables.get(i).id()] = tuple[i];
        }
        return holds(formula);
    }

    /** The members that a node leads, if no variable need range further from it than this. */
    public long membersAround(Population population, long leader, int radius) {
        long[] all = ids;
        ids = ball(leader, radius, List.of()).stream()
                .mapToLong(Long::longValue)
                .toArray();
        values[population.leader().id()] = leader;
        long members = count(population.variables(), 1, population.body(), Long.MAX_VALUE);
        ids = all;
        return members;
    }

    private boolean holds(Formula formula) {
        if (formula instanceof Formula.Not not) {
            return !holds(not.operand());
        }
        if (formula instanceof Formula.And and) {
            return !anyIs(false, and.operands());
        }
        if (formula instanceof Formula.Or or) {
            return anyIs(true, or.operands());
        }
        if (formula instanceof Formula.AtLeast some) {
            return count(some.variables(), 0, some.body(), some.count()) >= some.count();
        }
        return formula instanceof Formula.Global global ? holdsFarAway(global) : holdsAtom(formula);
    }

    private boolean anyIs(boolean value, List<Formula> operands) {
        for (Formula operand : operands) {
            if (holds(operand) == value) {
                return true;
            }
        }
        return false;
    }

    private long count(List<Var> variables, int next, Formula body, long enough) {
        if (next == variables.size()) {
            return holds(body) ? 1 : 0;
        }
        long count = 0;
        for (int i = 0; i < ids.length && count < enough; i++) {
            values[variables.get(next).id()] = ids[i];
            count += count(variables, next + 1, body, enough - count);
        }
        return count;
    }

    private boolean holdsFarAway(Formula.Global global) {
        Set<Long> near = new HashSet<>();
        global.anchors().forEach(anchor -> near.addAll(ball(value(anchor), global.radius(), List.of())));
        long count = 0;
        for (int i = 0; i < ids.length && count < global.count(); i++) {
            if (!near.contains(ids[i])) {
                values[global.population().leader().id()] = ids[i];
                count += count(
                        global.population().variables(), 1, global.population().body(), global.count());
            }
        }
        return count >= global.count();
    }

    private boolean holdsAtom(Formula atom) {
        if (atom instanceof Formula.Adjacent adjacent) {
            return isAdjacent(value(adjacent.from()), value(adjacent.to()), adjacent);
        }
        if (atom instanceof Formula.HasLabel label) {
            return plain.node(value(label.node())).labels().contains(label.label());
        }
        if (atom instanceof Formula.Same same) {
            return value(same.left()) == value(same.right());
        }
        if (atom instanceof Formula.Within within) {
            return ball(value(within.from()), within.distance(), within.types()).contains(value(within.to()));
        }
        if (atom instanceof Formula.Sphere sphere) {
            return hasType(sphere.type(), sphere.centres());
        }
        return atom instanceof Formula.Test test
                ? Values.TRUE.equals(evaluate(test.term()))
                : ((Formula.Constant) atom).value();
    }

    private boolean isAdjacent(long from, long to, Formula.Adjacent atom) {
        for (PlainGraph.Link link : linksAt.get((int) from)) {
            boolean joins = (link.source() == from && link.target() == to)
                    || (!atom.directed() && link.source() == to && link.target() == from);
            if (joins && (atom.types().isEmpty() || atom.types().contains(link.type()))) {
                return true;
            }
        }
        return false;
    }

    private boolean hasType(NeighbourhoodType type, List<Var> variables) {
        // A connected type has its centres within the ball's size of each other.
        Set<Long> near = ball(value(variables.get(0)), type.nodes(), List.of());
        for (Var variable : variables) {
            if (!near.contains(value(variable))) {
                return false;
            }
        }
        List<Long> centres = variables.stream().map(this::value).toList();
        long[] nodes = centres.stream().mapToLong(Long::longValue).toArray();
        return spheres.computeIfAbsent(
                new Placed(type, centres),
                missing -> NeighbourhoodType.of(graph, nodes, type.radius(), type.view())
                        .equals(type));
    }

    public Set<Long> ball(long centre, int radius, List<String> types) {
        return balls.computeIfAbsent(new Around(centre, radius, types), missing -> {
            Set<Long> ball = new HashSet<>(Set.of(centre));
            for (int depth = 0; depth < radius; depth++) {
                List.copyOf(ball).stream()
                        .flatMap(node -> linksAt.get(node.intValue()).stream())
                        .filter(link -> types.isEmpty() || types.contains(link.type()))
                        .forEach(link -> ball.addAll(Arrays.asList(link.source(), link.target())));
            }
            return ball;
        });
    }

    private AnyValue evaluate(Term term) {
        if (term instanceof Term.Apply call) {
            return call.operator()
                    .apply(call.arguments().stream().map(this::evaluate).toArray(AnyValue[]::new), this);
        }
        return term instanceof Term.Property property
                ? Values.of(plain.node(value(property.entity())).properties().get(property.key()))
                : ((Term.Constant) term).value();
    }

    private long value(Var variable) {
        return values[variable.id()];
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public NodeCursor node(long id) {
        throw new UnsupportedOperationException("Formulas compare properties only");
    }

    @Override
    public RelationshipCursor relationship(long id) {
        throw new UnsupportedOperationException("Formulas compare properties only");
    }
}
