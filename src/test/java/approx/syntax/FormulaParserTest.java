package approx.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Query;
import approx.logic.Term;
import approx.logic.Ties;
import approx.logic.Var;
import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.support.Mutations;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.support.RecordingGuard;
import approx.syntax.text.ParsedQuery;
import approx.value.Comparison;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.MapValueBuilder;

class FormulaParserTest {
    private static final Var X = Var.node(0, "x");
    private static final Var Y = Var.node(1, "y");
    private static final MapValue PARAMS = params();

    private static MapValue params() {
        MemoryGraph graph = new MemoryGraph();
        graph.addRelationship(graph.addNode(), "R", graph.addNode());
        graph.addNode();
        MapValueBuilder params = new MapValueBuilder();
        params.add("near", Values.of(NeighbourhoodType.of(graph, new long[] {0, 1}, 1, View.EVERYTHING) + ""));
        params.add("apart", Values.of(NeighbourhoodType.of(graph, new long[] {0, 2}, 1, View.EVERYTHING) + ""));
        params.add("two", Values.of(2));
        params.add("a b", Values.of("text"));
        params.add("nothing", Values.NO_VALUE);
        return params.build();
    }

    private static Query query(String text) {
        return Queries.parse(text, Guard.NONE).translate(PARAMS, Clock.systemUTC(), Guard.NONE);
    }

    private static Formula body(String text) {
        return query("q(x, y) := " + text).branches().get(0).body();
    }

    private static void assertRefused(String body, String cause) {
        assertThatThrownBy(() -> body(body))
                .isInstanceOf(ApproxException.class)
                .hasMessageContainingAll(cause, "(line 1, column ", "^");
    }

    private static String repeated(int times, String pattern, String separator) {
        return IntStream.range(0, times)
                .mapToObj(i -> pattern.replace("#", Integer.toString(i)))
                .collect(Collectors.joining(separator));
    }

    @Test
    void theHeadGivesTheColumns() {
        Query rows = query("q(x, y) := A(x)");
        assertThat(rows.form()).isEqualTo(Query.Form.ROWS);
        assertThat(rows.columns()).containsExactly("x", "y");
        assertThat(rows.branches())
                .containsExactly(new Query.Branch(
                        List.of(X, Y),
                        new Formula.HasLabel(X, "A"),
                        List.of(new Term.Variable(X), new Term.Variable(Y))));
        Query sentence = query("q() := exists x: A(x)");
        assertThat(sentence.form()).isEqualTo(Query.Form.SENTENCE);
        assertThat(sentence.columns()).isEmpty();
    }

    @Test
    void atomsBecomeTheirLogic() {
        assertThat(body("KNOWS(y, x)")).isEqualTo(new Formula.Adjacent(Y, X, List.of("KNOWS"), true));
        assertThat(body("EDGE(x, y)")).isEqualTo(new Formula.Adjacent(X, Y, List.of(), false));
        assertThat(body("`EDGE`(x, y)")).isEqualTo(new Formula.Adjacent(X, Y, List.of("EDGE"), true));
        assertThat(body("dist(x, y) <= 32")).isEqualTo(new Formula.Within(X, Y, 32, List.of()));
        assertThat(body("`a``b c`(x)")).isEqualTo(new Formula.HasLabel(X, "a`b c"));
        for (String label : List.of("Edge", "dist", "Sph", "Société", "町")) {
            assertThat(body(label + "(x)")).isEqualTo(new Formula.HasLabel(X, label));
        }
        assertThat(body("x.not >= 'it\\'s\\n\\d'"))
                .isEqualTo(new Formula.Test(new Term.Apply(
                        Comparison.GREATER_OR_EQUAL,
                        List.of(new Term.Property(X, "not"), new Term.Constant(Values.of("it's\n\\d"))))));
    }

    @Test
    void onlyAConnectedSphereTiesItsCentres() {
        assertThat(Ties.of(body("sph($near, x, y)")).components(List.of(X, Y))).hasSize(1);
        assertThat(Ties.of(body("sph($apart, x, y)")).components(List.of(X, Y))).hasSize(2);
    }

    @Test
    void aHidingVariableIsANewOne() {
        Var inner = Var.node(2, "x");
        assertThat(body("(exists x: A(x)) and B(x)"))
                .isEqualTo(Formulas.and(
                        Formulas.exists(List.of(inner), new Formula.HasLabel(inner, "A")),
                        new Formula.HasLabel(X, "B")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            not A(x) and B(x) or C(x)          | ((not A(x)) and B(x)) or C(x)
            A(x) or B(x) -> C(x) <-> D(x)      | ((A(x) or B(x)) -> C(x)) <-> D(x)
            A(x) -> B(x) -> C(x)               | not A(x) or not B(x) or C(x)
            A(x) and exists z: B(z) or C(x)    | A(x) and (exists z: (B(z) or C(x)))
            ¬A(x)∧∀z:B(z)∨x≠z→∃≥2w:w.a≤1↔true  | not A(x) and forall z: B(z) or x <> z -> exists>=2 w: w.a <= 1 <-> true
            NOT Exists z: TRUE AND x != z      | not exists z: x <> z
            forall z, w: R(z, w)               | not exists z, w: not R(z, w)
            exists>2 z: A(z)                   | exists>=3 z: A(z)
            exists<=$two z: A(z)               | not exists>=3 z: A(z)
            exists<2 z: A(z)                   | not exists>=2 z: A(z)
            exists=0 z: A(z)                   | not exists z: A(z)
            exists>=0 z: A(z)                  | true
            dist(x, y) = $two                  | dist(x, y) > 1 and dist(x, y) <= 2
            dist(x, y) < 1                     | x = y
            dist(x, y) >= 0                    | true
            30 < x.age                         | x.age > 30
            x.a<-1->x.b>.5e1                   | x.a < -1 -> x.b > 5.0
            x.a = $`a b`                       | x.a = "text"
            true = x.a                         | x.a = true
            $two > 1                           | true
            $nothing = $nothing                | false
            """)
    void spellingsAgree(String one, String other) {
        assertThat(body(one)).isEqualTo(body(other));
    }

    @Test
    void pastedTextIsCleaned() {
        assertThat(query("\ufeff// pairs\r\nq(x,\u00a0y) := /* both */ A(x)\r\n\tand B(y);\r\n"))
                .isEqualTo(query("q(x, y) := A(x) and B(y)"));
    }

    @Test
    void anErrorShowsItsPlace() {
        assertThatThrownBy(() -> query("q(x) :=\n  A(x) and B(z)"))
                .hasMessageStartingWith("The variable z is not defined.")
                .hasMessageEndingWith("(line 2, column 14)\n  A(x) and B(z)\n             ^");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            A(x) and                    | but the formula ends
            A(x) B(x)                   | or the end of the formula, but found 'B'
            (A(x)                       | or ')'
            A(x) & B(x)                 | the character '&'
            A()                         | Expected a variable
            R(x, y, x)                  | R has 3 variables
            x < y                       | after a name
            x = 3                       | can only be compared with another variable
            x.a = y                     | a node cannot be compared with a value
            x.a = null                  | A formula has no null
            x.a IN x.b                  | write the query in Cypher
            x.a = 9223372036854775808   | too large for an integer
            x.a = 1e999                 | too large for a float
            x.a = 010                   | cannot start with 0
            x.a = ‘b’                   | curly quote
            x.a = $tow                  | $tow has no value. Give it one in config.params. Did you mean two?
            ``(x)                       | A name is missing
            exists z A(z)               | ':' after a quantifier's variable
            exists z, z: A(z)           | listed twice
            exists or: A(x)             | put it in backticks
            (exists z: A(z)) and B(z)   | z is not defined
            exists>=1.5 z: A(z)         | A count must be an integer
            exists>=$nothing z: A(z)    | but is null
            dist(x, y)                  | as in dist(x, y) <= 3
            dist(x, y) <= 33            | from 0 to 32, but is 33
            dist(x, y) <= -1            | from 0 to 32, but is -1
            sph($near, x)               | has 2 centres, but sph is given 1
            sph($two, x)                | must be a string from approx.typeOf
            sph('nt1:9:AA', x)          | truncated
            sph(x, y)                   | a type, as a string or a $parameter
            """)
    void mistakesAreNamed(String text, String cause) {
        assertRefused(text, cause);
    }

    @Test
    void nestingIsLimited() {
        assertThat(body("not exists z: ".repeat(64) + "x = y")).isInstanceOf(Formula.Not.class);
        for (String level : List.of("exists z: ", "not not ", "(")) {
            assertRefused(level.repeat(65) + "true", "limit of 64");
        }
    }

    @Test
    void variablesAreLimited() {
        assertThat(body("exists " + repeated(254, "v#", ", ") + ": true")).isInstanceOf(Formula.AtLeast.class);
        assertRefused("exists " + repeated(255, "v#", ", ") + ": true", "limit of 256 variables");
    }

    @Test
    void longChainsStayFlatOrAreRefused() {
        assertThat(Formulas.disjuncts(body(repeated(4000, "A#(x)", "->")))).hasSize(4000);
        assertThat(FormulaTraversal.find(body(repeated(64, "A#(x)", "<->")), Formula.HasLabel.class))
                .hasSize(64 * 64);
        assertRefused(repeated(4000, "A#(x)", "<->"), "limit of 20000 atoms");
        assertRefused(repeated(60, "(A#(x) <-> ", "") + "true" + ")".repeat(60), "limit of 20000 atoms");
        assertRefused("exists=1 z: ".repeat(64) + "true", "limit of 20000 atoms");
    }

    @Test
    void parsingAndTranslationAreGuarded() {
        String text = "q(x) := " + repeated(100, "A#(x)", " and ");
        assertThatThrownBy(() -> Queries.parse(text, new RecordingGuard().stopAfter(50)))
                .isInstanceOf(RecordingGuard.Stopped.class);
        ParsedQuery parsed = Queries.parse(text, Guard.NONE);
        assertThatThrownBy(() -> parsed.translate(PARAMS, Clock.systemUTC(), new RecordingGuard().stopAfter(50)))
                .isInstanceOf(RecordingGuard.Stopped.class);
    }

    @Test
    void theFuzzTargetSurvivesMutations() {
        Random random = new Random(1);
        RandomFormulas formulas = new RandomFormulas(random, RandomMemoryGraphs.of(random, 6, 6));
        List<byte[]> texts = Stream.generate(() -> formulas.next().text().getBytes(StandardCharsets.UTF_8))
                .limit(200)
                .toList();
        Mutations.run(FormulaFuzzer::fuzzerTestOneInput, texts, 5000);
    }
}
