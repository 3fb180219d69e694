package approx.procedure;

import static approx.support.RandomMemoryGraphs.pick;
import static org.assertj.core.api.Assertions.assertThat;

import approx.support.Answers;
import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Subqueries that no pattern connects to the match, on graphs sparse enough to have far witnesses, against Neo4j. */
@Tag("slow")
class NonLocalCypherTest {
    private static final int QUERIES = Integer.getInteger("approx.nonLocalQueries", 24);

    /** The variables in scope. */
    private record Names(List<String> nodes, List<String> relationships) {
        Names inner() {
            return new Names(new ArrayList<>(nodes), new ArrayList<>(relationships));
        }
    }

    @Test
    void withEpsZeroTheRowsAreThoseOfNeo4j() {
        TestDatabase database = TestDatabase.empty();
        int withRows = 0;
        for (int seed = 0; seed < QUERIES; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            Names names = new Names(new ArrayList<>(), new ArrayList<>());
            String query = "MATCH " + pattern(names, random) + " WHERE " + subquery(names, 1, random) + " RETURN "
                    + (random.nextBoolean() ? "DISTINCT n0" : "*");
            try (Transaction transaction = database.api().beginTx()) {
                fill(transaction, random);
                List<String> expected = Answers.multiset(Answers.ofNeo4j(transaction, query, Map.of()));
                assertThat(Answers.multiset(Answers.enumerated(transaction, query, Map.of())))
                        .as("seed %d: %s", seed, query)
                        .isEqualTo(expected);
                withRows += expected.isEmpty() ? 0 : 1;
            }
        }
        assertThat(withRows).isGreaterThan(QUERIES / 4);
    }

    private static void fill(Transaction transaction, Random random) {
        List<Node> nodes = new ArrayList<>();
        for (int i = 4 + random.nextInt(8); i > 0; i--) {
            Node node = random.nextInt(3) == 0 ? transaction.createNode(Label.label("A")) : transaction.createNode();
            if (random.nextInt(4) > 0) {
                node.setProperty("p", random.nextInt(3));
            }
            nodes.add(node);
        }
        for (int i = 2 + random.nextInt(nodes.size()); i > 0; i--) {
            RelationshipType type = RelationshipType.withName(pick(random, List.of("R", "S")));
            pick(random, nodes).createRelationshipTo(pick(random, nodes), type);
        }
    }

    private static String node(Names names, Random random) {
        String name = "n" + names.nodes().size();
        names.nodes().add(name);
        return "(" + name + (random.nextInt(3) == 0 ? ":A)" : ")");
    }

    private static String pattern(Names names, Random random) {
        String start = node(names, random);
        if (random.nextBoolean()) {
            return start;
        }
        String name = "r" + names.relationships().size();
        names.relationships().add(name);
        return start + "-[" + name + pick(random, List.of("]-", "]->", ":R]->")) + node(names, random);
    }

    private static String subquery(Names outer, int depth, Random random) {
        Names names = outer.inner();
        String patterns = pattern(names, random) + (random.nextInt(5) == 0 ? ", " + pattern(names, random) : "");
        String own = names.nodes().get(outer.nodes().size());
        String body = "{ MATCH " + patterns + " WHERE " + condition(own, names, 0, random)
                + pick(random, List.of(" AND ", " AND ", " OR ")) + condition(own, names, depth, random) + " }";
        return switch (random.nextInt(3)) {
            case 0 -> "EXISTS " + body;
            case 1 -> "NOT EXISTS " + body;
            default -> "COUNT " + body + pick(random, List.of(" >= ", " < ", " = ")) + (1 + random.nextInt(4));
        };
    }

    private static String condition(String own, Names names, int depth, Random random) {
        if (depth > 0 && random.nextBoolean()) {
            return subquery(names, depth - 1, random);
        }
        String other = pick(random, names.nodes());
        List<String> links = names.relationships();
        return switch (random.nextInt(links.size() > 1 ? 6 : 5)) {
            case 0 -> own + " <> " + other;
            case 1 -> "NOT (" + own + ")--(" + other + ")";
            case 2 -> "NOT (" + other + ")-[:R*1..2]->(" + own + ")";
            case 3 -> "NOT " + other + ".p > 0";
            case 4 -> own + ".p = 1";
            default -> links.get(0) + " <> " + links.get(links.size() - 1);
        };
    }
}
