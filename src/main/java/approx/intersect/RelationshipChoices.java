package approx.intersect;

import approx.oracle.Selection;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Counts the ways to give a pattern's relationships values between given nodes, no two of a clause the same. */
final class RelationshipChoices {

    private final NeighbourLists lists;

    /** For each link of the current group, the entry that it took. Equal entries are interchangeable relationships. */
    private final long[] taken;

    RelationshipChoices(PlainPattern pattern, NeighbourLists lists) {
        this.lists = lists;
        this.taken = new long[pattern.links().size()];
    }

    /** Only links of one clause between the same two nodes compete, so the groups of those multiply. */
    double count(List<PlainPattern.Link> links, long[] nodes) {
        double ways = 1;
        BitSet done = new BitSet();
        for (int first = 0; first < links.size() && ways > 0; first = done.nextClearBit(first)) {
            PlainPattern.Link link = links.get(first);
            boolean fromSource = lists.degree(nodes[link.from()]) <= lists.degree(nodes[link.to()]);
            long near = nodes[fromSource ? link.from() : link.to()];
            long far = nodes[fromSource ? link.to() : link.from()];
            List<Selection> group = new ArrayList<>();
            for (int index = first; index < links.size(); index++) {
                PlainPattern.Link other = links.get(index);
                int end = nodes[other.from()] == near ? other.from() : other.to();
                if (other.clause() == link.clause() && nodes[end] == near && nodes[other.other(end)] == far) {
                    group.add(other.at(end));
                    done.set(index);
                }
            }
            NeighbourList list = lists.of(near);
            int start = list.seek(list.from(), far);
            ways *= choose(group, 0, new NeighbourList(list.entries(), start, list.seek(start, far + 1)));
        }
        return ways;
    }

    private double choose(List<Selection> group, int link, NeighbourList between) {
        if (link == group.size()) {
            return 1;
        }
        double ways = 0;
        for (int index = between.from(); index < between.to(); ) {
            long entry = between.entries()[index];
            int free = 0;
            for (; index < between.to() && between.entries()[index] == entry; index++) {
                free++;
            }
            for (int earlier = 0; earlier < link; earlier++) {
                free -= taken[earlier] == entry ? 1 : 0;
            }
            if (free > 0 && NeighbourList.isSelected(entry, group.get(link))) {
                taken[link] = entry;
                ways += free * choose(group, link + 1, between);
            }
        }
        return ways;
    }
}
