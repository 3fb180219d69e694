package approx.aggregate.rows;

import org.neo4j.values.AnyValue;

/** Takes drawn rows on the calling thread, in an order that depends on the seed alone. */
@FunctionalInterface
public interface RowSink {
    /**
     * @param draw the same for the rows of one draw, which come together
     * @param weight the rows of the query that this one stands for, if there were no other draw
     */
    void accept(long draw, double weight, AnyValue[] columns);
}
