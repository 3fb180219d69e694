package approx.tester;

import approx.logic.Locality;
import approx.tester.certificate.GraphSize;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.PopulationEvidence;
import java.util.List;

/**
 * The work that some verdicts took, for {@code approx.explain}.
 *
 * @param scanned whether it grew with the graph
 * @param sampled whether a sample was drawn, even if it gave a certain verdict
 * @param largestDegree the d that the certificates used; 0 if none was tried
 */
public record TestingSummary(boolean scanned, boolean sampled, long largestDegree, List<SentenceReport> sentences) {
    /** Of a query without sentences. */
    public static final TestingSummary NONE = new TestingSummary(false, false, 0, List.of());

    static TestingSummary of(Evidence evidence, ClauseTester tester, List<SentenceReport> sentences) {
        boolean scanned = evidence.populations().entrySet().stream()
                .anyMatch(it -> it.getValue().wasScanned()
                        || it.getValue().drewRareNodes()
                        || (it.getValue().probes() > 0 && !Locality.isLocal(it.getKey())));
        return new TestingSummary(
                scanned,
                evidence.populations().values().stream().anyMatch(PopulationEvidence::wasSampled),
                tester.graphSize().map(GraphSize::degree).orElse(0L),
                List.copyOf(sentences));
    }
}
