package approx.store;

import approx.oracle.PropertyIndex;
import approx.oracle.Seek;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.PropertyIndexQuery;
import org.neo4j.internal.schema.IndexDescriptor;

/** Translates the oracle's conditions to the kernel's index queries. */
final class IndexQueries {
    /** A box around a circle must not lose a point to rounding, or to a height that shrinks the globe. */
    private static final double MARGIN = 1.01;

    private IndexQueries() {}

    /** Null for an index that cannot list by value, such as a full-text one. */
    static PropertyIndex.@Nullable Type typeOf(IndexDescriptor index) {
        return Arrays.stream(PropertyIndex.Type.values())
                .filter(type -> type.name().equals(index.getIndexType().name()))
                .findAny()
                .orElse(null);
    }

    /** Queries with disjoint results, or none if the conditions are not one for each key that the index can take. */
    static List<PropertyIndexQuery[]> of(IndexDescriptor index, List<Seek> conditions) {
        PropertyIndex.Type type = typeOf(index);
        int[] keys = conditions.stream().mapToInt(Seek::key).toArray();
        if (type == null
                || !Arrays.equals(keys, index.schema().getPropertyIds())
                || !conditions.stream().allMatch(type::takes)) {
            return List.of();
        }
        if (conditions.get(0) instanceof Seek.Near near) {
            // A circle across the date line has a box on each side.
            return near
                    .centre()
                    .getCoordinateReferenceSystem()
                    .getCalculator()
                    .boundingBox(near.centre(), near.distance() * MARGIN)
                    .stream()
                    .map(box ->
                            new PropertyIndexQuery[] {predicate(new Seek.Box(near.key(), box.first(), box.other()))})
                    .toList();
        }
        return List.<PropertyIndexQuery[]>of(
                conditions.stream().map(IndexQueries::predicate).toArray(PropertyIndexQuery[]::new));
    }

    private static PropertyIndexQuery predicate(Seek condition) {
        if (condition instanceof Seek.Equal equal) {
            return PropertyIndexQuery.exact(equal.key(), equal.value());
        }
        if (condition instanceof Seek.Range range) {
            return PropertyIndexQuery.range(range.key(), range.from(), true, range.to(), true);
        }
        if (condition instanceof Seek.Box box) {
            return PropertyIndexQuery.boundingBox(box.key(), box.lowerLeft(), box.upperRight(), true);
        }
        if (condition instanceof Seek.Text text) {
            return switch (text.match()) {
                case PREFIX -> PropertyIndexQuery.stringPrefix(text.key(), text.text());
                case SUFFIX -> PropertyIndexQuery.stringSuffix(text.key(), text.text());
                case SUBSTRING -> PropertyIndexQuery.stringContains(text.key(), text.text());
            };
        }
        return PropertyIndexQuery.exists(condition.key());
    }
}
