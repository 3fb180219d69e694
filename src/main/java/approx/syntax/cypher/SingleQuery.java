package approx.syntax.cypher;

import approx.syntax.text.QueryLimits;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Clauses and the RETURN behind them: a whole query, or one part of a UNION. */
record SingleQuery(SyntaxNode syntax, List<QueryClause> clauses, Optional<ReturnBody> returns) {
    sealed interface QueryClause {}

    record MatchClause(Patterns.Match match, boolean optional) implements QueryClause {}

    record WithClause(ReturnBody body, Optional<SyntaxNode> where) implements QueryClause {}

    record Item(SyntaxNode expression, Optional<SyntaxNode> alias) {
        String column() {
            SyntaxNode bare = Expressions.withoutParentheses(expression);
            // Neo4j names a map projection after its variable.
            SyntaxNode named = bare.is("mapProjection") ? bare.children().get(0) : bare;
            return alias.map(SyntaxNode::name)
                    .orElseGet(() -> named.is("variable") ? named.name() : expression.pastedText());
        }
    }

    /** What follows RETURN or WITH. */
    record ReturnBody(
            SyntaxNode syntax, boolean distinct, boolean star, List<Item> items, Optional<SyntaxNode> limit) {}

    /** @param distinct whether the parts are joined by UNION without ALL */
    record Union(SyntaxNode syntax, List<SingleQuery> parts, boolean distinct) {
        static Union of(SingleQuery only) {
            return new Union(only.syntax(), List.of(only), false);
        }
    }

    static SingleQuery of(Patterns.Match only) {
        return of(only, Optional.empty());
    }

    static SingleQuery of(Patterns.Match only, Optional<ReturnBody> returns) {
        return new SingleQuery(only.syntax(), List.of(new MatchClause(only, false)), returns);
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
        SyntaxNode.Parts parts = query.parts();
        List<QueryClause> clauses = new ArrayList<>();
        int withs = 0;
        while (parts.at("matchClause") || parts.at("withClause")) {
            SyntaxNode clause = parts.next();
            if (clause.is("withClause") && ++withs > QueryLimits.NESTING) {
                throw clause.error("The query has more than " + QueryLimits.NESTING
                        + " WITH clauses, which is the limit." + Refusals.USE_RUN);
            }
            clauses.add(clause.is("matchClause") ? match(clause) : with(clause));
        }
        Optional<ReturnBody> returns = parts.maybe("returnClause")
                .map(clause -> body(clause, clause.parts().past("RETURN").last()));
        if (parts.at("matchClause") || parts.at("withClause") || parts.at("returnClause")) {
            throw parts.next().error("RETURN must be the last clause. Move this one before it, or add UNION ALL.");
        }
        parts.end();
        return new SingleQuery(query, clauses, returns);
    }

    private static MatchClause match(SyntaxNode clause) {
        SyntaxNode.Parts parts = clause.parts();
        boolean optional = parts.skip("OPTIONAL");
        Patterns.Match match = Patterns.match(clause, parts.past("MATCH"));
        parts.end();
        return new MatchClause(match, optional);
    }

    private static WithClause with(SyntaxNode clause) {
        SyntaxNode.Parts parts = clause.parts().past("WITH");
        ReturnBody body = body(clause, parts.next());
        if (body.limit().isPresent()) {
            throw body.limit()
                    .get()
                    .error("LIMIT is not supported in WITH: it depends on all rows." + Refusals.USE_RUN);
        }
        for (Item item : body.items()) {
            if (item.alias().isEmpty()
                    && !item.expression().is("variable")
                    && !item.expression().is("mapProjection")) {
                throw item.expression().error("An expression in WITH needs a name. Give it one with AS.");
            }
        }
        Optional<SyntaxNode> where = parts.maybe("whereClause")
                .map(given -> given.parts().past("WHERE").last());
        parts.end();
        return new WithClause(body, where);
    }

    private static ReturnBody body(SyntaxNode clause, SyntaxNode syntax) {
        SyntaxNode.Parts body = syntax.parts();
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
        return new ReturnBody(clause, distinct, star, items, limit);
    }
}
