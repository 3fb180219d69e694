package approx.support;

import approx.support.CypherNames.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Random queries over the whole Cypher fragment, for the graphs of {@link RandomMultigraphs}. They are well typed, so
 * no row makes them fail. This class writes clauses and patterns, and {@link RandomExpressions} the rest.
 */
public final class RandomCypher {
    /** The parameters that the queries use. */
    public static final Map<String, Object> PARAMS = Map.of("one", 1L, "text", "a", "list", List.of(1L, 2.5, "ab"));

    private static final int DEPTH = 2;

    private final Random random;
    private final RandomExpressions expressions;

    // Neo4j takes either spelling of labels and of lengths, but not both in one clause.
    private final boolean colons;
    private final boolean stars;

    private int names;

    /** Whether OPTIONAL MATCH and WITH are written. */
    private final boolean pipelined;

    /** What is left of the variable lengths and disconnected patterns, each of which multiplies the rows. */
    private int multipliers = 2;

    private int laterMatches = 3;

    /** Neo4j 5.26 may take a count in a subquery for an aggregate of the column around it, and reject the query. */
    private int openColumns;

    private RandomCypher(long seed, boolean pipelined) {
        this.random = random(seed);
        this.pipelined = pipelined;
        this.colons = chance(20);
        this.stars = chance(50);
        this.expressions = new RandomExpressions(random, this);
    }

    /** Seeds in a row give unrelated streams, as they do not with {@code new Random(seed)}. */
    static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    /** A query that returns rows. Those of odd seeds have OPTIONAL MATCH and WITH. */
    public static String query(long seed) {
        RandomCypher writer = new RandomCypher(seed, seed % 2 != 0);
        CypherNames scope = new CypherNames();
        return writer.chance(12) ? writer.union(scope, DEPTH) : writer.matches(scope, DEPTH) + writer.returns(scope);
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    private <T> T pick(List<T> choices) {
        return RandomMultigraphs.pick(choices, random);
    }

    String fresh(String prefix) {
        return prefix + ++names;
    }

    private boolean mayMultiply(int percent) {
        return chance(percent) && multipliers-- > 0;
    }

    private String union(CypherNames outer, int depth) {
        String joint = chance(65) ? " UNION " : " UNION ALL ";
        List<String> columns = IntStream.range(0, random.nextInt(1, 3))
                .mapToObj(column -> fresh("c"))
                .toList();
        List<String> parts = new ArrayList<>();
        for (int i = chance(20) ? 3 : 2; i > 0; i--) {
            CypherNames scope = outer.inner();
            String matches = matches(scope, depth - 1);
            List<String> variables = chance(70) ? scope.of(Kind.NODE) : everything(scope);
            parts.add(matches
                    + (chance(15) ? " RETURN DISTINCT " : " RETURN ")
                    + columns.stream()
                            .map(column -> pick(variables) + " AS " + column)
                            .collect(Collectors.joining(", ")));
        }
        return String.join(joint, parts);
    }

    private static List<String> everything(CypherNames scope) {
        return scope.of(Kind.NODE, Kind.RELATIONSHIP, Kind.PATH, Kind.NODES, Kind.RELATIONSHIPS);
    }

    private String returns(CypherNames scope) {
        if (chance(15)) {
            return chance(20) && scope.of(Kind.NUMBER).isEmpty() ? " RETURN DISTINCT *" : " RETURN *";
        }
        List<String> columns = everything(scope);
        Collections.shuffle(columns, random);
        columns = new ArrayList<>(columns.subList(0, random.nextInt(1, Math.min(3, columns.size()) + 1)));
        if (chance(35)) {
            return " RETURN DISTINCT " + String.join(", ", columns);
        }
        if (pipelined && chance(15)) {
            return " RETURN " + String.join(", ", columns) + ", " + count(scope);
        }
        columns.addAll(scope.of(Kind.NUMBER));
        if (chance(50)) {
            String value = column(() -> expressions.any(scope, 2));
            if (chance(60)) {
                columns.set(random.nextInt(columns.size()), value + " AS " + fresh("c"));
            } else {
                // Without an alias, a map projection takes its variable's name, which no other column may have.
                columns.removeIf(column -> value.startsWith(column + " {") || value.equals(column));
                columns.add(value);
            }
        }
        return " RETURN " + String.join(", ", columns);
    }

    /** The inside of {@code EXISTS { }} or {@code COUNT { }}. */
    String subquery(CypherNames outer, int depth) {
        if (chance(8)) {
            return union(outer, depth);
        }
        CypherNames scope = outer.inner();
        if (chance(70)) {
            return (chance(50) ? "MATCH " : "") + match(scope, depth);
        }
        return matches(scope, depth) + (chance(70) ? " RETURN DISTINCT " : " RETURN ") + pick(everything(scope))
                + " AS " + fresh("c");
    }

    /** A pattern that introduces no variable. */
    String barePattern(CypherNames scope) {
        List<String> nodes = scope.of(Kind.NODE);
        String inside = types(false) + (stars && mayMultiply(40) ? length() : "");
        return "(" + pick(nodes) + ")" + arrow(inside) + "(" + (chance(40) ? pick(nodes) : labels()) + ")";
    }

    private String matches(CypherNames scope, int depth) {
        if (!pipelined || (depth < DEPTH && chance(70))) {
            return plainMatches(scope, depth);
        }
        CypherNames outer = scope.inner();
        StringBuilder clauses = new StringBuilder((chance(8) ? "OPTIONAL MATCH " : "MATCH ") + match(scope, depth - 1));
        for (int more = random.nextInt(1, depth + 3); more > 0; more--) {
            if (chance(50)) {
                clauses.append(with(scope, outer, depth - 1));
            } else if (laterMatches-- > 0) {
                clauses.append(chance(80) ? " OPTIONAL MATCH " : " MATCH ").append(match(scope, depth - 2));
            }
        }
        return clauses.toString();
    }

    /** Keeps a node, so that later clauses have one to read. The names of an outer query stay without it. */
    private String with(CypherNames scope, CypherNames outer, int depth) {
        CypherNames before = scope.inner();
        List<String> items = new ArrayList<>();
        boolean star = chance(12);
        boolean counts = !star && chance(45) && openColumns == 0;
        boolean distinct = chance(counts ? 5 : 35);
        if (star) {
            items.add("*");
        } else {
            scope.resetTo(outer);
            String node = pick(before.of(Kind.NODE));
            for (Kind kind : Kind.values()) {
                for (String name : before.of(kind)) {
                    // A number may be of a variable that is dropped, which makes it no key that nodes decide.
                    if (name.equals(node) || (chance(40) && !(kind == Kind.NUMBER && (counts || distinct)))) {
                        String alias = chance(25) || outer.of(kind).contains(name) ? fresh("w") : name;
                        items.add(alias.equals(name) ? name : name + " AS " + alias);
                        scope.add(kind, alias);
                    }
                }
            }
            // No key is NaN: Neo4j 5.26 may give each row with one a group of its own.
            if (chance(20)) {
                items.add(named("size(" + node + ".s)", scope));
            }
        }
        for (int i = counts ? random.nextInt(1, 3) : 0; i > 0; i--) {
            items.add(named(count(before) + pick(List.of("", "", "", " + 1", " - " + count(before))), scope));
        }
        if (!counts && !distinct && chance(40)) {
            items.add(named(column(() -> expressions.number(before, 1)), scope));
        }
        String where = chance(40) ? " WHERE " + expressions.condition(scope, depth) : "";
        if (counts && chance(40)) {
            where = " WHERE " + pick(scope.of(Kind.NUMBER)) + pick(List.of(" = 0", " > 1", " <= 2"));
        }
        return " WITH " + (distinct && !(star && !before.of(Kind.NUMBER).isEmpty()) ? "DISTINCT " : "")
                + String.join(", ", items) + where;
    }

    private String column(Supplier<String> expression) {
        openColumns++;
        String text = expression.get();
        openColumns--;
        return text;
    }

    private String named(String number, CypherNames scope) {
        String name = fresh("v");
        scope.add(Kind.NUMBER, name);
        return number + " AS " + name;
    }

    private String count(CypherNames scope) {
        String variable = pick(everything(scope));
        return "count("
                + pick(List.of("*", variable, variable, "DISTINCT " + variable, pick(scope.of(Kind.NODE)) + ".n"))
                + ")";
    }

    private String plainMatches(CypherNames scope, int depth) {
        return "MATCH " + match(scope, depth) + (chance(15) ? " MATCH " + match(scope, depth - 1) : "");
    }

    private String match(CypherNames scope, int depth) {
        List<String> earlier = scope.of(Kind.RELATIONSHIP);
        String patterns = path(scope, earlier) + (chance(15) ? ", " + path(scope, new ArrayList<>()) : "");
        return patterns + (chance(depth == DEPTH ? 80 : 45) ? " WHERE " + expressions.condition(scope, depth) : "");
    }

    private String path(CypherNames scope, List<String> earlierRelationships) {
        List<String> known = scope.of(Kind.NODE);
        boolean apart = known.isEmpty() || mayMultiply(30);
        StringBuilder path = new StringBuilder(apart ? node(scope, true) : "(" + pick(known) + labels() + ")");
        for (int hops = pick(apart ? List.of(0, 1, 1, 1, 2, 2) : List.of(1, 1, 1, 2)); hops > 0; hops--) {
            path.append(mayMultiply(22) ? repeated(scope) : relationship(scope, earlierRelationships));
            path.append(chance(15) ? "(" + pick(scope.of(Kind.NODE)) + ")" : node(scope, chance(75)));
        }
        if (chance(12)) {
            String name = fresh("p");
            scope.add(Kind.PATH, name);
            return name + " = " + path;
        }
        return path.toString();
    }

    private String node(CypherNames scope, boolean named) {
        if (!named) {
            return "(" + labels() + properties() + ")";
        }
        String name = fresh("n");
        scope.add(Kind.NODE, name);
        return "(" + name + labels() + properties() + inlineWhere(Kind.NODE, name, 6) + ")";
    }

    private String relationship(CypherNames scope, List<String> earlier) {
        if (!earlier.isEmpty() && chance(12)) {
            return arrow(earlier.remove(random.nextInt(earlier.size())) + types(true));
        }
        if (chance(55)) {
            return arrow(types(true) + properties());
        }
        String name = fresh("r");
        scope.add(Kind.RELATIONSHIP, name);
        return arrow(name + types(true) + properties() + inlineWhere(Kind.RELATIONSHIP, name, 6));
    }

    private String repeated(CypherNames scope) {
        String name = fresh("rs");
        scope.add(Kind.RELATIONSHIPS, name);
        if (stars) {
            return arrow(name + types(false) + length() + properties());
        }
        String relationship = arrow(name + types(true) + inlineWhere(Kind.RELATIONSHIP, name, 15));
        if (chance(45)) {
            return relationship + pick(List.of("{1,2}", "{0,2}", "{2}", "{,1}", "{1,3}"));
        }
        String from = fresh("ns");
        String to = fresh("ns");
        scope.add(Kind.NODES, from).add(Kind.NODES, to);
        CypherNames turn =
                new CypherNames().add(Kind.NODE, from).add(Kind.NODE, to).add(Kind.RELATIONSHIP, name);
        return " ((" + from + labels() + ")" + relationship + "(" + to + ")"
                + (chance(15) ? arrow("") + (chance(30) ? "(" + from + ")" : "()") : "")
                + (chance(35) ? " WHERE " + expressions.condition(turn, 0) : "") + ")"
                + pick(List.of("{1,2}", "{0,2}", "{2}", "{0,1}")) + " ";
    }

    private String length() {
        return pick(List.of("*1..2", "*0..2", "*2", "*..2", "*0..1", "*1..3", "*2..3", "*0", "*1..2", "*2..1"));
    }

    private String inlineWhere(Kind kind, String name, int percent) {
        return chance(percent) ? " WHERE " + expressions.condition(new CypherNames().add(kind, name), 0) : "";
    }

    private String arrow(String inside) {
        String line = inside.isEmpty() ? "--" : "-[" + inside + "]-";
        return pick(List.of(line + ">", "<" + line, line));
    }

    private String properties() {
        return chance(4) ? pick(List.of(" {n: 1}", " {b: true}", " {s: $text}", " {n: $one, b: false}")) : "";
    }

    private String labels() {
        return chance(18) ? labelExpression() : "";
    }

    String labelExpression() {
        if (chance(60)) {
            return ":" + pick(RandomMultigraphs.LABELS);
        }
        return colons
                ? ":A:B"
                : pick(List.of(":A|B", ":!C", ":A&!B", ":%", ":!%", ":!(A|B)|C", ":B|Missing", ":!Missing"));
    }

    String typeExpression() {
        return colons ? ":R" : pick(List.of(":R", ":S|T", ":!T"));
    }

    private String types(boolean anyExpression) {
        if (chance(62)) {
            return "";
        }
        if (anyExpression && !colons && chance(20)) {
            return pick(List.of(":!R", ":%", ":!(R|S)", ":R|!S", ":!R&!T"));
        }
        return ":" + (chance(60) ? pick(RandomMultigraphs.TYPES) : pick(List.of("R|S", "S|T", "T|R|Missing")));
    }
}
