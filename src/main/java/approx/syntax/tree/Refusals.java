package approx.syntax.tree;

import approx.oracle.ApproxException;

/** Why a piece of valid Cypher is not taken, and what to do instead. No advice may change the rows. */
public final class Refusals {
    private static final String AFTER_THE_CALL = "after the call: CALL approx.enumerate(...) YIELD answer";

    /** For what has no rewrite with the same rows. */
    public static final String USE_RUN = " Use approx.run, which takes any query that reads.";

    private static final int LONGEST_QUOTE = 30;

    private Refusals() {}

    public static ApproxException of(SyntaxNode syntax) {
        return syntax.error(reason(syntax));
    }

    public static ApproxException aggregation(SyntaxNode call) {
        return call.error(
                "Aggregation is not supported here, but for a lone count in approx.count, and count() grouped by nodes."
                        + USE_RUN);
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
            case "callClause", "subqueryClause" -> "CALL is not supported here." + USE_RUN;
            case "loadCSVClause" ->
                "LOAD CSV is not supported. Load before the call, and pass values in config.params.";
            case "useClause" -> "USE is not supported. Put it before the call: USE name CALL approx.enumerate(...).";
            case "unwindClause" -> "UNWIND is not supported here." + USE_RUN;
            case "finishClause" -> "FINISH is not supported here." + USE_RUN;
            case "orderBy", "skip", "orderBySkipLimitClause" ->
                "ORDER BY, SKIP and a LIMIT between clauses depend on all rows." + USE_RUN;
            case "hint" -> "Planner hints are not supported: approx chooses its own plan. Remove the USING.";
            case "selector", "shortestPathPattern", "shortestPathExpression" ->
                "Shortest paths and path selectors are not first-order." + USE_RUN;
            case "REPEATABLE" -> "REPEATABLE ELEMENTS is not supported. Give each relationship a MATCH of its own.";
            case "collectExpression" -> "COLLECT { } is not supported here." + USE_RUN;
            case "patternComprehension" -> "A pattern comprehension is supported here only in size()." + USE_RUN;
            case "patternExpression" -> "A pattern is not a value. Write EXISTS { pattern } or COUNT { pattern }.";
            case "COLONCOLON", "TYPED" -> "Type predicates are not supported here." + USE_RUN;
            case "normalForm", "NORMALIZED" -> "IS NORMALIZED is not supported here." + USE_RUN;
            case "INVALID_NEQ" -> "Cypher has no operator !=. Write <>.";
            case "SEMICOLON" -> "Only one statement is taken. Make one call for each, or join them with UNION ALL.";
            case "subqueryInTransactionsParameters" ->
                "IN TRANSACTIONS is not supported: the query runs in the caller's transaction. Remove it.";
            case "command", "composableCommandClauses", "periodicCommitQueryHintFailure" ->
                "Only queries that read are taken. Start with MATCH.";
            default -> "'" + shortened(syntax.text()) + "' is not supported here." + USE_RUN;
        };
    }

    public static String shortened(String text) {
        return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
    }
}
