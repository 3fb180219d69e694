package approx.neighbourhood;

import static approx.neighbourhood.Families.UNDIRECTED;
import static approx.neighbourhood.Families.cone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.neighbourhood.Families.Figure;
import approx.oracle.ApproxException;
import approx.oracle.MemoryGraph;
import approx.support.Mutations;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeStringTest {
    /** Between them, these take every path of the search and use every field of the format. */
    static Map<String, NeighbourhoodType> samples() {
        Map<String, NeighbourhoodType> samples = new TreeMap<>();
        MemoryGraph office = office();
        samples.put("lone", NeighbourhoodType.of(office, new long[] {4}, 0, View.EVERYTHING));
        samples.put("office", NeighbourhoodType.of(office, new long[] {0}, 2, View.EVERYTHING));
        samples.put("apart", NeighbourhoodType.of(office, new long[] {4, 1, 1, 0}, 1, View.EVERYTHING));
        View narrow = new View(List.of("Société", "Unused"), List.of("KNOWS", "WORKS_AT"), false);
        samples.put("narrow", NeighbourhoodType.of(office, new long[] {1}, 1, narrow));
        Map<String, Figure> figures = Map.of(
                "tree", Families.tree(20, 3),
                "cube", Families.hypercube(4),
                "paley", cone(Families.paley(13)),
                "mixture", cone(List.of(Families.rook(4), Families.torus(4, true), Families.circulant(16, 1, 2, 3))),
                "latin", cone(Families.latinSquare(6, false)),
                "rigid", cone(Families.randomRegular(30, 2, new Random(3))),
                "twisted", cone(Families.twisted(Families.moebiusLadder(8), 1)));
        figures.forEach((name, figure) -> samples.put(name, figure.type(4, UNDIRECTED, new Random(1))));
        samples.put("directed", cone(Families.circulant(12, 1, 1, 5)).type(1, View.EVERYTHING, new Random(1)));
        return samples;
    }

    private static MemoryGraph office() {
        MemoryGraph graph = new MemoryGraph();
        long ada = graph.addNode("Person", "Admin");
        long bob = graph.addNode("Person");
        long firm = graph.addNode("Société");
        long town = graph.addNode("it's \"a\" \\ 町");
        graph.addNode();
        graph.addRelationship(ada, "KNOWS", bob);
        graph.addRelationship(ada, "KNOWS", bob);
        graph.addRelationship(bob, "KNOWS", ada);
        graph.addRelationship(bob, "LIKES", bob);
        graph.addRelationship(bob, "WORKS_AT", firm);
        graph.addRelationship(ada, "WORKS_AT", firm);
        graph.addRelationship(firm, "IN", town);
        return graph;
    }

    private static String officeType() {
        return NeighbourhoodType.of(office(), new long[] {0}, 2, View.EVERYTHING)
                .toString();
    }

    @Test
    void storedStringsStayValid() throws IOException {
        Properties stored = new Properties();
        try (InputStream in = getClass().getResourceAsStream("/neighbourhood/types-v1.properties")) {
            stored.load(in);
        }
        Map<String, NeighbourhoodType> samples = samples();
        assertThat(stored.stringPropertyNames()).isEqualTo(samples.keySet());
        samples.forEach((name, type) -> {
            assertThat(type.toString())
                    .as(name)
                    .isEqualTo(stored.getProperty(name))
                    .matches("[A-Za-z0-9:_-]+");
            NeighbourhoodType read = NeighbourhoodType.parse(stored.getProperty(name));
            assertThat(read).isEqualTo(type).hasSameHashCodeAs(type);
            assertThat(read.view()).isEqualTo(type.view());
            assertThat(read.radius()).isEqualTo(type.radius());
        });
    }

    private static void assertRefused(String text, String cause) {
        assertThatThrownBy(() -> NeighbourhoodType.parse(text))
                .as(text)
                .isInstanceOf(ApproxException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void everyTruncationAndEveryChangedCharacterIsNoticed() {
        String text = officeType();
        for (int at = 0; at < text.length(); at++) {
            assertRefused(text.substring(0, at), at < "nt1:".length() ? "not a neighbourhood type" : "truncated");
            String changed = text.substring(0, at) + (text.charAt(at) == 'A' ? 'Q' : 'A') + text.substring(at + 1);
            assertRefused(changed, at > text.lastIndexOf(':') ? "checksum" : "neighbourhood type");
        }
    }

    @Test
    void theEnvelopeNamesWhatIsWrong() {
        String text = officeType();
        assertRefused(text.replace("nt1:", "nt2:"), "version 2, which is newer");
        assertRefused(text + "\n", "too long by 1 character.");
        assertRefused(text.substring(0, text.length() - 1) + "!", "a character that no type has");
        assertRefused(text.replace("nt1:", "nt1:0"), "not in canonical form");
        assertRefused("nt1:999999999:AAAA", "truncated");
    }

    /** Each has a valid checksum. The fields are in the order that {@link TypeBody} gives. */
    @ParameterizedTest
    @CsvSource({
        "21, its radius is out of range",
        "01 04, a flag is out of range",
        "01 01 ffffffff07, the number of names is out of range",
        "01 01 01 ffffffff07 00, the length of a name is out of range",
        "01 01 ffffffffffffffffff01, a number is out of range",
        "01 01 02 0142 0141, names are not in canonical order",
        "01 01 00 00 00 01 00 0000, no centre",
        "01 01 00 00 00 01 0101 0000, a centre is out of range",
        "01 01 00 00 00 01 0100 00, ends before its last node",
        "01 01 00 00 00 01 0100 0000 00, goes on after its last node",
        "01 01 00 00 00 02 0100 0000 0000, a node beyond its radius",
        "01 01 00 00 00 01 0100 00 0100, the number of relationships is out of range",
        "01 01 00 00 010152 01 0100 00 0105, the end of a relationship is out of range",
        "01 03 00 00 010141 00 01 0100 0100 00, that it does not look at",
        "01 01 00 010141 00 01 0100 0000, not in canonical form",
        "01 01 00 00 010152 02 0101 0000 000100, not in canonical form",
    })
    void aForgedBodyIsRefused(String hex, String cause) {
        assertRefused(TypeString.seal(HexFormat.of().parseHex(hex.replace(" ", ""))), cause);
    }

    @Test
    void theFuzzTargetSurvivesMutations() {
        List<byte[]> bodies = samples().values().stream()
                .map(type -> TypeString.open(type.toString()))
                .toList();
        Mutations.run(TypeStringFuzzer::fuzzerTestOneInput, bodies, 3000);
    }
}
