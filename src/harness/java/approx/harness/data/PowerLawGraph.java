package approx.harness.data;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * A social graph with hubs and clustering, after Holme and Kim. Each new Member befriends three older ones. The first
 * is chosen in proportion to its degree; each further one is, seven times in ten, a friend of the last that was chosen
 * so. There are no loops and no parallel relationships.
 */
public final class PowerLawGraph extends GeneratedGraph {
    private static final int FRIENDS = 3;
    private static final double FRIEND_OF_FRIEND = 0.7;

    /** Both are filled only while the files are written. A random one of the ends is a node chosen by degree. */
    private final List<IntArrayList> friends = new ArrayList<>();

    private final IntArrayList ends = new IntArrayList();

    public PowerLawGraph(int size) {
        super("power-law", size, ":ID,:LABEL");
    }

    @Override
    void write(int id, SplittableRandom random, Writer nodes, Writer relationships) throws IOException {
        nodes.write(id + ",Member\n");
        IntArrayList chosen = choose(id, random);
        friends.add(chosen);
        for (int friend : chosen.toArray()) {
            relationships.write(id + "," + friend + ",FRIEND\n");
            friends.get(friend).add(id);
            ends.addAll(id, friend);
        }
        if (id == size - 1) {
            friends.clear();
            ends.clear();
            ends.trimToSize();
        }
    }

    private IntArrayList choose(int id, SplittableRandom random) {
        IntArrayList chosen = new IntArrayList(FRIENDS);
        int byDegree = -1;
        while (chosen.size() < Math.min(id, FRIENDS)) {
            int pick;
            if (id <= FRIENDS) {
                pick = chosen.size();
            } else if (byDegree >= 0 && random.nextDouble() < FRIEND_OF_FRIEND) {
                pick = anyOf(friends.get(byDegree), random);
            } else {
                byDegree = anyOf(ends, random);
                pick = byDegree;
            }
            if (!chosen.contains(pick)) {
                chosen.add(pick);
            }
        }
        return chosen;
    }

    private static int anyOf(IntArrayList values, SplittableRandom random) {
        return values.get(random.nextInt(values.size()));
    }
}
