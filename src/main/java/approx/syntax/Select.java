package approx.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** MATCH clauses and the RETURN behind them: a whole query, or one part of a UNION. */
record Select(Syntax syntax, List<Patterns.Match> matches, Optional<Return> returns) {
    record Item(Syntax expression, Optional<Syntax> alias) {
        String column() {
            Syntax bare = Expressions.withoutParentheses(expression);
            // Neo4j names a map projection after its variable.
            Syntax named = bare.is("mapProjection") ? bare.children().get(0) : bare;
            return alias.map(Syntax::name)
                    .orElseGet(() -> named.is("variable") ? named.name() : expression.pastedText());
        }
    }

    record Return(Syntax syntax, boolean distinct, boolean star, List<Item> items, Optional<Syntax> limit) {}

    /** @param distinct whether the parts are joined by UNION without ALL */
    record Union(Syntax syntax, List<Select> parts, boolean distinct) {
        static Union of(Select only) {
            return new Union(only.syntax(), List.of(only), false);
        }
    }

    static Select of(Patterns.Match only) {
        return new Select(only.syntax(), List.of(only), Optional.empty());
    }

    static Union union(Syntax query) {
        if (!query.is("regularQuery")) {
            throw Refusals.of(query);
        }
        Syntax.Parts parts = query.parts();
        List<Select> selects = new ArrayList<>(List.of(select(parts.take("singleQuery"))));
        boolean distinct = false;
        while (parts.hasNext()) {
            Syntax union = parts.take("UNION");
            boolean all = !parts.skip("DISTINCT") && parts.skip("ALL");
            if (selects.size() > 1 && distinct == all) {
                throw union.error("UNION and UNION ALL cannot be mixed. Use one of them throughout.");
            }
            distinct = !all;
            selects.add(select(parts.take("singleQuery")));
        }
        return new Union(query, selects, distinct);
    }

    private static Select select(Syntax query) {
        Syntax.Parts clauses = query.parts();
        List<Patterns.Match> matches = new ArrayList<>();
        while (clauses.at("matchClause")) {
            Syntax clause = clauses.next();
            Syntax.Parts parts = clause.parts().past("MATCH");
            matches.add(Patterns.match(clause, parts));
            parts.end();
        }
        Optional<Return> returns = clauses.maybe("returnClause").map(Select::returns);
        if (clauses.at("matchClause") || clauses.at("returnClause")) {
            throw clauses.next().error("RETURN must be the last clause. Move this one before it, or add UNION ALL.");
        }
        clauses.end();
        return new Select(query, matches, returns);
    }

    private static Return returns(Syntax clause) {
        Syntax.Parts body = clause.parts().past("RETURN").last().parts();
        boolean distinct = body.skip("DISTINCT");
        Syntax.Parts list = body.take("returnItems").parts();
        boolean star = list.skip("TIMES");
        List<Item> items = new ArrayList<>();
        while (list.hasNext()) {
            list.skip("COMMA");
            Syntax.Parts item = list.take("returnItem").parts();
            items.add(new Item(item.next(), item.after("AS")));
            item.end();
        }
        Optional<Syntax> limit = body.maybe("limit");
        body.end();
        return new Return(clause, distinct, star, items, limit);
    }
}
