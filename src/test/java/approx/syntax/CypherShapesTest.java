package approx.syntax;

import static approx.syntax.Translations.translate;
import static org.assertj.core.api.Assertions.assertThat;

import approx.logic.Formula;
import approx.logic.Printer;
import approx.logic.Query;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Guard;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** The forms of logic that the planner and the testers rely on. Other tests show that the rows are right. */
class CypherShapesTest {
    private static final MapValue PARAMS =
            VirtualValues.map(new String[] {"k", "node"}, new AnyValue[] {Values.longValue(2), VirtualValues.node(7)});

    private static Formula body(String query) {
        return translate(query, PARAMS).branches().get(0).body();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "NOT (a:A OR b:B)# not A(a) and not B(b)",
                "NOT a = b# a <> b",
                "elementId(a) <> elementId(b)# a <> b",
                "1 + $k < a.x# a.x > 3",
                "NOT a.x < 1# NOT(a.x < 1)",
                "NOT a['x'] <> 1# a.x = 1",
                "a.x IS NULL# not a.x IS NOT NULL",
                "a = $node# id(a) = 7",
                "a:A XOR b:A# (A(a) and not A(b)) or (not A(a) and A(b))",
                "a:A AND null# false",
                "all(n IN [a, b] WHERE n:A)# A(a) and A(b)",
                "COUNT { (c:C) } > $k# exists>=3 c: C(c)",
                "1.5 > COUNT { (c:C) }# not exists>=2 c: C(c)",
                "COUNT { (c:C) } = 1# (exists c: C(c)) and (not exists>=2 c: C(c))",
                "COUNT { (c:C) } <> 1.5# true",
                "COUNT { (c:C) } >= 0# true",
                "COUNT { (c:C) } + COUNT { (d:D) } > 0# (exists c: C(c)) or (exists d: D(d))",
                "a.x / 2 = 1 AND a.x / 2.0 = 1# (a.x / 2) = 1 and (a.x / 2.0) = 1"
            })
    void conditionsBecomeAtoms(String condition, String formula) {
        assertThat(Printer.print(body("MATCH (a), (b) WHERE " + condition))).isEqualTo(formula);
    }

    @Test
    void onlyRelationshipsThatCouldBeEqualAreToldApart() {
        assertThat(Printer.print(body("MATCH (a)-[r:R]->(b)<-[s:S|R]-(c)-[t:T]-(a) MATCH (a)-[u]->(a)")))
                .isEqualTo("(a)-[r:R]->(b) and (c)-[s:R|S]->(b) and (c)-[t:T]-(a) and r <> s and (a)-[u]->(a)");
    }

    @Test
    void distinctGivesOneBranchForEachShapeOfRow() {
        List<Query.Branch> ends =
                translate("MATCH (a)-[*0..3]->(b) RETURN DISTINCT a, b").branches();

        assertThat(ends).hasSize(1);
        assertThat(ends.get(0).variables()).extracting(Var::name).containsExactly("a", "b");
        assertThat(translate("MATCH p = ()-[*0..1]->()-[*0..1]->() RETURN DISTINCT p")
                        .branches())
                .hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "MATCH (a) RETURN a# ROWS# 1",
                "RETURN 1 AS x# ROWS# 1",
                "MATCH (a) RETURN a.x > 1# ROWS# 1",
                "MATCH (a)# COUNT# 0",
                "MATCH (a) RETURN Count(*) AS n# COUNT# 0",
                "MATCH (a)-->() RETURN count(DISTINCT a)# COUNT# 0",
                "RETURN NOT EXISTS { (a) }# SENTENCE# 1",
                "RETURN (COUNT { (a) } > 3)# SENTENCE# 1",
                "RETURN true# SENTENCE# 1"
            })
    void theReturnClauseDecidesTheForm(String text, Query.Form form, int columns) {
        assertThat(translate(text).form()).isEqualTo(form);
        assertThat(translate(text).columns()).hasSize(columns);
    }

    @Test
    void limitIsKept() {
        assertThat(translate("MATCH (a) RETURN a LIMIT $k + 1", PARAMS).limit()).hasValue(3);
        assertThat(translate("MATCH (a) RETURN a").limit()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "date()# true",
                "TimeStamp()# true",
                "localtime.statement()# true",
                "date($k)# true",
                "datetime({timezone: 'Asia/Tokyo'})# true",
                "COUNT { (b) WHERE b.x < datetime() }# true",
                "date('2020-01-01')# false",
                "date(a.x)# false"
            })
    void knowsWhetherItReadsTheClock(String expression, boolean reads) {
        assertThat(Queries.parse("MATCH (a) RETURN " + expression, Guard.NONE).readsClock())
                .isEqualTo(reads);
    }

    @Test
    void thePresentComesFromTheStatementClock() {
        assertThat(translate("RETURN date(), date({timezone: 'Asia/Tokyo'})")
                        .branches()
                        .get(0)
                        .projections())
                .containsExactly(
                        new Term.Constant(DateValue.date(2024, 2, 29)), new Term.Constant(DateValue.date(2024, 3, 1)));
    }
}
