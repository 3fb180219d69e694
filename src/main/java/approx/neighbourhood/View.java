package approx.neighbourhood;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a neighbourhood type sees of a graph. Both lists are sorted and free of repeats.
 *
 * @param labels the labels that it sees, or null for all
 * @param relationshipTypes the types that it sees and follows; empty for all
 * @param directed whether it tells the two directions apart
 */
public record View(@Nullable List<String> labels, List<String> relationshipTypes, boolean directed) {
    public static final View EVERYTHING = new View(null, List.of(), true);

    public View {
        labels = labels == null ? null : labels.stream().sorted().distinct().toList();
        relationshipTypes = relationshipTypes.stream().sorted().distinct().toList();
    }
}
