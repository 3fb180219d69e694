package approx.tester.stars;

/**
 * A star that so many nodes have that a repair may take some of them out.
 *
 * @param share a lower bound on their share of all nodes
 * @param degree the most relationships that one of them has, those included that the rule does not see
 */
public record FrequentStar(Star star, double share, long degree) {
    /** Deleting its relationships, and half of linking the ends that this leaves open. */
    double editsToRemove(EditPrices prices) {
        return degree + prices.end() * star.ends().size();
    }
}
