package approx.benchmark;

import approx.harness.server.Server;
import java.util.Map;
import org.neo4j.driver.Record;

/** A row of approx.count. */
record Count(
        double estimate,
        double lower,
        double upper,
        boolean exact,
        boolean proved,
        boolean converged,
        long probes,
        boolean warns) {
    static Count on(Server server, String query, Map<String, ?> config) {
        Record row = server.row("CALL approx.count($query, $config)", Map.of("query", query, "config", config));
        return new Count(
                row.get("estimate").asDouble(),
                row.get("lower").asDouble(),
                row.get("upper").asDouble(),
                row.get("exact").asBoolean(),
                row.get("proved").asBoolean(),
                row.get("converged").asBoolean(),
                row.get("probes").asLong(),
                !row.get("warnings").isEmpty());
    }

    boolean holds(long truth) {
        return lower <= truth && truth <= upper;
    }
}
