package approx.syntax.formula;

import approx.oracle.ApproxException;
import approx.syntax.text.QueryText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tokens of a formula, and a position among them. */
final class FormulaTokens {
    enum Kind {
        /** A name without backticks, which may be {@code edge}, {@code dist} or {@code sph}. */
        WORD,
        QUOTED_NAME,
        /** Punctuation or a reserved word, in its plain lower-case spelling. */
        SYMBOL,
        NUMBER,
        STRING,
        PARAMETER,
        END
    }

    /** The text is without quotes and escapes. */
    record Token(Kind kind, String text, int start, int end) {
        boolean is(String symbol) {
            return kind == Kind.SYMBOL && text.equals(symbol);
        }

        boolean isName() {
            return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
        }

        boolean isWord(String lowerCase) {
            return kind == Kind.WORD && text.toLowerCase(Locale.ROOT).equals(lowerCase);
        }
    }

    private static final Set<String> RESERVED = Set.of("not", "and", "or", "exists", "forall", "true", "false");
    private static final Map<String, String> SYNONYMS = Map.ofEntries(
            Map.entry("¬", "not"),
            Map.entry("∧", "and"),
            Map.entry("∨", "or"),
            Map.entry("→", "->"),
            Map.entry("↔", "<->"),
            Map.entry("∃", "exists"),
            Map.entry("∀", "forall"),
            Map.entry("≤", "<="),
            Map.entry("≥", ">="),
            Map.entry("≠", "<>"),
            Map.entry("!=", "<>"));
    private static final Pattern SYMBOL = Pattern.compile("<->|->|:=|<=|>=|<>|!=|[-(),.:<>=¬∧∨→↔∃∀≤≥≠]");
    private static final Pattern NUMBER = Pattern.compile("(?:[0-9]++(?:\\.[0-9]++)?|\\.[0-9]++)(?:[eE][-+]?[0-9]++)?");
    private static final String ESCAPES = "\\'\"`nrtbf";
    private static final String ESCAPED = "\\'\"`\n\r\t\b\f";
    private static final int LONGEST_QUOTATION = 40;

    private final QueryText query;
    private final String text;
    private final List<Token> tokens = new ArrayList<>();
    private int next;

    FormulaTokens(QueryText query) {
        this.query = query;
        this.text = query.text();
        int at = 0;
        while (at < text.length()) {
            if (text.charAt(at) == ' ') {
                at++;
            } else {
                Token token = read(at);
                tokens.add(token);
                at = token.end();
            }
        }
        tokens.add(new Token(Kind.END, "", at, at));
    }

    private Token read(int start) {
        int first = text.codePointAt(start);
        if (first == '\'' || first == '"') {
            return string(start);
        }
        if (first == '$') {
            Token name = name(start + 1);
            return new Token(Kind.PARAMETER, name.text(), start, name.end());
        }
        if (first == '`' || first == '_' || Character.isUnicodeIdentifierStart(first)) {
            Token name = name(start);
            String lowerCase = name.text().toLowerCase(Locale.ROOT);
            boolean isKey = !tokens.isEmpty() && tokens.get(tokens.size() - 1).is(".");
            boolean reserved = name.kind() == Kind.WORD && !isKey && RESERVED.contains(lowerCase);
            return reserved ? new Token(Kind.SYMBOL, lowerCase, start, name.end()) : name;
        }
        Matcher number = NUMBER.matcher(text).region(start, text.length());
        if (number.lookingAt()) {
            return new Token(Kind.NUMBER, number.group(), start, number.end());
        }
        Matcher symbol = SYMBOL.matcher(text).region(start, text.length());
        if (symbol.lookingAt()) {
            return new Token(Kind.SYMBOL, SYNONYMS.getOrDefault(symbol.group(), symbol.group()), start, symbol.end());
        }
        throw query.error(
                start,
                "A formula cannot have the character '" + Character.toString(first) + "' here. Its connectives are"
                        + " not, and, or, -> and <->; a name with other characters goes in backticks.");
    }

    private Token name(int start) {
        boolean quoted = text.startsWith("`", start);
        int end = start;
        if (quoted) {
            // A doubled backtick closes the name and opens it again.
            while (text.startsWith("`", end)) {
                end = closing('`', end) + 1;
            }
        } else {
            while (end < text.length() && Character.isUnicodeIdentifierPart(text.codePointAt(end))) {
                end = text.offsetByCodePoints(end, 1);
            }
        }
        String name = quoted ? text.substring(start + 1, end - 1).replace("``", "`") : text.substring(start, end);
        if (name.isEmpty()) {
            throw query.error(start, "A name is missing here.");
        }
        return new Token(quoted ? Kind.QUOTED_NAME : Kind.WORD, name, start, end);
    }

    private int closing(char quote, int start) {
        int at = start + 1;
        while (text.charAt(at) != quote) {
            at += quote != '`' && text.charAt(at) == '\\' ? 2 : 1;
        }
        return at;
    }

    private Token string(int start) {
        int end = closing(text.charAt(start), start);
        StringBuilder value = new StringBuilder();
        int at = start + 1;
        while (at < end) {
            char character = text.charAt(at++);
            int escape = character == '\\' ? ESCAPES.indexOf(text.charAt(at)) : -1;
            // As in Cypher, a backslash before any other character is itself.
            value.append(escape < 0 ? character : ESCAPED.charAt(escape));
            at += escape < 0 ? 0 : 1;
        }
        return new Token(Kind.STRING, value.toString(), start, end + 1);
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(next + ahead, tokens.size() - 1));
    }

    Token take() {
        Token token = peek();
        next++;
        return token;
    }

    boolean takeIf(String symbol) {
        boolean found = peek().is(symbol);
        next += found ? 1 : 0;
        return found;
    }

    void expect(String symbol, String expectation) {
        if (!takeIf(symbol)) {
            throw expected(expectation);
        }
    }

    Token takeName(String expectation) {
        if (peek().isName()) {
            return take();
        }
        boolean reserved = peek().kind() == Kind.SYMBOL && RESERVED.contains(peek().text());
        throw reserved
                ? expected(expectation, " To use a keyword as a name, put it in backticks.")
                : expected(expectation);
    }

    ApproxException expected(String expectation) {
        return expected(expectation, "");
    }

    ApproxException expected(String expectation, String advice) {
        Token token = peek();
        String spelling = text.substring(token.start(), Math.min(token.end(), token.start() + LONGEST_QUOTATION));
        String found = token.kind() == Kind.END ? "the formula ends" : "found '" + spelling + "'";
        return error(token, "Expected " + expectation + ", but " + found + "." + advice);
    }

    ApproxException error(Token token, String message) {
        return query.error(token.start(), message);
    }
}
