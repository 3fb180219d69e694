package approx.syntax.tree;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.syntax.text.QueryLimits;
import approx.syntax.text.QueryText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Runs the server's own parser, and copies its tree into {@link SyntaxNode}. Only it and {@link Grammar} know ANTLR. */
public final class CypherParser {
    private static final Pattern PREFIX = Pattern.compile("(?i)\\s*(?:(EXPLAIN|PROFILE)\\b|CYPHER\\b|\\w+\\s*=)");
    private static final Set<String> NAMES = Set.of("symbolicNameString", "symbolicLabelNameString", "parameterName");

    /** Rules that add nothing where they have one child. */
    private static final Pattern WRAPPER = Pattern.compile("expression\\d*|labelExpression\\d(Is)?|literal|clause"
            + "|statement|queryWithLocalDefinitions|nextStatement|anonymousPattern|functionArgument|propertyKeyName");

    /** Rules that nest without a bracket, which {@link QueryText} would have counted. */
    private static final Set<String> UNBRACKETED = Set.of("caseExpression", "extendedCaseExpression", "type");

    /** ANTLR's tree has a node for each level of precedence above an operand. */
    private static final int TREE_BYTES_PER_TOKEN = 1024;

    private final QueryText text;
    private final Guard guard;
    private final CommonTokenStream tokens;
    private final Grammar grammar;
    private final Parser parser;

    /** ANTLR counts code points. For each, and for the end, this has the offset in the text. */
    private final int[] offsets;

    private CypherParser(QueryText text, Grammar grammar, Guard guard) {
        this.grammar = grammar;
        this.text = text;
        this.guard = guard;
        String clean = text.text();
        this.offsets = new int[clean.codePointCount(0, clean.length()) + 1];
        for (int i = 1; i < offsets.length; i++) {
            offsets[i] = clean.offsetByCodePoints(offsets[i - 1], 1);
        }
        Lexer lexer = grammar.lexer(CharStreams.fromString(clean));
        lexer.removeErrorListeners();
        this.tokens = new GuardedTokens(lexer, guard);
        this.parser = grammar.parser(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
    }

    /** The tree of the one statement in the text, by the grammar of Cypher 5. */
    public static SyntaxNode parse(QueryText text, Guard guard) {
        return parse(text, Grammar.CYPHER_5, guard);
    }

    static SyntaxNode parse(QueryText text, Grammar grammar, Guard guard) {
        refusePrefix(text);
        CypherParser parser = new CypherParser(text, grammar, guard);
        parser.checkNesting();
        long treeBytes = (long) parser.tokens.size() * TREE_BYTES_PER_TOKEN;
        guard.charge(treeBytes);
        try {
            return parser.copy(parser.statements(), 0).parts().last("EOF");
        } catch (StackOverflowError overflow) {
            // Keywords are also valid names, so a query can hide its nesting from checkNesting.
            throw text.nestedTooDeeply(0);
        } finally {
            guard.release(treeBytes);
        }
    }

    private static void refusePrefix(QueryText text) {
        Matcher prefix = PREFIX.matcher(text.text());
        if (prefix.lookingAt()) {
            throw text.error(
                    text.text().length() - text.text().stripLeading().length(),
                    prefix.group(1) != null
                            ? "EXPLAIN and PROFILE are not supported. Pass the query to approx.explain."
                            : "A query starts with a clause such as MATCH, or with CYPHER 5 or CYPHER 25 and then its options.");
        }
    }

    /** The parser recurses once for each level, so the depth is checked before it starts. */
    private void checkNesting() {
        int brackets = 0;
        int cases = 0;
        for (int ahead = 1; tokens.LA(1) != Token.EOF; ahead++) {
            boolean keyword = (ahead == 1 || !Set.of("DOT", "DOLLAR", "AS").contains(kind(tokens.LT(-1))))
                    && !kind(tokens.LT(2)).equals("COLON");
            switch (kind(tokens.LT(1))) {
                case "LPAREN", "LBRACKET", "LCURLY" -> brackets++;
                case "RPAREN", "RBRACKET", "RCURLY" -> brackets--;
                case "CASE" -> cases += keyword ? 1 : 0;
                case "END" -> cases -= keyword && cases > 0 ? 1 : 0;
                default -> {}
            }
            if (brackets + cases > QueryLimits.NESTING) {
                throw text.nestedTooDeeply(start(tokens.LT(1)));
            }
            tokens.consume();
        }
    }

    /** Tries the quick prediction first, as the server does. It fails on a few valid queries. */
    private ParserRuleContext statements() {
        try {
            return statements(PredictionMode.SLL);
        } catch (ParseCancellationException notSimple) {
            try {
                return statements(PredictionMode.LL);
            } catch (ParseCancellationException invalid) {
                throw syntaxError(
                        invalid.getCause() instanceof RecognitionException cause
                                ? cause.getOffendingToken()
                                : parser.getCurrentToken());
            }
        }
    }

    private ParserRuleContext statements(PredictionMode mode) {
        parser.reset();
        parser.getInterpreter().setPredictionMode(mode);
        return grammar.statements(parser);
    }

    private ApproxException syntaxError(Token token) {
        if (token.getType() == Token.EOF) {
            return text.error(
                    start(token), "The query ends too early. Complete the last clause, and close each bracket.");
        }
        String advice = text.text().contains(":=")
                ? "A formula starts with a head such as q(x, y) :="
                : text.version().equals("25") && !Grammar.serverHasCypher25()
                        ? "This server has no Cypher 25, and reads the query as Cypher 5. Write it so, or upgrade Neo4j."
                        : "Check the spelling, commas and brackets up to here; a name with other signs needs `backticks`.";
        return text.error(start(token), "Invalid Cypher at '" + Refusals.shortened(token.getText()) + "'. " + advice);
    }

    /** @param depth the levels above this tree that are not brackets */
    private SyntaxNode copy(ParseTree tree, int depth) {
        guard.check();
        if (tree instanceof TerminalNode terminal) {
            Token token = terminal.getSymbol();
            return new SyntaxNode(text, kind(token), List.of(), start(token), end(token));
        }
        ParserRuleContext rule = (ParserRuleContext) tree;
        String kind = parser.getRuleNames()[rule.getRuleIndex()];
        if (rule.getChildCount() == 1 && WRAPPER.matcher(kind).matches()) {
            return copy(rule.getChild(0), depth);
        }
        int start = start(rule.getStart());
        // Each look-up in a row, as in x.a.b[0], is a level of the term.
        int below =
                depth + (UNBRACKETED.contains(kind) ? 1 : kind.equals("expression2") ? rule.getChildCount() - 2 : 0);
        if (below > QueryLimits.NESTING) {
            throw text.nestedTooDeeply(start);
        }
        List<SyntaxNode> children = new ArrayList<>();
        if (NAMES.contains(kind)) {
            kind = SyntaxNode.NAME;
        } else if (!kind.equals("variable")) {
            for (int i = 0; i < rule.getChildCount(); i++) {
                children.add(copy(rule.getChild(i), below));
            }
        }
        return new SyntaxNode(text, kind, children, start, rule.getChildCount() == 0 ? start : end(rule.getStop()));
    }

    private String kind(Token token) {
        return Objects.requireNonNullElse(parser.getVocabulary().getSymbolicName(token.getType()), "token");
    }

    private int start(Token token) {
        return offsets[Math.min(token.getStartIndex(), offsets.length - 1)];
    }

    private int end(Token token) {
        return offsets[Math.min(token.getStopIndex() + 1, offsets.length - 1)];
    }

    /** The parser looks at a token in every step, also while it only predicts. */
    private static final class GuardedTokens extends CommonTokenStream {
        private final Guard guard;

        GuardedTokens(Lexer lexer, Guard guard) {
            super(lexer);
            this.guard = guard;
        }

        @Override
        public Token LT(int ahead) {
            guard.check();
            return super.LT(ahead);
        }
    }
}
