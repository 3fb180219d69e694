package approx.aggregate;

import approx.aggregate.query.EstimatedGroup;
import java.util.List;

/**
 * What a sample says, and how well.
 *
 * @param groups those that the query may keep
 * @param error the least {@code relativeError} at which all promises hold
 * @param unseenGroup the most rows of a group that the sample did not meet
 * @param missedShare about the share of all rows in such groups, where that matters; else 0
 * @param rowsPerError about the unseen rows that would add 1 to the error
 */
record Assessment(
        List<EstimatedGroup> groups, double error, double unseenGroup, double missedShare, double rowsPerError) {}
