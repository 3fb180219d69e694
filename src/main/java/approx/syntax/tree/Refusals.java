package approx.syntax.tree;

import approx.oracle.ApproxException;

/** Why a piece of valid Cypher is not taken, and what to write instead. */
public final class Refusals {
    public static final String AFTER_THE_CALL = "after the call: CALL approx.enumerate(...) YIELD answer";

    private static final int LONGEST_QUOTE = 30;

    private Refusals() {}

    public static ApproxException of(SyntaxNode syntax) {
        return syntax.error(reason(syntax));
    }

    public static ApproxException aggregation(SyntaxNode call) {
        return call.error("Aggregation is not supported here. approx.count takes a lone RETURN count(*) or RETURN "
                + "count(DISTINCT variable), and COUNT { } counts for each row. Otherwise aggregate " + AFTER_THE_CALL
                + " RETURN sum(answer.x).");
    }

    private static String reason(SyntaxNode syntax) {
        return switch (syntax.kind()) {
            case "createClause",
                    "insertClause",
                    "deleteClause",
                    "setClause",
                    "removeClause",
                    "mergeClause",
                    "foreachClause" ->
                "The query must not write. Return the matches, and write " + AFTER_THE_CALL
                        + " WITH answer.a AS a SET a.seen = true.";
            case "callClause", "subqueryClause" ->
                "CALL is not supported. Write a condition as EXISTS { } or " + "COUNT { }, or put the CALL "
                        + AFTER_THE_CALL + " CALL ...";
            case "loadCSVClause" ->
                "LOAD CSV is not supported. Load before the call, and pass values in config.params.";
            case "useClause" -> "USE is not supported. Put it before the call: USE name CALL approx.enumerate(...).";
            case "unwindClause" -> "UNWIND is not supported. Write WHERE a.key IN $list, or UNWIND before the call.";
            case "finishClause" -> "FINISH is not supported. End with RETURN.";
            case "orderBy" ->
                "ORDER BY is not supported: it needs every row. For random rows use approx.sample; " + "otherwise sort "
                        + AFTER_THE_CALL + " RETURN answer ORDER BY answer.x.";
            case "skip" -> "SKIP is not supported. Page with the cursor column and config.after.";
            case "orderBySkipLimitClause" ->
                "ORDER BY, SKIP and LIMIT are not supported between clauses. Put LIMIT " + "behind RETURN, and sort "
                        + AFTER_THE_CALL + ".";
            case "hint" -> "Planner hints are not supported: approx chooses its own plan. Remove the USING.";
            case "selector", "shortestPathPattern", "shortestPathExpression" ->
                "Shortest paths and path selectors "
                        + "are not first-order. Bound the length instead: EXISTS { (a)-[*1..4]-(b) }.";
            case "REPEATABLE" -> "REPEATABLE ELEMENTS is not supported. Give each relationship a MATCH of its own.";
            case "collectExpression" ->
                "COLLECT { } is not supported. Write EXISTS { } or COUNT { }, or collect " + AFTER_THE_CALL + ".";
            case "patternComprehension" ->
                "A pattern comprehension is supported only in size(). Write EXISTS { } or "
                        + "COUNT { }, or build the list " + AFTER_THE_CALL + ".";
            case "patternExpression" -> "A pattern is not a value. Write EXISTS { pattern } or COUNT { pattern }.";
            case "COLONCOLON", "TYPED" ->
                "Type predicates are not supported. Write valueType(x) STARTS WITH 'INTEGER'.";
            case "normalForm", "NORMALIZED" -> "IS NORMALIZED is not supported. Write normalize(x) = x.";
            case "INVALID_NEQ" -> "Cypher has no operator !=. Write <>.";
            case "SEMICOLON" -> "Only one statement is taken. Make one call for each, or join them with UNION ALL.";
            case "subqueryInTransactionsParameters" ->
                "IN TRANSACTIONS is not supported: the query runs in the caller's transaction. Remove it.";
            case "command", "composableCommandClauses", "periodicCommitQueryHintFailure" ->
                "Only queries that read are taken. Start with MATCH.";
            default ->
                "'" + shortened(syntax.text()) + "' is not supported here. Write the query with MATCH, WHERE "
                        + "and RETURN only, and do the rest " + AFTER_THE_CALL + ".";
        };
    }

    public static String shortened(String text) {
        return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
    }
}
