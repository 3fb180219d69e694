package approx.tester.stars;

import approx.logic.Term;
import java.util.List;

/**
 * All that a {@link StarRule} can tell about a node: its colour, and the type of each relationship's end. A node keeps
 * its star, and so its verdict, if an end is re-linked to any other node that has the opposite end open.
 *
 * @param violated a bit for each bound that the node leads a member of
 */
public record Star(Colour colour, List<End> ends, long violated) {
    /**
     * @param tests a bit for each of the rule's conditions on one node
     * @param values the properties that the rule compares between neighbours
     */
    public record Colour(long tests, List<Term.Constant> values) {}

    /**
     * What the rule can tell about a relationship, seen from one end.
     *
     * @param forward a bit for each step that can follow it from this end
     * @param backward the same from the other end
     */
    public record Kind(long forward, long backward, List<Term.Constant> here, List<Term.Constant> there) {
        Kind opposite() {
            return new Kind(backward, forward, there, here);
        }
    }

    /**
     * @param incoming for each step, packed, the matches that it finds beyond this end
     * @param outgoing those that it finds on this side, coming from the neighbour
     */
    public record End(Kind kind, long incoming, long outgoing) {
        public End opposite() {
            return new End(kind.opposite(), outgoing, incoming);
        }
    }

    public boolean isViolator() {
        return violated != 0;
    }

    public boolean violates(int bound) {
        return (violated >>> bound & 1) != 0;
    }
}
