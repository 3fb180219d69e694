package approx.tester.stars;

import approx.tester.stars.Star.End;
import java.util.ArrayList;
import java.util.List;

/**
 * What changes to stars cost, in edits.
 *
 * @param end half of making one relationship
 * @param colour setting all labels and properties of a node that the clause mentions
 * @param degree the most relationships that a node has to lose
 */
public record EditPrices(double end, double colour, long degree) {
    double ofNew(Star star) {
        return colour + end * star.ends().size();
    }

    /** What is saved where a node that is taken out becomes the new one: it keeps what the two have in common. */
    double saved(Star old, Star replacement) {
        List<End> wanted = new ArrayList<>(replacement.ends());
        old.ends().forEach(wanted::remove);
        int kept = replacement.ends().size() - wanted.size();
        return kept * (1 + 2 * end) + (old.colour().equals(replacement.colour()) ? colour : 0);
    }
}
