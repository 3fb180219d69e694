package approx.oracle;

/** What a cursor that stands on a relationship knows without a further read. */
public interface RelationshipData {
    int type();

    long source();

    long target();
}
