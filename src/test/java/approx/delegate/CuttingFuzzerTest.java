package approx.delegate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.Answers;
import approx.support.RandomMultigraphs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Transaction;

/**
 * Damages the example queries word by word. Whatever is still taken has Neo4j's rows, and whatever is not gets an error
 * that shows nothing of our wrapping. For a long run, set -Dapprox.cuttingMutations=100000.
 */
@Tag("slow")
class CuttingFuzzerTest {
    private static final int MUTATIONS = Integer.getInteger("approx.cuttingMutations", 200);
    private static final List<String> WORDS = List.of(
            "DISTINCT",
            "OPTIONAL",
            "WITH *",
            "WITH a",
            "WITH DISTINCT a",
            "UNION",
            "*,",
            "}",
            "{",
            "`",
            "'",
            ";",
            "//",
            "// c\n",
            "/* RETURN */",
            "\\u0020",
            "\\u000a",
            "\u200b",
            "\r\n",
            "CREATE ()",
            "LIMIT 1000",
            "MATCH (a)",
            "UNWIND [1, 1] AS approx__index",
            "FINISH",
            ", count(*)",
            ", 1");

    @Test
    void aDamagedQueryIsAnsweredRightOrRefusedCleanly() throws IOException, KernelException {
        SocialGraph graph = new SocialGraph();
        List<String> examples = new ArrayList<>(SocialGraph.lines("delegated.txt"));
        // Without its ORDER BY, a list would depend on the plan.
        examples.removeIf(query -> query.contains("ORDER BY"));
        Random random = new Random(Integer.getInteger("approx.firstSeed", 0));
        int answered = 0;
        for (int mutation = 0; mutation < MUTATIONS; mutation++) {
            String query = damaged(RandomMultigraphs.pick(examples, random), random);
            try (Transaction transaction = graph.database.api().beginTx()) {
                List<?> rows;
                try {
                    rows = Answers.enumerated(transaction, query, SocialGraph.PARAMS);
                } catch (QueryExecutionException refused) {
                    assertThat(refused.getMessage())
                            .as(query)
                            .doesNotContain("Exception", "java.", "_column", "_batch");
                    continue;
                }
                // Neo4j takes no invisible character, and we do.
                List<Map<String, Object>> expected =
                        Answers.ofNeo4j(transaction, query.replace('\u200b', ' '), SocialGraph.PARAMS);
                assertThat(Answers.multiset(rows)).as(query).isEqualTo(Answers.multiset(expected));
                answered++;
            }
        }
        assertThat(answered).isGreaterThan(MUTATIONS / 20);
    }

    private static String damaged(String query, Random random) {
        List<String> words = new ArrayList<>(List.of(query.split(" ", -1)));
        int place = random.nextInt(words.size());
        if (random.nextInt(5) == 0) {
            words.remove(place);
        } else {
            words.add(place + 1, RandomMultigraphs.pick(WORDS, random));
        }
        return String.join(" ", words);
    }
}
