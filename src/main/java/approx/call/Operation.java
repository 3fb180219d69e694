package approx.call;

import java.util.Locale;

/** The calls that take a config. */
public enum Operation {
    ENUMERATE,
    COUNT,
    MEMBER,
    SAMPLE,
    TEST,
    EXPLAIN,
    TYPES,
    TYPE_OF,
    DEGREES,
    RUN,
    REFINE,
    SCHEMA;

    /** The name that users call. */
    @Override
    public String toString() {
        return "approx." + (this == TYPE_OF ? "typeOf" : name().toLowerCase(Locale.ROOT));
    }
}
