package approx.neighbourhood;

import approx.oracle.Graph;
import java.util.List;

/** The isomorphism type of a ball around some centres. */
public interface NeighbourhoodType {
    /** A connected piece of a type, and the positions of its centres among those of the whole. */
    record Component(NeighbourhoodType type, List<Integer> centres) {}

    /** Tells whether nodes of one graph have a type. It reuses its cursors and belongs to one thread. */
    interface Recogniser {
        boolean matches(long[] centres);
    }

    int radius();

    int centres();

    View view();

    List<Component> components();

    /** A bound on the distance between two centres of a connected type. */
    int centreDistance(int first, int second);

    Recogniser recogniser(Graph graph);
}
