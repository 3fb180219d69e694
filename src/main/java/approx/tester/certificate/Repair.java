package approx.tester.certificate;

import approx.logic.Formula.Global;
import java.util.List;
import org.eclipse.collections.api.list.primitive.ImmutableLongList;

/**
 * How a graph can be edited to satisfy a clause, all but the part that depends on the tuple, which a
 * {@link RepairCheck} adds.
 *
 * @param bounds the atoms that must end up false
 * @param witnesses real members of the "at least" bounds; their surroundings are spared like the tuple's
 * @param witnessRadius what decides that they are members
 * @param tupleRadius the neighbourhood of the tuple that stays as it is
 * @param spareReads what the checks of rows may read before a scan is the cheaper way
 */
public record Repair(
        Certificate certificate,
        Planting planting,
        List<Global> bounds,
        ImmutableLongList witnesses,
        int witnessRadius,
        int tupleRadius,
        GraphSize graphSize,
        double spareReads) {
    public String name() {
        if (planting.nodes() + planting.marked() == 0) {
            return certificate.name();
        }
        return bounds.isEmpty() ? "planting" : certificate.name() + " and planting";
    }

    /** About the bytes that it holds beyond the clause. */
    public int bytes() {
        return Long.BYTES * witnesses.size()
                + (certificate instanceof Relinking it ? it.palette().bytes() : 0);
    }
}
