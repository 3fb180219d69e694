package approx.candidate;

import approx.logic.Var;
import org.jspecify.annotations.Nullable;

/**
 * The variable from which a component is walked, and the ids to try for it.
 *
 * @param idBound all ids below it are tried, unless they are listed
 * @param ids the only ids worth trying, sorted
 * @param density a guess at the share of the tried ids that are in use and have the variable's label or type
 */
@SuppressWarnings("ArrayRecordComponent")
public record Leader(Var variable, long idBound, long @Nullable [] ids, double density) {
    /** The number of ids to try. */
    public long size() {
        return ids == null ? idBound : ids.length;
    }

    public long id(long index) {
        return ids == null ? index : ids[(int) index];
    }
}
