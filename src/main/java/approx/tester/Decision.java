package approx.tester;

import approx.logic.Literal;
import approx.tester.certificate.Repair;
import java.util.List;
import java.util.Optional;

/**
 * What preprocessing found out about a clause.
 *
 * @param literals the clause's, in order, with the inner atoms replaced that have one value throughout
 * @param unsettled those that are assumed, or that depend on the tuple
 * @param assumed those of the unsettled that rest on a sample
 * @param repair stands behind an assumed verdict under {@link Closeness#EDITS}
 * @param scanCause why a scan was needed, if one was
 */
record Decision(
        Verdict verdict,
        List<Literal> literals,
        List<Literal> unsettled,
        List<Literal> assumed,
        Optional<Repair> repair,
        String scanCause) {
    boolean needsGate() {
        return repair.isPresent()
                || unsettled.stream().anyMatch(it -> !it.atom().anchors().isEmpty());
    }
}
