package approx.delegate;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.neo4j.values.virtual.MapValue;

/**
 * Keeps a call from waiting for a plan that another transaction compiles, which is where a {@link DeadlockWatch} would
 * have to end it. That wait is likely just after a change of the schema: Neo4j drops all plans, all clients need them at
 * once, and a migration's next step is near. So for a while, a text is planned afresh until it is known to have a plan.
 *
 * <p>There is one of these for each state of a database's schema.
 */
final class Replanning {
    /** With this, Neo4j compiles without waiting, and keeps the plan for the text without it. */
    private static final String FORCED = "CYPHER replan=force ";

    /** By then the frequent texts have plans. Longer would slow texts that share a plan but differ in a literal. */
    private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(10);

    private static final Pattern OWN_CHOICE = Pattern.compile("(?i)\\breplan\\b");

    private final long startNanos = System.nanoTime();

    /** Hashes only, as texts can be long. A collision merely allows the wait. */
    private final Set<Integer> planned = ConcurrentHashMap.newKeySet();

    /** What to put before a text. */
    String optionFor(String cypher, MapValue params) {
        return isRecent()
                        && !planned.contains(hash(cypher, params))
                        && !OWN_CHOICE.matcher(cypher).find()
                ? FORCED
                : "";
    }

    void notePlanned(String cypher, MapValue params) {
        if (isRecent()) {
            planned.add(hash(cypher, params));
        }
    }

    private boolean isRecent() {
        return System.nanoTime() - startNanos < WINDOW_NANOS;
    }

    private static int hash(String cypher, MapValue params) {
        int names = 0;
        for (String name : params.keySet()) {
            names += name.hashCode();
        }
        return Objects.hash(cypher, names);
    }
}
