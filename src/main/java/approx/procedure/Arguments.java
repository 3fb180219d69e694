package approx.procedure;

import approx.call.AllowedValues;
import approx.call.Config;
import approx.call.Operation;
import approx.store.Transactions;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** What the procedures' arguments share. */
final class Arguments {
    static final String QUERY = "A Cypher query, or a first-order formula such as q(x, y) := edge(x, y).";
    static final String ANSWER = "The query's columns by name, with the real nodes, relationships and paths.";
    static final String CERTAIN = "True if the result rests on no sentence that was accepted on a sample.";
    static final String PROBES = "The number of candidates that were examined.";
    static final String UNSEEN_GROUP = "The most rows that a group can have which the sample did not meet; 0 if exact.";
    static final String WARNINGS = "What to know before relying on the result, in plain words.";

    /** The config keys that every call takes. */
    static final String COMMON_KEYS = "confidence, randomSeed, maxDegree, onHub, timeLimitMs, concurrency.";

    static final String QUERY_KEYS = "params, closeness, " + COMMON_KEYS;

    private Arguments() {}

    /** Arguments are declared with Java's types: the server fails on a null for one of its own value classes. */
    static Config config(Operation operation, @Nullable Map<String, Object> config) {
        return Config.of(operation, value(config));
    }

    static String query(@Nullable String query) {
        return AllowedValues.TEXT.read("The argument query", value(query));
    }

    static AnyValue value(@Nullable Object argument) {
        return Transactions.value(argument);
    }
}
