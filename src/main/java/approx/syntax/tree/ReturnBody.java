package approx.syntax.tree;

import java.util.List;
import java.util.Optional;

/** What stands behind RETURN or WITH. */
public record ReturnBody(SyntaxNode syntax, boolean distinct, boolean star, List<Item> items) {
    /** One column. */
    public record Item(SyntaxNode expression, Optional<SyntaxNode> alias) {
        /** The name that Neo4j gives it. A map projection has that of its variable. */
        public String column() {
            SyntaxNode bare = expression.unparenthesized();
            SyntaxNode named =
                    alias.orElse(bare.is("mapProjection") ? bare.children().get(0) : bare);
            return named.is("variable") ? named.name() : expression.executableText();
        }
    }

    /** @param clause a {@code returnClause} or {@code withClause} */
    public static ReturnBody of(SyntaxNode clause) {
        SyntaxNode body = clause.child("returnBody").orElseThrow();
        SyntaxNode list = body.child("returnItems").orElseThrow();
        List<Item> items = list.children("returnItem").stream()
                .map(SyntaxNode::children)
                .map(item -> new Item(item.get(0), item.size() > 2 ? Optional.of(item.get(2)) : Optional.empty()))
                .toList();
        return new ReturnBody(
                body, body.child("DISTINCT").isPresent(), list.child("TIMES").isPresent(), items);
    }

    /** The star and the items. */
    public SyntaxNode itemList() {
        return syntax.child("returnItems").orElseThrow();
    }

    /** The call, if the only column is {@code count(...)}. */
    public Optional<SyntaxNode> loneCount() {
        if (star || items.size() != 1 || syntax.child("groupBy").isPresent()) {
            return Optional.empty();
        }
        return Optional.of(items.get(0).expression().unparenthesized())
                .filter(call -> call.is("countStar")
                        || (call.is("functionInvocation") && call.calledName().equals("count")));
    }

    /** The expression behind LIMIT. */
    public Optional<SyntaxNode> limit() {
        return syntax.child("limit").map(limit -> limit.children().get(1));
    }
}
