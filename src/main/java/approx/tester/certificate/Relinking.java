package approx.tester.certificate;

import approx.tester.stars.Palette;
import approx.tester.stars.StarRule;

/**
 * Takes out the few nodes whose stars are not in a palette, and links the ends that this leaves open to each other or
 * to new nodes. It suits bounds that are made of tree patterns, on any graph in which a few stars are frequent.
 * {@link RelinkingTrial} finds the palette, and {@link RelinkingCheck} spares a tuple.
 *
 * @param reserve the edits that the irregular nodes leave for everything that does not grow with n
 */
record Relinking(StarRule rule, Palette palette, double reserve) implements Certificate {
    @Override
    public String name() {
        return "re-linking";
    }
}
