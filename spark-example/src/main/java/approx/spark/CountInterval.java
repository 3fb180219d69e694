package approx.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;

/** The count of one part or of several. {@code failure} is the chance that the interval misses. */
record CountInterval(double estimate, double lower, double upper, double failure, List<String> warnings)
        implements Serializable {
    static CountInterval of(Record row) {
        return new CountInterval(
                row.get("estimate").asDouble(),
                row.get("lower").asDouble(),
                row.get("upper").asDouble(),
                1 - row.get("confidence").asDouble(),
                List.copyOf(row.get("warnings").asList(Value::asString)));
    }

    CountInterval plus(CountInterval other) {
        return new CountInterval(
                estimate + other.estimate,
                lower + other.lower,
                upper + other.upper,
                failure + other.failure,
                Stream.concat(warnings.stream(), other.warnings.stream())
                        .distinct()
                        .toList());
    }
}
