package approx.syntax.text;

import approx.oracle.ApproxException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * A query as someone pasted it, and the clean text that the parsers read. Unicode escapes are decoded everywhere, as
 * Neo4j does. Outside quotes and backticks, these become spaces: comments, unusual white space, a byte-order mark, a
 * {@code CYPHER} prefix with its version and options, and a closing semicolon. Offsets are indexes into the clean text.
 */
public final class QueryText {
    private static final Pattern PREFIX = Pattern.compile(
            "(?i)\\s*+CYPHER(?=\\s++(?:5|25|\\w++\\s*+=))(?:\\s++(5|25)(?![\\w.]))?((?:\\s++\\w++\\s*+=\\s*+\\w++)*+)(?!\\s*\\d)");
    private static final String NAME = "(?:`[^`]*+`|\\p{javaJavaIdentifierPart})++";
    private static final Pattern FORMULA_HEAD =
            Pattern.compile("\\s*+" + NAME + "\\s*+\\((?:`[^`]*+`|[^()`])*+\\)\\s*+:=");
    private static final String CURLY_QUOTES = "\u2018\u2019\u201a\u201b\u201c\u201d\u201e\u201f\u00ab\u00bb";
    private static final String INVISIBLE = "\ufeff\u200b\u2060\u0085";

    /** How much of a long line is shown on each side of the caret. */
    private static final int EXCERPT = 60;

    private final String pasted;

    /** For each offset, and for the end, the index in the pasted text. */
    private final int[] origins;

    private final String text;
    private final String version;
    private final String options;

    private QueryText(String pasted) {
        this.pasted = pasted;
        this.origins = new int[pasted.length() + 1];
        refuseMisdecoded();
        char[] characters = decodeEscapes();
        blankOut(characters);
        Matcher prefix = PREFIX.matcher(new String(characters));
        boolean prefixed = prefix.lookingAt();
        this.version = prefixed ? Objects.requireNonNullElse(prefix.group(1), "") : "";
        this.options = prefixed ? prefix.group(2).strip() : "";
        this.text = withoutFrame(characters, prefixed ? prefix.end() : 0);
    }

    public static QueryText of(String pasted) {
        if (pasted.length() > QueryLimits.TEXT_BYTES
                || pasted.getBytes(StandardCharsets.UTF_8).length > QueryLimits.TEXT_BYTES) {
            throw new ApproxException("The query is longer than the limit of " + QueryLimits.TEXT_BYTES / 1024
                    + " KB. Pass long lists and strings in config.params.");
        }
        QueryText query = new QueryText(pasted);
        if (query.text.isBlank()) {
            throw new ApproxException("The query is empty. Pass one such as 'MATCH (a)-->(b) RETURN a, b'.");
        }
        return query;
    }

    /** The clean text. Its quotes and backticks are closed, and its brackets nest no deeper than the limit. */
    public String text() {
        return text;
    }

    /** Whether the text starts like a formula: {@code name(...) :=}. */
    public boolean isFormula() {
        return FORMULA_HEAD.matcher(text).lookingAt();
    }

    /** What was pasted between two offsets, comments included. */
    public String pasted(int start, int end) {
        return pasted.substring(origins[start], origins[end]);
    }

    /** The version that a {@code CYPHER} prefix names, or the empty string. */
    public String version() {
        return version;
    }

    /** The options of a {@code CYPHER} prefix, such as {@code runtime=slotted}, or the empty string. */
    public String options() {
        return options;
    }

    /**
     * The text between two offsets as Neo4j is to read it: as pasted, but for invisible characters. The clean text would
     * not do, as Neo4j would decode its escapes a second time, and names columns by their spelling.
     */
    public String executable(int start, int end) {
        StringBuilder slice = new StringBuilder(pasted(start, end));
        for (int offset = start; offset < end; offset++) {
            if (text.charAt(offset) == ' ' && INVISIBLE.indexOf(pasted.charAt(origins[offset])) >= 0) {
                slice.setCharAt(origins[offset] - origins[start], ' ');
            }
        }
        return slice.toString();
    }

    /** An error at an index into the {@link #executable} text that starts at an offset. */
    public ApproxException errorInExecutable(int start, int index, String message) {
        return errorAtPasted(Math.max(0, Math.min(origins[start] + index, pasted.length())), message);
    }

    /** An error with the line and column of an offset, the line itself and a caret under the place. */
    public ApproxException error(int offset, String message) {
        return errorAtPasted(origins[Math.max(0, Math.min(offset, origins.length - 1))], message);
    }

    private ApproxException errorAtPasted(int at, String message) {
        int line = 1;
        int lineStart = pasted.startsWith("\ufeff") && at > 0 ? 1 : 0;
        for (int i = 0; i < at; i++) {
            if (pasted.charAt(i) == '\n' || (pasted.charAt(i) == '\r' && !pasted.startsWith("\n", i + 1))) {
                line++;
                lineStart = i + 1;
            }
        }
        int lineEnd = at;
        while (lineEnd < pasted.length() && pasted.charAt(lineEnd) != '\n' && pasted.charAt(lineEnd) != '\r') {
            lineEnd++;
        }
        String before =
                at - lineStart > EXCERPT ? "..." + pasted.substring(at - EXCERPT, at) : pasted.substring(lineStart, at);
        String after =
                lineEnd - at > EXCERPT ? pasted.substring(at, at + EXCERPT) + "..." : pasted.substring(at, lineEnd);
        return new ApproxException(message + " (line " + line + ", column " + (pasted.codePointCount(lineStart, at) + 1)
                + ")\n" + (before + after).replace('\t', ' ') + "\n"
                + " ".repeat(before.codePointCount(0, before.length())) + "^");
    }

    /** Left alone, a garbled string would match nothing, in silence. */
    private void refuseMisdecoded() {
        int at = StringUtils.indexOfAny(pasted, '\ufffd', '\0');
        if (at >= 0) {
            throw errorAtPasted(
                    at,
                    "The query has a character that is left where text was read in the wrong encoding. Save it as "
                            + "UTF-8. If the character is meant, write \\u%04x.".formatted((int) pasted.charAt(at)));
        }
    }

    private char[] decodeEscapes() {
        char[] decoded = new char[pasted.length()];
        int length = 0;
        boolean escaped = false;
        int at = 0;
        while (at < pasted.length()) {
            origins[length] = at;
            if (!escaped && pasted.startsWith("\\u", at)) {
                decoded[length++] = unicodeEscape(at);
                at += 6;
            } else {
                escaped = !escaped && pasted.charAt(at) == '\\';
                decoded[length++] = pasted.charAt(at++);
            }
        }
        Arrays.fill(origins, length, origins.length, pasted.length());
        return Arrays.copyOf(decoded, length);
    }

    private char unicodeEscape(int at) {
        String digits = pasted.substring(at + 2, Math.min(at + 6, pasted.length()));
        if (digits.length() < 4 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw errorAtPasted(at, "\\u must be followed by four hexadecimal digits. For a backslash, write \\\\.");
        }
        return (char) HexFormat.fromHexDigits(digits);
    }

    private void blankOut(char[] characters) {
        String source = new String(characters);
        int depth = 0;
        int at = 0;
        while (at < characters.length) {
            char character = characters[at];
            int next = at + 1;
            if (character == '\'' || character == '"' || character == '`') {
                next = endOfQuote(source, at);
            } else if (source.startsWith("//", at) || source.startsWith("/*", at)) {
                next = endOfComment(source, at);
                Arrays.fill(characters, at, next, ' ');
            } else if (isSpace(character)) {
                characters[at] = ' ';
            } else if (CURLY_QUOTES.indexOf(character) >= 0) {
                throw error(at, "The query has a curly quote, " + character + ". Use straight quotes: ' or \".");
            } else if ("([{".indexOf(character) >= 0 && ++depth > QueryLimits.NESTING) {
                throw nestedTooDeeply(at);
            } else if (")]}".indexOf(character) >= 0 && depth > 0) {
                depth--;
            }
            at = next;
        }
    }

    public ApproxException nestedTooDeeply(int offset) {
        return error(
                offset, "The query is nested deeper than the limit of " + QueryLimits.NESTING + " levels. Flatten it.");
    }

    private static boolean isSpace(char character) {
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || INVISIBLE.indexOf(character) >= 0;
    }

    private int endOfQuote(String source, int start) {
        char quote = source.charAt(start);
        for (int at = start + 1; at < source.length(); at++) {
            if (source.charAt(at) == quote) {
                return at + 1;
            }
            if (source.charAt(at) == '\\' && quote != '`') {
                at++;
            }
        }
        boolean curly = source.chars().skip(start).anyMatch(character -> CURLY_QUOTES.indexOf(character) >= 0);
        throw error(
                start,
                "This " + quote + " is never closed. Close it with another " + quote
                        + (curly ? ": a curly quote does not." : "."));
    }

    private int endOfComment(String source, int start) {
        if (source.startsWith("/*", start)) {
            int end = source.indexOf("*/", start + 2);
            if (end < 0) {
                throw error(start, "This comment is never closed. End it with */.");
            }
            return end + 2;
        }
        int end = start;
        while (end < source.length() && source.charAt(end) != '\n' && source.charAt(end) != '\r') {
            end++;
        }
        return end;
    }

    private static String withoutFrame(char[] characters, int prefixLength) {
        Arrays.fill(characters, 0, prefixLength, ' ');
        int end = characters.length;
        while (end > 0 && (characters[end - 1] == ' ' || characters[end - 1] == ';')) {
            end--;
        }
        return new String(characters, 0, end);
    }
}
