package approx.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;

/** Checks seeded queries on the graphs of {@link RandomMultigraphs}, and reports all failures with their seeds. */
public final class RandomComparison {
    private static final int FIRST_SEED = Integer.getInteger("approx.firstSeed", 0);
    private static final int QUERIES_PER_GRAPH = 10;

    /** Throws if the query fails, and else tells whether it put anything to the test. */
    public interface QueryCheck {
        boolean run(Transaction transaction, String query, int seed);
    }

    private RandomComparison() {}

    /** Returns the number of queries that put something to the test. */
    public static int run(int queries, LongFunction<String> writer, QueryCheck check) {
        List<String> failures = new ArrayList<>();
        int telling = 0;
        for (int seed = FIRST_SEED; seed < FIRST_SEED + queries; seed += QUERIES_PER_GRAPH) {
            GraphDatabaseService database = TestDatabase.empty().api();
            try (Transaction transaction = database.beginTx()) {
                RandomMultigraphs.fill(transaction, seed);
                transaction.commit();
            }
            for (int querySeed = seed; querySeed < seed + QUERIES_PER_GRAPH; querySeed++) {
                String query = writer.apply(querySeed);
                try (Transaction transaction = database.beginTx()) {
                    telling += check.run(transaction, query, querySeed) ? 1 : 0;
                } catch (AssertionError | RuntimeException failure) {
                    failures.add("Seed " + querySeed + ": " + query + "\n" + failure);
                }
            }
        }
        assertThat(failures).isEmpty();
        return telling;
    }
}
