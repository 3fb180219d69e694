package approx.tester.stars;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes out some nodes with frequent stars, and puts in gadgets. */
public record Exchange(List<FrequentStar> removed, List<Gadget> added) {
    static final Exchange NONE = new Exchange(List.of(), List.of());

    /** A node that is taken out, and the gadget whose root it becomes, if any; or a gadget of other nodes alone. */
    public record Replacement(Optional<FrequentStar> old, Optional<Gadget> gadget) {}

    Exchange and(Exchange other) {
        return new Exchange(
                Stream.concat(removed.stream(), other.removed.stream()).toList(),
                Stream.concat(added.stream(), other.added.stream()).toList());
    }

    /** Gives each gadget the removed node that is most like its root. */
    List<Replacement> replacements(EditPrices prices) {
        List<FrequentStar> left = new ArrayList<>(removed);
        List<Replacement> replacements = new ArrayList<>();
        for (Gadget gadget : added) {
            Optional<FrequentStar> old =
                    left.stream().max(Comparator.comparingDouble(it -> prices.saved(it.star(), gadget.root())));
            old.ifPresent(left::remove);
            replacements.add(new Replacement(old, Optional.of(gadget)));
        }
        left.forEach(old -> replacements.add(new Replacement(Optional.of(old), Optional.empty())));
        return replacements;
    }

    double edits(EditPrices prices) {
        double edits = 0;
        for (Replacement it : replacements(prices)) {
            edits += it.old().map(old -> old.editsToRemove(prices)).orElse(0.0)
                    + it.gadget().map(Gadget::edits).orElse(0.0)
                    - it.old()
                            .flatMap(old -> it.gadget().map(gadget -> prices.saved(old.star(), gadget.root())))
                            .orElse(0.0);
        }
        return edits;
    }
}
