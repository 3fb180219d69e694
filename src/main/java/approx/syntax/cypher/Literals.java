package approx.syntax.cypher;

import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.math.BigInteger;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** The values of Cypher's number and string literals. */
public final class Literals {
    /** More characters than any 64-bit integer needs, and few enough to convert at once. */
    private static final int LONGEST_INTEGER = 128;

    private Literals() {}

    public static Value number(SyntaxNode literal) {
        SyntaxNode.Parts parts = literal.parts();
        boolean negative = parts.skip("MINUS");
        SyntaxNode digits = parts.last();
        if (!digits.is("DECIMAL_DOUBLE")) {
            return Values.longValue(integer(digits, negative));
        }
        String text = digits.text();
        if (!text.matches("[\\d_]*+\\.?[\\d_]*+([eE][-+]?\\d[\\d_]*+)?")) {
            throw invalid(digits);
        }
        double magnitude = Double.parseDouble(text.replace("_", ""));
        if (Double.isInfinite(magnitude)) {
            throw digits.error("This number is too large for a float. Write a smaller one, or Infinity.");
        }
        return Values.doubleValue(negative ? -magnitude : magnitude);
    }

    static long integer(SyntaxNode token, boolean negative) {
        String text = token.text().replace("_", "");
        if (text.length() > LONGEST_INTEGER || !text.matches("0x\\p{XDigit}+|0o[0-7]+|0|[1-9]\\d*")) {
            throw invalid(token);
        }
        int radix = text.startsWith("0x") ? 16 : text.startsWith("0o") ? 8 : 10;
        BigInteger magnitude = new BigInteger(radix == 10 ? text : text.substring(2), radix);
        BigInteger value = negative ? magnitude.negate() : magnitude;
        if (value.bitLength() >= Long.SIZE) {
            throw token.error("This integer does not fit in 64 bits. Write it as a float, such as 1e20.");
        }
        return value.longValue();
    }

    private static RuntimeException invalid(SyntaxNode token) {
        return token.error("'" + Refusals.shortened(token.text())
                + "' is not a number. Write one such as 12, 1.5e3, 0xff or 0o17, without leading zeros.");
    }

    /** The text between the quotes. A backslash that starts no escape stands for itself, as in Neo4j. */
    static String string(String quoted) {
        StringBuilder text = new StringBuilder();
        int at = 1;
        while (at < quoted.length() - 1) {
            int escape = quoted.charAt(at) == '\\' ? "tbnrf'\"\\".indexOf(quoted.charAt(at + 1)) : -1;
            text.append(escape < 0 ? quoted.charAt(at) : "\t\b\n\r\f'\"\\".charAt(escape));
            at += escape < 0 ? 1 : 2;
        }
        return text.toString();
    }
}
