package approx.support;

import approx.support.CypherNames.Kind;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** The expressions of {@link RandomCypher}, by type. Any of them may be null. */
final class RandomExpressions {
    private final Random random;
    private final RandomCypher patterns;

    RandomExpressions(Random random, RandomCypher patterns) {
        this.random = random;
        this.patterns = patterns;
    }

    @SafeVarargs
    private String oneOf(Supplier<String>... writers) {
        return writers[random.nextInt(writers.length)].get();
    }

    private String word(String... words) {
        return words[random.nextInt(words.length)];
    }

    private String name(CypherNames scope, Kind... kinds) {
        return RandomMultigraphs.pick(scope.of(kinds), random);
    }

    private String property(CypherNames scope, String key) {
        return name(scope, Kind.NODE, Kind.RELATIONSHIP) + "." + key;
    }

    private String comparison() {
        return word(" = ", " <> ", " < ", " <= ", " > ", " >= ");
    }

    String condition(CypherNames scope, int depth) {
        if (depth <= 0) {
            return atom(scope, 0);
        }
        Supplier<String> inner = () -> condition(scope, depth - 1);
        return oneOf(
                () -> atom(scope, depth),
                () -> atom(scope, depth),
                () -> "(" + inner.get() + word(" AND ", " OR ", " OR ", " XOR ") + inner.get() + ")",
                () -> "(" + inner.get() + word(" AND ", " OR ", " XOR ") + inner.get() + word(" OR ", " XOR NOT ")
                        + atom(scope, 0) + ")",
                () -> "(NOT " + condition(scope, depth) + ")",
                () -> word("", "NOT ") + "EXISTS { " + patterns.subquery(scope, depth - 1) + " }",
                () -> word("", "NOT ") + "EXISTS { " + patterns.subquery(scope, depth - 1) + " }",
                // No fractions here: Neo4j 5.26 rounds the bound down when it reads the count from a degree.
                () -> count(scope, depth) + comparison() + word("0", "1", "2", "3", "2.0", "$one"),
                () -> scope.of(Kind.NODE).isEmpty() ? inner.get() : word("", "NOT ") + patterns.barePattern(scope),
                () -> quantifier(scope, depth),
                () -> oneOf(
                        () -> truthValue(scope, depth - 1) + " IS " + word("", "NOT ") + "NULL",
                        () -> truthValue(scope, depth - 1) + " = " + truthValue(scope, depth - 1),
                        () -> "coalesce(" + truthValue(scope, depth - 1) + ", " + word("true", "false") + ")",
                        () -> "CASE WHEN " + inner.get() + " THEN " + atom(scope, 0) + " END"));
    }

    /** A condition as a value, which a bare pattern cannot be. */
    private String truthValue(CypherNames scope, int depth) {
        String condition = condition(scope, depth);
        return (condition.matches("\\(\\w+\\)<?-[-\\[].*") ? "exists(" : "(") + condition + ")";
    }

    private String count(CypherNames scope, int depth) {
        return "COUNT { " + patterns.subquery(scope, depth - 1) + " }";
    }

    private String atom(CypherNames scope, int depth) {
        return oneOf(
                () -> property(scope, "n") + comparison() + word("0", "1", "2", "1.0", "$one"),
                () -> number(scope, depth) + comparison() + number(scope, depth - 1),
                () -> property(scope, "m") + comparison() + any(scope, 0, false),
                () -> string(scope, depth)
                        + word(comparison(), " STARTS WITH ", " ENDS WITH ", " CONTAINS ")
                        + string(scope, 0),
                () -> property(scope, word("n", "s", "m", "missing")) + word(" IS NULL", " IS NOT NULL"),
                () -> entityTest(scope),
                () -> entityTest(scope),
                () -> oneOf(
                        () -> property(scope, "b"),
                        () -> word("true", "false", "null"),
                        () -> word("0", "1") + comparison() + property(scope, "n") + comparison() + word("2", "3"),
                        () -> property(scope, "s") + " =~ " + word("'a.*'", "'(?i)A?B?'", "'.'"),
                        () -> property(scope, "m") + " STARTS WITH 'a'",
                        () -> property(scope, "d") + comparison() + "date('2020-06-01')",
                        () -> number(scope, 0) + " IN " + list(scope, depth),
                        () -> property(scope, "m") + " IN " + word("$list", "[1, null]", "[]", "[[1], true, 'a']")));
    }

    private String entityTest(CypherNames scope) {
        Kind kind =
                scope.of(Kind.NODE).isEmpty() || (!scope.of(Kind.RELATIONSHIP).isEmpty() && random.nextInt(3) == 0)
                        ? Kind.RELATIONSHIP
                        : Kind.NODE;
        String name = name(scope, kind);
        return oneOf(
                () -> name + word(" = ", " <> ", " <> ") + name(scope, kind),
                () -> name + (kind == Kind.NODE ? patterns.labelExpression() : patterns.typeExpression()),
                () -> word("id(%s)%sid(%s)", "elementId(%s)%selementId(%s)")
                        .formatted(name, comparison(), name(scope, kind)),
                () -> kind == Kind.NODE
                        ? word("'A' IN labels(" + name + ")", "size(keys(" + name + ")) > 4")
                        : word("type(" + name + ") = 'R'", "startNode(" + name + ").n < endNode(" + name + ").n"));
    }

    private String quantifier(CypherNames scope, int depth) {
        String element = patterns.fresh("x");
        String list;
        Kind kind = random.nextBoolean() ? Kind.NODE : Kind.RELATIONSHIP;
        List<String> groups = scope.of(kind == Kind.NODE ? Kind.NODES : Kind.RELATIONSHIPS);
        if (!scope.of(Kind.PATH).isEmpty()) {
            list = (kind == Kind.NODE ? "nodes(" : "relationships(") + name(scope, Kind.PATH) + ")";
        } else if (!groups.isEmpty()) {
            list = RandomMultigraphs.pick(groups, random);
        } else {
            kind = Kind.NUMBER;
            list = list(scope, depth - 1);
        }
        CypherNames inner = scope.inner().add(kind, element);
        String test = (kind == Kind.NUMBER ? element : element + ".n") + comparison() + number(scope, 0);
        return word("all", "any", "none", "single") + "(" + element + " IN " + list + " WHERE " + test
                + (random.nextBoolean() ? "" : word(" AND ", " OR ") + condition(inner, depth - 1)) + ")";
    }

    String number(CypherNames scope, int depth) {
        if (!scope.of(Kind.NUMBER).isEmpty() && random.nextBoolean()) {
            return name(scope, Kind.NUMBER);
        }
        if (depth <= 0) {
            return random.nextInt(3) == 0 ? word("0", "1", "2", "2.0", "-1", "$one") : property(scope, "n");
        }
        Supplier<String> inner = () -> number(scope, depth - 1);
        return oneOf(
                inner,
                () -> "(" + inner.get() + word(" + ", " - ", " * ") + inner.get() + word("", " - 1", " * 2") + ")",
                () -> "(" + inner.get() + word(" / 2", " / 2.0", " % 2", " ^ 2") + ")",
                () -> word("abs", "toFloat", "floor", "-") + "(" + inner.get() + ")",
                () -> "size(" + oneOf(() -> string(scope, depth - 1), () -> list(scope, depth - 1)) + ")",
                () -> "coalesce(" + property(scope, "n") + ", " + inner.get() + ")",
                () -> list(scope, depth - 1) + word("[0]", "[-1]", "[2]"),
                () -> count(scope, depth),
                () -> scope.of(Kind.PATH).isEmpty()
                        ? property(scope, "d") + ".year - 2019"
                        : "length(" + name(scope, Kind.PATH) + ")",
                () -> "CASE " + property(scope, "n") + " WHEN 1 THEN " + inner.get() + " WHEN 2, 0 THEN 0"
                        + word("", " ELSE 2") + " END",
                () -> {
                    String sum = patterns.fresh("x");
                    String element = patterns.fresh("x");
                    return "reduce(" + sum + " = 0, " + element + " IN " + list(scope, depth - 1) + " | " + sum + " + "
                            + element + ")";
                });
    }

    private String string(CypherNames scope, int depth) {
        if (depth <= 0) {
            return random.nextBoolean()
                    ? word("'a'", "'b'", "''", "\"ab\"", "'！'", "'😀'", "$text")
                    : property(scope, "s");
        }
        Supplier<String> inner = () -> string(scope, depth - 1);
        return oneOf(
                () -> property(scope, "s"),
                () -> word("toUpper", "toLower", "reverse", "trim") + "(" + inner.get() + ")",
                () -> "(" + inner.get() + word(" + ", " || ") + inner.get() + ")",
                () -> word("left", "right", "substring") + "(" + inner.get() + ", 1)",
                () -> "replace(" + inner.get() + ", 'a', 'b')",
                () -> "toString(" + property(scope, word("n", "b", "d")) + ")");
    }

    private String list(CypherNames scope, int depth) {
        if (depth <= 0) {
            return oneOf(
                    () -> property(scope, "l"),
                    () -> word("[1, 2]", "range(0, 2)", "[1, null]"),
                    () -> "[" + number(scope, 0) + ", " + number(scope, 0) + "]");
        }
        Supplier<String> inner = () -> list(scope, depth - 1);
        String element = patterns.fresh("x");
        CypherNames within = scope.inner().add(Kind.NUMBER, element);
        return oneOf(
                inner,
                () -> "(" + inner.get() + " + " + inner.get() + ")",
                () -> inner.get() + word("[1..]", "[..-1]", "[0..1]"),
                () -> "tail(" + inner.get() + ")",
                () -> "[" + element + " IN " + inner.get() + " WHERE (" + condition(within, depth - 1) + ") | "
                        + number(within, 0) + "]",
                () -> scope.of(Kind.NODES, Kind.RELATIONSHIPS).isEmpty()
                        ? inner.get()
                        : "[" + element + " IN " + name(scope, Kind.NODES, Kind.RELATIONSHIPS)
                                + word("", " WHERE " + element + ".b") + " | " + element + ".n]");
    }

    String any(CypherNames scope, int depth) {
        return any(scope, depth, true);
    }

    private String any(CypherNames scope, int depth, boolean compound) {
        return oneOf(
                () -> number(scope, depth),
                () -> string(scope, depth),
                () -> list(scope, depth),
                () -> property(scope, "m"),
                () -> compound ? truthValue(scope, depth) : word("true", "null"),
                () -> compound
                        ? name(scope, Kind.NODE) + word(" {.n, .missing, k: 1}", " {.*}")
                        : property(scope, "d"));
    }
}
