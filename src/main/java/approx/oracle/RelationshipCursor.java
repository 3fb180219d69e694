package approx.oracle;

/** A reusable position on one relationship, found by its id. */
public interface RelationshipCursor extends EntityCursor, RelationshipData {}
