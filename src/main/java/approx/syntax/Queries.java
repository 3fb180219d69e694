package approx.syntax;

import approx.oracle.Guard;
import approx.syntax.cypher.CypherQuery;
import approx.syntax.formula.FormulaParser;
import approx.syntax.text.ParsedQuery;
import approx.syntax.text.QueryText;

/** The way into this package: reads a query in either syntax. */
public final class Queries {
    private Queries() {}

    public static ParsedQuery parse(String text, Guard guard) {
        QueryText query = QueryText.of(text);
        if (query.isFormula()) {
            return FormulaParser.parse(query, guard);
        }
        return CypherQuery.parse(query, guard);
    }
}
