package approx.tester;

import org.eclipse.collections.api.list.primitive.ImmutableLongList;

/**
 * The members of a population that have been seen, apart from any graph.
 *
 * @param counts for each leader, the members that it leads
 * @param complete whether there are no others
 */
record Findings(ImmutableLongList leaders, ImmutableLongList counts, boolean complete) {
    int bytes() {
        return 128 + 2 * Long.BYTES * leaders.size();
    }
}
