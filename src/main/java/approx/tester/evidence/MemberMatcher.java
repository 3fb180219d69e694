package approx.tester.evidence;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Population;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Evaluates a population on one graph, a leader at a time. */
public final class MemberMatcher implements AutoCloseable {
    private final List<Var> variables;
    private final Matcher matcher;

    public MemberMatcher(Graph graph, Population population, GlobalCounts globals) {
        variables = population.variables();
        List<Var> followers = variables.subList(1, variables.size());
        matcher = Matcher.of(graph, List.of(population.leader()), followers, population.body(), globals);
    }

    /** All members in a small graph of our own, or empty if a term fails on its values, which are not the user's. */
    public static OptionalLong inMadeUpGraph(Graph graph, Population population) {
        try (MemberMatcher members = new MemberMatcher(graph, population, GlobalCounts.NONE)) {
            long total = 0;
            for (long node = 0; node < graph.nodeIdBound(); node++) {
                total += members.ledBy(node, Integer.MAX_VALUE);
            }
            return OptionalLong.of(total);
        } catch (ApproxException failed) {
            // A time limit ends the call with the same kind of error.
            graph.guard().check();
            return OptionalLong.empty();
        }
    }

    public long ledBy(long leader, long cap) {
        return matcher.count(cap, leader);
    }

    /** The first members that a node leads, each with its variables in order. */
    public List<Map<Var, Long>> first(long leader, long most) {
        List<Map<Var, Long>> members = new ArrayList<>();
        matcher.start(leader);
        while (members.size() < most && matcher.next()) {
            Map<Var, Long> member = new LinkedHashMap<>(Map.of(variables.get(0), leader));
            for (int i = 1; i < variables.size(); i++) {
                member.put(variables.get(i), matcher.get(i - 1));
            }
            members.add(member);
        }
        return members;
    }

    @Override
    public void close() {
        matcher.close();
    }
}
