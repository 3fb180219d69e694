package approx.syntax.cypher;

import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** MATCH clauses and the RETURN behind them: a whole query, or one part of a UNION. */
record SingleQuery(SyntaxNode syntax, List<Patterns.Match> matches, Optional<Return> returns) {
    record Item(SyntaxNode expression, Optional<SyntaxNode> alias) {
        String column() {
            SyntaxNode bare = Expressions.withoutParentheses(expression);
            // Neo4j names a map projection after its variable.
            SyntaxNode named = bare.is("mapProjection") ? bare.children().get(0) : bare;
            return alias.map(SyntaxNode::name)
                    .orElseGet(() -> named.is("variable") ? named.name() : expression.pastedText());
        }
    }

    record Return(SyntaxNode syntax, boolean distinct, boolean star, List<Item> items, Optional<SyntaxNode> limit) {}

    /** @param distinct whether the parts are joined by UNION without ALL */
    record Union(SyntaxNode syntax, List<SingleQuery> parts, boolean distinct) {
        static Union of(SingleQuery only) {
            return new Union(only.syntax(), List.of(only), false);
        }
    }

    static SingleQuery of(Patterns.Match only) {
        return new SingleQuery(only.syntax(), List.of(only), Optional.empty());
    }

    static Union union(SyntaxNode query) {
        if (!query.is("regularQuery")) {
            throw Refusals.of(query);
        }
        SyntaxNode.Parts parts = query.parts();
        List<SingleQuery> selects = new ArrayList<>(List.of(select(parts.take("singleQuery"))));
        boolean distinct = false;
        while (parts.hasNext()) {
            SyntaxNode union = parts.take("UNION");
            boolean all = !parts.skip("DISTINCT") && parts.skip("ALL");
            if (selects.size() > 1 && distinct == all) {
                throw union.error("UNION and UNION ALL cannot be mixed. Use one of them throughout.");
            }
            distinct = !all;
            selects.add(select(parts.take("singleQuery")));
        }
        return new Union(query, selects, distinct);
    }

    private static SingleQuery select(SyntaxNode query) {
        SyntaxNode.Parts clauses = query.parts();
        List<Patterns.Match> matches = new ArrayList<>();
        while (clauses.at("matchClause")) {
            SyntaxNode clause = clauses.next();
            SyntaxNode.Parts parts = clause.parts().past("MATCH");
            matches.add(Patterns.match(clause, parts));
            parts.end();
        }
        Optional<Return> returns = clauses.maybe("returnClause").map(SingleQuery::returns);
        if (clauses.at("matchClause") || clauses.at("returnClause")) {
            throw clauses.next().error("RETURN must be the last clause. Move this one before it, or add UNION ALL.");
        }
        clauses.end();
        return new SingleQuery(query, matches, returns);
    }

    private static Return returns(SyntaxNode clause) {
        SyntaxNode.Parts body = clause.parts().past("RETURN").last().parts();
        boolean distinct = body.skip("DISTINCT");
        SyntaxNode.Parts list = body.take("returnItems").parts();
        boolean star = list.skip("TIMES");
        List<Item> items = new ArrayList<>();
        while (list.hasNext()) {
            list.skip("COMMA");
            SyntaxNode.Parts item = list.take("returnItem").parts();
            items.add(new Item(item.next(), item.after("AS")));
            item.end();
        }
        Optional<SyntaxNode> limit = body.maybe("limit");
        body.end();
        return new Return(clause, distinct, star, items, limit);
    }
}
