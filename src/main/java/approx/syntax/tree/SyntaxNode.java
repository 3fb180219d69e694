package approx.syntax.tree;

import approx.oracle.ApproxException;
import approx.syntax.text.QueryText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A node of a Cypher parse tree. It goes by the names of the server's grammar, which stay the same from release to
 * release where its classes and token numbers do not.
 */
public final class SyntaxNode {
    /** The kind of a label, type, key, function name or parameter name. Like a variable, it has no children. */
    public static final String NAME = "name";

    private final QueryText source;
    private final String kind;
    private final List<SyntaxNode> children;
    private final int start;
    private final int end;

    SyntaxNode(QueryText source, String kind, List<SyntaxNode> children, int start, int end) {
        this.source = source;
        this.kind = kind;
        this.children = List.copyOf(children);
        this.start = start;
        this.end = end;
    }

    /** The name of a rule, such as {@code nodePattern}, or of a token, such as {@code LPAREN}. */
    public String kind() {
        return kind;
    }

    public boolean is(String wanted) {
        return kind.equals(wanted);
    }

    public List<SyntaxNode> children() {
        return children;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The first child of a kind. */
    public Optional<SyntaxNode> child(String wanted) {
        return children.stream().filter(child -> child.is(wanted)).findFirst();
    }

    public List<SyntaxNode> children(String wanted) {
        return children.stream().filter(child -> child.is(wanted)).toList();
    }

    /** This node and all below it, in the order of the text. */
    public List<SyntaxNode> descendants() {
        List<SyntaxNode> all = new ArrayList<>();
        addDescendants(all);
        return all;
    }

    private void addDescendants(List<SyntaxNode> all) {
        all.add(this);
        for (SyntaxNode child : children) {
            child.addDescendants(all);
        }
    }

    /** The expression inside any parentheses. */
    public SyntaxNode unparenthesized() {
        return is("parenthesizedExpression") ? children.get(1).unparenthesized() : this;
    }

    /** For a call of a function or procedure: its name with the namespace, in lower case. */
    public String calledName() {
        return children.stream()
                .filter(child -> child.is("functionName") || child.is("procedureName"))
                .flatMap(name -> name.descendants().stream())
                .filter(part -> part.is(NAME))
                .map(part -> part.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining("."));
    }

    /** For a call of a function: its arguments. */
    public List<SyntaxNode> arguments() {
        return children.stream()
                .filter(child -> !child.kind.matches("functionName|LPAREN|RPAREN|COMMA|DISTINCT|ALL"))
                .toList();
    }

    /** The text to hand to Neo4j: see {@link QueryText#executable}. */
    public String executableText() {
        return source.executable(start, end);
    }

    public String text() {
        return source.text().substring(start, end);
    }

    public String pastedText() {
        return source.pasted(start, end);
    }

    /** The text of a name or variable, without its backticks. */
    public String name() {
        String text = text();
        return text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text;
    }

    /** Whether this node, or one below it, passes a test. */
    public boolean contains(Predicate<SyntaxNode> test) {
        if (test.test(this)) {
            return true;
        }
        for (SyntaxNode child : children) {
            if (child.contains(test)) {
                return true;
            }
        }
        return false;
    }

    public ApproxException error(String message) {
        return source.error(start, message);
    }

    public Parts parts() {
        return new Parts();
    }

    /** Reads the children from left to right. Whatever a reader does not expect is refused, so none is ignored. */
    public final class Parts {
        private int position;

        public boolean hasNext() {
            return position < children.size();
        }

        public boolean at(String wanted) {
            return hasNext() && children.get(position).is(wanted);
        }

        public SyntaxNode next() {
            if (!hasNext()) {
                throw Refusals.of(SyntaxNode.this);
            }
            return children.get(position++);
        }

        public SyntaxNode take(String wanted) {
            SyntaxNode child = next();
            if (!child.is(wanted)) {
                throw Refusals.of(child);
            }
            return child;
        }

        public Optional<SyntaxNode> maybe(String wanted) {
            return at(wanted) ? Optional.of(next()) : Optional.empty();
        }

        /** Passes over the next child if it is of a kind, and tells whether it was. */
        public boolean skip(String wanted) {
            return maybe(wanted).isPresent();
        }

        /** Passes over children that must be of these kinds. */
        public Parts past(String... kinds) {
            for (String wanted : kinds) {
                take(wanted);
            }
            return this;
        }

        /** The child behind a keyword, if the keyword is next. */
        public Optional<SyntaxNode> after(String keyword) {
            return skip(keyword) ? Optional.of(next()) : Optional.empty();
        }

        /** The next child, which only children of these kinds may follow. */
        public SyntaxNode last(String... closing) {
            SyntaxNode child = next();
            end(closing);
            return child;
        }

        /** Only children of these kinds may be left. */
        public void end(String... closing) {
            past(closing);
            if (hasNext()) {
                throw Refusals.of(next());
            }
        }
    }
}
