package approx.value;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;

/** The operator {@code =~}. All instances are equal: each only remembers the last expression that it compiled. */
public final class Regex implements Operator {
    private volatile @Nullable Pattern last;

    @Override
    public String symbol() {
        return "=~";
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        if (!(arguments[0] instanceof TextValue text) || arguments[1] == Values.NO_VALUE) {
            return Values.NO_VALUE;
        }
        if (!(arguments[1] instanceof TextValue expression)) {
            throw OperatorErrors.wrongTypes(this, arguments);
        }
        Pattern pattern = compile(expression.stringValue());
        try {
            return Values.booleanValue(pattern.matcher(
                            new GuardedText(text.stringValue(), entities.graph().guard()))
                    .matches());
        } catch (StackOverflowError overflow) {
            throw new ApproxException("A regular expression repeats a group too often for a string of " + text.length()
                    + " characters. Repeat a character class instead: [ab]* for (a|b)*.");
        }
    }

    /** Throws if the expression is not valid. */
    public Pattern compile(String expression) {
        Pattern pattern = last;
        if (pattern == null || !pattern.pattern().equals(expression)) {
            try {
                pattern = Pattern.compile(expression);
            } catch (PatternSyntaxException invalid) {
                throw new ApproxException("The regular expression is not valid: " + invalid.getDescription()
                        + ". Put \\\\ before a character that is meant literally.");
            }
            last = pattern;
        }
        return pattern;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Regex;
    }

    @Override
    public int hashCode() {
        return symbol().hashCode();
    }

    @Override
    public String toString() {
        return symbol();
    }

    /** Backtracking can take exponential time, and reading a character is the only place to stop it. */
    private record GuardedText(String text, Guard guard) implements CharSequence {
        @Override
        public char charAt(int index) {
            guard.check();
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return new GuardedText(text.substring(start, end), guard);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
