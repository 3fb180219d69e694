package approx.syntax;

import static approx.syntax.Translations.translate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.logic.Printer;
import approx.logic.Query;
import approx.logic.Term;
import approx.oracle.ApproxException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.values.storable.Values;

class PastedTextTest {
    private static final String CLEAN =
            "MATCH (a:Café)-[r:KNOWS]->(b)\nWHERE a.name = 'Zoë' AND b.age > 3\nRETURN a, b";

    static Stream<String> pastes() {
        return Stream.of(
                "\ufeff" + CLEAN,
                CLEAN.replace("\n", "\r\n") + "\r\n",
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(' ', '\u00a0'),
                CLEAN.replace(" ", "\u202f\u200b\t"),
                CLEAN + ";",
                "\n  " + CLEAN + " ; // done\n",
                "CYPHER 5 " + CLEAN,
                "\ufeff/* it's “new” */ cypher\u00a025\n" + CLEAN,
                CLEAN.replace("\n", " // the user's ( note;\n"),
                CLEAN.replace("MATCH", "match").replace("AND", "And").replace("RETURN", "rEtUrN"),
                CLEAN.replace("Café", "`Café`").replace("a.name", "`a`.`name`"),
                CLEAN.replace("é", "\\u00e9").replace("ë", "\\u00EB"),
                CLEAN.replace('\'', '"'));
    }

    @ParameterizedTest
    @MethodSource("pastes")
    void meansWhatTheCleanTextMeans(String pasted) {
        assertThat(meaning(translate(pasted))).isEqualTo(meaning(translate(CLEAN)));
    }

    private static List<Object> meaning(Query query) {
        return List.of(query.columns(), Printer.print(query.branches().get(0).body()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\u00a0b", "// x", "/* x */", "“x”", "x;", "((((", "a\r\nb", "\ufeff"})
    void leavesStringsAndQuotedNamesAlone(String inside) {
        Query query = translate("RETURN '" + inside + "' AS `" + inside + "`");

        assertThat(query.columns()).containsExactly(inside);
        assertThat(query.branches().get(0).projections()).containsExactly(new Term.Constant(Values.utf8Value(inside)));
    }

    @Test
    void namesCurlyQuotes() {
        assertThatThrownBy(() -> translate("MATCH (a {name: ‘Ann’}) RETURN a"))
                .isInstanceOf(ApproxException.class)
                .hasMessageContainingAll("curly quote, ‘", "straight quotes", "column 17");
        assertThatThrownBy(() -> translate("MATCH (a {name: 'Ann’}) RETURN a")).hasMessageContaining("curly quote");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "UTF-16", "UTF-16LE"})
    void namesAWrongEncoding(String encoding) {
        String misread = new String(CLEAN.getBytes(Charset.forName(encoding)), StandardCharsets.UTF_8);

        assertThatThrownBy(() -> translate(misread)).hasMessageContainingAll("wrong encoding", "UTF-8");
    }

    @Test
    void pointsAtThePlaceInWhatWasPasted() {
        assertThatThrownBy(() -> translate("\ufeffMATCH (a) // one\r\nWHERE a.x = '\\u00e9😀'\tAND c.y\r\nRETURN a"))
                .hasMessageEndingWith("(line 2, column 27)\nWHERE a.x = '\\u00e9😀' AND c.y\n" + " ".repeat(26) + "^");
    }

    @Test
    void showsOnlyThePartOfALongLineAroundThePlace() {
        String padding = "1 + ".repeat(500);

        assertThatThrownBy(() -> translate("RETURN " + padding + "oops + " + padding + "1"))
                .hasMessageContaining("column 2008")
                .satisfies(error -> {
                    List<String> lines =
                            String.valueOf(error.getMessage()).lines().toList();
                    assertThat(lines.get(1))
                            .hasSizeLessThan(130)
                            .startsWith("...")
                            .endsWith("...");
                    assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf("oops"));
                });
    }
}
