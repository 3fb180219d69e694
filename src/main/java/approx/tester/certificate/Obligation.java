package approx.tester.certificate;

import approx.logic.Formula.Global;
import java.util.List;

/**
 * What a certificate has to show: that some bounds can be met beside a planting, within the budget of edits.
 *
 * @param bounds the atoms that must end up false
 * @param unary the labels and properties of one node that the clause mentions
 * @param lastRead the count of reads at which the attempt has cost too much
 */
record Obligation(List<Global> bounds, Planting planting, GraphSize size, int unary, double eps, double lastRead) {
    /** The budget, spread over all nodes. */
    double editsPerNode() {
        return eps * (double) size.degree();
    }
}
