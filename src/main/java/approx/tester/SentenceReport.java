package approx.tester;

/**
 * How one bound of a clause was decided.
 *
 * @param clause the clause's position
 * @param method in plain words: the count store, an index, witnesses, a certificate, or a scan and its cause
 * @param sampleSize the nodes that were examined for it
 * @param editBudget eps·d·n where a certificate stands behind the verdict, else 0
 */
public record SentenceReport(
        int clause, String sentence, String method, Verdict verdict, long sampleSize, long editBudget) {}
