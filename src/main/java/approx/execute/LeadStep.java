package approx.execute;

/** Binds the ids that the caller hands in, except unused ones. */
final class LeadStep extends Step {
    private final Register leader;
    private final long[] single = new long[1];
    private long[] ids = single;
    private int from;
    private int to;
    private int index;

    LeadStep(Register leader) {
        super(leader);
        this.leader = leader;
    }

    void lead(long id) {
        single[0] = id;
        lead(single, 0, 1);
    }

    void lead(long[] newIds, int newFrom, int newTo) {
        ids = newIds;
        from = newFrom;
        to = newTo;
    }

    @Override
    void open() {
        index = from;
    }

    @Override
    boolean advance() {
        while (index < to) {
            leader.set(ids[index++]);
            if (leader.entity() != null) {
                return true;
            }
        }
        return false;
    }
}
