package approx.rule;

import approx.call.Call;
import approx.call.MissingNames;
import approx.tester.SentenceTest;

/** {@code approx.test}. */
public final class SentenceCheck {
    private SentenceCheck() {}

    /** The outcome, with a note in its reason on any name that the database lacks: a typing error passes most rules. */
    public static SentenceTest.Outcome of(Call call) {
        call.graph().guard().report(() -> "testing the sentence");
        SentenceTest.Outcome outcome =
                SentenceTest.of(call.graph(), call.prepared().clauses(), call.testerSettings());
        StringBuilder reason = new StringBuilder(outcome.reason());
        MissingNames.of(call.graph(), call.prepared().query())
                .forEach(warning -> reason.append(' ').append(warning));
        return new SentenceTest.Outcome(
                outcome.holds(), outcome.certain(), outcome.witness(), reason.toString(), outcome.probes());
    }
}
