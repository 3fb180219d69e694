package approx.syntax.tree;

import approx.syntax.text.QueryText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Changes to a query's text, made only at the boundaries of its parse tree. They must not overlap. */
public final class TextEdits {
    private final QueryText text;
    private final List<Edit> edits = new ArrayList<>();

    private record Edit(int start, int end, String replacement) {}

    public TextEdits(QueryText text) {
        this.text = text;
    }

    public TextEdits replace(SyntaxNode node, String replacement) {
        edits.add(new Edit(node.start(), node.end(), replacement));
        return this;
    }

    public TextEdits insertBefore(SyntaxNode node, String more) {
        edits.add(new Edit(node.start(), node.start(), more));
        return this;
    }

    public TextEdits insertAfter(SyntaxNode node, String more) {
        edits.add(new Edit(node.end(), node.end(), more));
        return this;
    }

    /** The changed text from the start of one node to the end of another, as Neo4j is to read it. */
    public String between(SyntaxNode first, SyntaxNode last) {
        edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
        StringBuilder changed = new StringBuilder();
        int copied = first.start();
        for (Edit edit : edits) {
            if (edit.start() >= first.start() && edit.end() <= last.end()) {
                // The spaces keep the new text from joining a token beside it.
                changed.append(text.executable(copied, edit.start()))
                        .append(' ')
                        .append(edit.replacement())
                        .append(' ');
                copied = edit.end();
            }
        }
        return changed.append(text.executable(copied, last.end())).toString();
    }
}
