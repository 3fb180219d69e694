package approx.aggregate.query;

import org.neo4j.values.virtual.MapValue;

/** One row of a result. The bounds have just the estimated columns. */
public record EstimatedRow(MapValue answer, MapValue lower, MapValue upper) {
    public static EstimatedRow exactly(MapValue answer) {
        return new EstimatedRow(answer, MapValue.EMPTY, MapValue.EMPTY);
    }

    public long bytes() {
        return answer.estimatedHeapUsage() + lower.estimatedHeapUsage() + upper.estimatedHeapUsage();
    }
}
