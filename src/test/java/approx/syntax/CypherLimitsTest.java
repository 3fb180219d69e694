package approx.syntax;

import static approx.syntax.Translations.translate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Query;
import approx.logic.Term;
import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.support.RecordingGuard;
import approx.syntax.text.ParsedQuery;
import approx.syntax.text.QueryLimits;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

class CypherLimitsTest {
    private static String where(String condition) {
        return "MATCH (a) WHERE " + condition + " RETURN a";
    }

    private static void assertRefused(String query, String cause) {
        assertThatThrownBy(() -> rows(query, Guard.NONE))
                .isInstanceOf(ApproxException.class)
                .hasMessageContaining(cause);
    }

    /** The number of rows on a graph of one node, whose x is 1. */
    private static long rows(String text, Guard guard) {
        MemoryGraph graph = new MemoryGraph(guard);
        graph.setProperty(EntityKind.NODE, graph.addNode(), "x", Values.longValue(1));
        long rows = 0;
        for (Query.Branch branch : translate(text).branches()) {
            try (Matcher matcher = Matcher.of(graph, List.of(), branch.variables(), branch.body(), GlobalCounts.NONE)) {
                rows += matcher.count(Long.MAX_VALUE);
            }
        }
        return rows;
    }

    @Test
    void textMayHave64Kilobytes() {
        String padded = "RETURN 1" + " ".repeat(QueryLimits.TEXT_BYTES - 8);

        assertThat(rows(padded, Guard.NONE)).isOne();
        assertRefused(padded + " ", "64 KB");
        assertRefused("RETURN '" + "é".repeat(QueryLimits.TEXT_BYTES / 2) + "'", "64 KB");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "(# )",
                "NOT (NOT # )",
                "(a.x = 2 OR a.x = 1 AND # )",
                "(a.x = 2 XOR # )",
                "coalesce(a.x = 1 AND # , false)",
                "CASE WHEN # THEN true END",
                "EXISTS { MATCH (a) WHERE # }",
                "COUNT { (a) WHERE # } = 1",
                "COUNT { MATCH (b) WHERE # } = 1",
                "all(y IN a.x WHERE # )"
            })
    void nestingMayReach64(String open, String close) {
        // The node pattern of the innermost subquery is one more level.
        int levels = open.contains("{") ? QueryLimits.NESTING - 1 : QueryLimits.NESTING;
        for (int depth : List.of(levels, levels + 1, 1500)) {
            String query = where((open + " ").repeat(depth) + "a.x = 1" + (" " + close).repeat(depth));
            if (depth == levels) {
                assertThat(rows(query, Guard.NONE)).isOne();
            } else {
                assertRefused(query, "limit of 64 levels");
            }
        }
    }

    @Test
    void nestingWithoutBracketsCountsToo() {
        assertRefused(where("a" + ".x".repeat(10_000) + " = 1"), "limit of 64 levels");
        assertRefused(where("a.x :: " + "LIST<".repeat(5_000) + "INT" + ">".repeat(5_000)), "limit of 64 levels");
    }

    static Stream<String> longChains() {
        return Stream.of(
                chain("a.x=%d", " OR ", 5_000),
                chain("a.x>-%d", " AND ", 4_000),
                "coalesce(" + chain("a.x=%d", " OR ", 5_000) + ")",
                chain("a.x=%d", " XOR ", 4_000),
                "a.x" + "+1-1".repeat(10_000) + " = 1",
                "a.x" + "<=a.x".repeat(10_000),
                "NOT ".repeat(10_000) + "a.x = 1",
                "a:" + "!".repeat(10_001) + "A",
                "coalesce(" + chain("a.y%d", ",", 5_000) + ", true)",
                "CASE -a.x " + chain("WHEN %d THEN 0", " ", 3_000) + " ELSE true END");
    }

    private static String chain(String format, String separator, int length) {
        return IntStream.range(0, length).mapToObj(format::formatted).collect(Collectors.joining(separator));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("longChains")
    void longChainsDoNotOverflowTheStack(String condition) {
        assertThat(rows(where(condition), Guard.NONE)).isOne();
    }

    @Test
    void patternsMayHave256Variables() {
        String nodes = chain("(n%d)", ",", QueryLimits.VARIABLES);

        assertThat(translate("MATCH " + nodes).branches().get(0).variables()).hasSize(QueryLimits.VARIABLES);
        assertRefused("MATCH " + nodes + ", ()", "more than 256");
        assertRefused("MATCH " + nodes + " WHERE (n0)-->(n1)", "more than 256");
    }

    @Test
    void aVariableLengthMayReach32() {
        assertThat(translate("MATCH (a)-[*1..32]->(b)").branches()).hasSize(32);
        assertThat(translate("MATCH (a)(()-->()-->()){16}(b)").branches()).hasSize(1);
        assertRefused("MATCH (a)-[*1..33]->(b)", "32 relationships");
        assertRefused("MATCH (a)(()-->()-->()){17}(b)", "32 relationships");
        assertRefused("MATCH (a)-[*9223372036854775807]->(b)", "32 relationships");
    }

    @Test
    void thereMayBe4096Alternatives() {
        String query = "MATCH (a)" + "-[*0..1]->()".repeat(12) + " RETURN a";

        assertThat(translate(query).branches()).hasSize(QueryLimits.BRANCHES);
        assertRefused(query + " UNION ALL MATCH (a) RETURN a", "4096 alternatives");
    }

    @Test
    void lengthsInNestedSubqueriesCannotMultiplyWithoutEnd() {
        String query = where("EXISTS { (a)-[*1..8]->() WHERE ".repeat(10) + "true" + " }".repeat(10));
        RecordingGuard guard = new RecordingGuard();

        assertThatThrownBy(
                        () -> Queries.parse(query, guard).translate(VirtualValues.EMPTY_MAP, Translations.CLOCK, guard))
                .hasMessageContaining("more than 1000000 parts");
        assertThat(guard.peak()).isGreaterThan(QueryLimits.PARTS);
    }

    @Test
    void parsingAndTranslationStopWithTheGuard() {
        String query = where(chain("a.x=%d", " OR ", 200));
        ParsedQuery parsed = Queries.parse(query, Guard.NONE);

        // The text is invalid at its end, so only a check while the parser runs can come first.
        assertThatThrownBy(() -> Queries.parse(query + ")", new RecordingGuard().stopAfter(20_000)))
                .isInstanceOf(RecordingGuard.Stopped.class);
        assertThatThrownBy(() -> parsed.translate(
                        VirtualValues.EMPTY_MAP, Translations.CLOCK, new RecordingGuard().stopAfter(200)))
                .isInstanceOf(RecordingGuard.Stopped.class);
    }

    @Test
    void aRegularExpressionStopsWithTheGuard() {
        String query = where("a.x + '" + "a".repeat(40) + "' =~ '(.*){1,20}b'");

        assertThatThrownBy(() -> rows(query, new RecordingGuard().stopAfter(10_000)))
                .isInstanceOf(RecordingGuard.Stopped.class);
    }

    @Test
    void aRegularExpressionThatOverflowsTheStackIsExplained() {
        assertRefused(where("reduce(s = 'ab', i IN range(1, 20) | s + s) =~ '(a|b)*'"), "character class");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '"',
            value = {
                "range(1, 9223372036854775807)# 1000000 elements",
                "reduce(s = [1], i IN range(1, 99) | s + s)# 1000000 elements",
                "reduce(s = [1], i IN range(1, 99) | [s, s])# 1000000 elements",
                "reduce(s = [1], i IN range(1, 9999) | [s])# 128 deep",
                "[i IN range(1, 2000) | range(1, 2000)]# 1000000 elements",
                "reduce(s = 'a', i IN range(1, 99) | s + s)# 16000000 characters",
                "reduce(s = 'aa', i IN range(1, 9) | replace(s, 'a', s))# 16000000 characters"
            })
    void computedValuesAreBounded(String value, String cause) {
        assertRefused(where("a.x = " + value), cause);
    }

    @Test
    void aLargeValueIsNotKeptInTheTranslation() {
        assertThat(translate("RETURN range(1, 9) + 1, range(1, 500000) + 1")
                        .branches()
                        .get(0)
                        .projections())
                .hasExactlyElementsOfTypes(Term.Constant.class, Term.Apply.class);
    }

    @Test
    void largeOperandsAreChargedTogether() {
        RecordingGuard guard = new RecordingGuard();

        assertThat(rows(where("size([" + chain("range(a.x, 10000) + %d", ", ", 100) + "]) = 100"), guard))
                .isOne();
        assertThat(guard.peak()).isGreaterThan(100 * 10_000L * Long.BYTES);
        assertThat(guard.held()).isZero();
    }

    @Test
    void aLargeValueIsChargedWhileItIsMade() {
        RecordingGuard guard = new RecordingGuard();

        assertThat(rows(where("size(range(a.x, 500000) + 1) > 0"), guard)).isOne();
        assertThat(guard.peak()).isGreaterThan(500_000L * Long.BYTES);
    }
}
