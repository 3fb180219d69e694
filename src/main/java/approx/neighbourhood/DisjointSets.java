package approx.neighbourhood;

import java.util.Arrays;

/** Union-find on the numbers below a size. The least member stands for its set. */
final class DisjointSets {
    private static final int[] NONE = {};

    private final int[] parent;

    DisjointSets(int size) {
        parent = new int[size];
        Arrays.setAll(parent, member -> member);
    }

    int least(int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    void join(int first, int second) {
        int left = least(first);
        int right = least(second);
        parent[Math.max(left, right)] = Math.min(left, right);
    }

    /** Joins the members at the same positions. */
    void joinAll(int[] first, int[] second) {
        for (int i = 0; i < first.length; i++) {
            join(first[i], second[i]);
        }
    }

    /** Each set, ascending, at the index of its least member; the other entries are empty. */
    int[][] members() {
        int[] sizes = new int[parent.length];
        for (int member = 0; member < parent.length; member++) {
            sizes[least(member)]++;
        }
        int[][] sets = new int[parent.length][];
        Arrays.setAll(sets, set -> sizes[set] == 0 ? NONE : new int[sizes[set]]);
        for (int member = parent.length - 1; member >= 0; member--) {
            int set = least(member);
            sets[set][--sizes[set]] = member;
        }
        return sets;
    }
}
