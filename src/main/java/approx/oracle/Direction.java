package approx.oracle;

/** Which relationships of a node to follow. A self-loop matches each direction, once. */
public enum Direction {
    OUTGOING,
    INCOMING,
    BOTH;

    public Direction reverse() {
        return switch (this) {
            case OUTGOING -> INCOMING;
            case INCOMING -> OUTGOING;
            case BOTH -> BOTH;
        };
    }
}
