package approx.syntax;

import approx.oracle.ApproxException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A node of a Cypher parse tree. It goes by the names of the server's grammar, which stay the same from release to
 * release where its classes and token numbers do not.
 */
final class Syntax {
    /** The kind of a label, type, key, function name or parameter name. Like a variable, it has no children. */
    static final String NAME = "name";

    private final QueryText source;
    private final String kind;
    private final List<Syntax> children;
    private final int start;
    private final int end;

    Syntax(QueryText source, String kind, List<Syntax> children, int start, int end) {
        this.source = source;
        this.kind = kind;
        this.children = List.copyOf(children);
        this.start = start;
        this.end = end;
    }

    /** The name of a rule, such as {@code nodePattern}, or of a token, such as {@code LPAREN}. */
    String kind() {
        return kind;
    }

    boolean is(String wanted) {
        return kind.equals(wanted);
    }

    List<Syntax> children() {
        return children;
    }

    int start() {
        return start;
    }

    String text() {
        return source.text().substring(start, end);
    }

    String pastedText() {
        return source.pasted(start, end);
    }

    /** The text of a name or variable, without its backticks. */
    String name() {
        String text = text();
        return text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text;
    }

    /** Whether this node, or one below it, passes a test. */
    boolean contains(Predicate<Syntax> test) {
        if (test.test(this)) {
            return true;
        }
        for (Syntax child : children) {
            if (child.contains(test)) {
                return true;
            }
        }
        return false;
    }

    ApproxException error(String message) {
        return source.error(start, message);
    }

    Parts parts() {
        return new Parts();
    }

    /** Reads the children from left to right. Whatever a reader does not expect is refused, so none is ignored. */
    final class Parts {
        private int position;

        boolean hasNext() {
            return position < children.size();
        }

        boolean at(String wanted) {
            return hasNext() && children.get(position).is(wanted);
        }

        Syntax next() {
            if (!hasNext()) {
                throw Refusals.of(Syntax.this);
            }
            return children.get(position++);
        }

        Syntax take(String wanted) {
            Syntax child = next();
            if (!child.is(wanted)) {
                throw Refusals.of(child);
            }
            return child;
        }

        Optional<Syntax> maybe(String wanted) {
            return at(wanted) ? Optional.of(next()) : Optional.empty();
        }

        /** Passes over the next child if it is of a kind, and tells whether it was. */
        boolean skip(String wanted) {
            return maybe(wanted).isPresent();
        }

        /** Passes over children that must be of these kinds. */
        Parts past(String... kinds) {
            for (String wanted : kinds) {
                take(wanted);
            }
            return this;
        }

        /** The child behind a keyword, if the keyword is next. */
        Optional<Syntax> after(String keyword) {
            return skip(keyword) ? Optional.of(next()) : Optional.empty();
        }

        /** The next child, which only children of these kinds may follow. */
        Syntax last(String... closing) {
            Syntax child = next();
            end(closing);
            return child;
        }

        /** Only children of these kinds may be left. */
        void end(String... closing) {
            past(closing);
            if (hasNext()) {
                throw Refusals.of(next());
            }
        }
    }
}
