package approx.support;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * Small random graphs for {@link RandomCypher}, with self-loops, parallel relationships and missing properties. Each
 * key has one type of value, but for {@code m}, which has any: n a number, s a string, b a boolean, l a list of
 * integers and d a date.
 */
public final class RandomMultigraphs {
    static final List<String> LABELS = List.of("A", "B", "C");
    static final List<String> TYPES = List.of("R", "S", "T");

    private static final List<Object> NUMBERS = List.of(0L, 1L, 1L, 2L, 3L, -1L, 1.0, 2.5, Double.NaN);
    private static final List<Object> STRINGS = List.of("", "a", "ab", "ba", "Ab", "1", "é", "！", "😀", "a😀");
    private static final List<Object> BOOLEANS = List.of(true, false);
    private static final List<Object> LISTS =
            List.of(new long[] {}, new long[] {1}, new long[] {1, 2}, new long[] {3, 0, 1});
    private static final List<Object> DATES = List.of(LocalDate.of(2020, 2, 29), LocalDate.of(2021, 1, 1));
    private static final List<List<Object>> KINDS = List.of(NUMBERS, STRINGS, BOOLEANS, LISTS, DATES);
    private static final List<String> KEYS = List.of("n", "s", "b", "l", "d");

    private RandomMultigraphs() {}

    /** Adds 3 to 7 nodes and up to 12 relationships. */
    public static void fill(Transaction transaction, long seed) {
        Random random = RandomCypher.random(seed);
        List<Node> nodes = new ArrayList<>();
        for (int i = random.nextInt(3, 8); i > 0; i--) {
            Node node = transaction.createNode();
            LABELS.stream().filter(label -> random.nextBoolean()).forEach(label -> node.addLabel(Label.label(label)));
            describe(node, random);
            nodes.add(node);
        }
        for (int i = nodes.size() + random.nextInt(0, 6); i > 0; i--) {
            RelationshipType type = RelationshipType.withName(pick(TYPES, random));
            describe(pick(nodes, random).createRelationshipTo(pick(nodes, random), type), random);
        }
    }

    private static void describe(Entity entity, Random random) {
        for (int i = 0; i < KEYS.size(); i++) {
            if (random.nextInt(4) > 0) {
                entity.setProperty(KEYS.get(i), pick(KINDS.get(i), random));
            }
        }
        if (random.nextInt(4) > 0) {
            entity.setProperty("m", pick(pick(KINDS, random), random));
        }
    }

    public static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
