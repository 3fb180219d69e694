package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.NaiveEvaluator;
import approx.support.PlainGraph;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/** What a repair has changed. */
final class Edits {
    private Edits() {}

    /** The subgraph that the ball induces, with its ids. */
    static Map<Object, Integer> around(NaiveEvaluator graph, long[] tuple, int radius) {
        Set<Long> ball = new HashSet<>();
        LongStream.of(tuple).forEach(node -> ball.addAll(graph.ball(node, radius, List.of())));
        return facts(graph.plain(), ball);
    }

    /** The tuples of the paper's database among some nodes, each with its multiplicity. */
    private static Map<Object, Integer> facts(PlainGraph graph, Set<Long> nodes) {
        Map<Object, Integer> facts = new HashMap<>();
        for (long id : nodes) {
            facts.put(id, 1);
            graph.node(id).labels().forEach(label -> facts.put(List.of(id, label), 1));
            graph.node(id).properties().forEach((key, value) -> facts.put(List.of(id, key, value), 1));
        }
        graph.links().stream()
                .filter(link -> nodes.contains(link.source()) && nodes.contains(link.target()))
                .forEach(link -> facts.merge(link, 1, Integer::sum));
        return facts;
    }

    static long between(PlainGraph before, PlainGraph after) {
        assertThat(after.ids()).isEqualTo(before.ids());
        Map<Object, Integer> difference = facts(before, before.nodes().keySet());
        facts(after, after.nodes().keySet()).forEach((fact, times) -> difference.merge(fact, -times, Integer::sum));
        return difference.values().stream().mapToLong(Math::abs).sum();
    }
}
