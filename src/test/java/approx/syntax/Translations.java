package approx.syntax;

import approx.logic.Query;
import approx.oracle.Guard;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** Translates query text without a database. */
final class Translations {
    static final Clock CLOCK = Clock.fixed(Instant.parse("2024-02-29T23:30:00Z"), ZoneOffset.UTC);

    private Translations() {}

    static Query translate(String text) {
        return translate(text, VirtualValues.EMPTY_MAP);
    }

    static Query translate(String text, MapValue params) {
        return Queries.parse(text, Guard.NONE).translate(params, CLOCK, Guard.NONE);
    }
}
