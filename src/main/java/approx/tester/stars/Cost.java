package approx.tester.stars;

import java.util.HashMap;
import java.util.Map;

/** An upper bound on what a part of a repair takes: edits, and nodes with each frequent star. */
record Cost(double edits, Map<FrequentStar, Double> nodes) {
    static Cost of(double edits) {
        return new Cost(edits, Map.of());
    }

    static Cost of(Exchange exchange, EditPrices prices) {
        Map<FrequentStar, Double> nodes = new HashMap<>();
        exchange.removed().forEach(star -> nodes.merge(star, 1.0, Double::sum));
        return new Cost(exchange.edits(prices), nodes);
    }

    Cost plus(double times, Cost other) {
        Map<FrequentStar, Double> sum = new HashMap<>(nodes);
        other.nodes.forEach((star, count) -> sum.merge(star, times * count, Double::sum));
        return new Cost(edits + times * other.edits, sum);
    }

    /** A bound on either of the two. */
    Cost or(Cost other) {
        Map<FrequentStar, Double> most = new HashMap<>(nodes);
        other.nodes.forEach((star, count) -> most.merge(star, count, Math::max));
        return new Cost(Math.max(edits, other.edits), most);
    }

    double nodesOf(FrequentStar star) {
        return nodes.getOrDefault(star, 0.0);
    }
}
