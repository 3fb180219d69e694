package approx.execute;

import org.neo4j.values.AnyValue;

/** A compiled term, which reads the current values of its registers. */
@FunctionalInterface
interface Evaluator {
    AnyValue evaluate();
}
