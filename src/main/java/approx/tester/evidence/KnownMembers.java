package approx.tester.evidence;

import org.eclipse.collections.api.list.primitive.ImmutableLongList;

/**
 * The members of a population that have been seen, apart from any graph.
 *
 * @param counts for each leader, the members that it leads
 * @param complete whether there are no others
 */
public record KnownMembers(ImmutableLongList leaders, ImmutableLongList counts, boolean complete) {
    public int bytes() {
        return 128 + 2 * Long.BYTES * leaders.size();
    }
}
