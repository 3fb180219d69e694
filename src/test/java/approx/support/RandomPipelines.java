package approx.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Random queries with the clauses that our engine leaves to Neo4j, for the graphs of {@link RandomMultigraphs}. They pay
 * no heed to whether their rows fall apart by a leader, so they try the analysis from both sides. Their rows do not
 * depend on Neo4j's plan.
 */
public final class RandomPipelines {
    private final Random random;
    private List<String> nodes = new ArrayList<>();
    private List<String> values = new ArrayList<>();
    private int names;

    private RandomPipelines(long seed) {
        this.random = RandomCypher.random(seed);
    }

    public static String query(long seed) {
        RandomPipelines writer = new RandomPipelines(seed);
        if (writer.chance(15)) {
            return writer.part(true) + writer.pick(" UNION ", " UNION ALL ") + writer.part(true);
        }
        return writer.part(false);
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String node() {
        return RandomMultigraphs.pick(nodes, random);
    }

    private String fresh(List<String> kind) {
        kind.add("v" + ++names);
        return "v" + names;
    }

    private String part(boolean ofUnion) {
        nodes = new ArrayList<>();
        values = new ArrayList<>();
        StringBuilder text = new StringBuilder(chance(15) ? "UNWIND [1, 2, 2] AS " + fresh(values) + " " : "");
        text.append(firstMatch());
        for (int clauses = random.nextInt(4); clauses > 0; clauses--) {
            text.append(' ').append(clause());
        }
        if (ofUnion) {
            return text + " RETURN " + node() + " AS x, " + pick(value(), "1") + " AS y";
        }
        return text + " RETURN " + projection(false);
    }

    private String firstMatch() {
        String from = "(" + fresh(nodes) + pick("", "", ":A", ":A|B", " {b: true}") + ")";
        return switch (random.nextInt(7)) {
            case 0 -> "MATCH " + from;
            case 1 -> "MATCH " + from + pick("-[:R*]->", "-[:S|T]->+") + "(" + fresh(nodes) + ")";
            case 2 -> "MATCH ALL SHORTEST " + from + "-->+(" + fresh(nodes) + ")-->(" + fresh(nodes) + ")";
            case 3 -> "MATCH " + from + ", (" + fresh(nodes) + ":B)";
            case 4 -> "MATCH " + pick(from, from + "--()") + arrow(fresh(values)) + "()";
            default -> "MATCH " + from + arrow(chance(40) ? fresh(values) : "") + "(" + fresh(nodes) + ")";
        };
    }

    private String arrow(String name) {
        String line = "-[" + name + pick("", "", ":R", ":R|S") + "]-";
        return pick(line + ">", "<" + line, line);
    }

    private String clause() {
        String from = "(" + node() + ")" + arrow("");
        return switch (random.nextInt(8)) {
            case 0 -> "UNWIND " + pick(node() + ".l", "[1, null, 1]") + " AS " + fresh(values);
            case 1 -> pick("MATCH ", "OPTIONAL MATCH ") + from + "(" + fresh(nodes) + ")";
            case 2 ->
                "CALL (" + String.join(", ", nodes) + ") { MATCH " + from + "(z) RETURN z AS " + fresh(nodes)
                        + " ORDER BY id(" + nodes.get(nodes.size() - 1) + ") LIMIT 2 }";
            case 3 ->
                "CALL (" + String.join(", ", nodes) + ") { MATCH " + from + "(z) RETURN count(DISTINCT z) AS "
                        + fresh(values) + " }";
            default -> "WITH " + projection(true) + (chance(20) ? " WHERE " + node() + ".n IS :: INTEGER" : "");
        };
    }

    /** Of one type each: which of 1 and 1.0 a DISTINCT keeps depends on the plan. */
    private String value() {
        return pick(
                node() + ".s",
                node() + ".b",
                "id(" + node() + ")",
                "size([(" + node() + ")-->(z) | z])",
                "COLLECT { MATCH (" + node() + ")--(z) RETURN id(z) ORDER BY id(z) }",
                values.isEmpty() ? "1" : RandomMultigraphs.pick(values, random));
    }

    private String projection(boolean needsNode) {
        boolean star = chance(15);
        List<String> items = new ArrayList<>(star ? List.of("*") : List.of());
        List<String> keptNodes = new ArrayList<>(star ? nodes : List.of());
        List<String> keptValues = new ArrayList<>(star ? values : List.of());
        for (String node : nodes) {
            if (!star && chance(55)) {
                // A new name, or that of any node so far.
                String name = chance(70) ? node : chance(50) ? node() : "v" + ++names;
                if (!keptNodes.contains(name)) {
                    keptNodes.add(name);
                    items.add(node + " AS " + name);
                }
            }
        }
        if (needsNode && keptNodes.isEmpty()) {
            items.add(node() + " AS " + fresh(keptNodes));
        }
        if (items.isEmpty() || chance(50)) {
            items.add(value() + " AS " + fresh(keptValues));
        }
        if (chance(40)) {
            String aggregate = pick(
                    "count(*)",
                    "count(DISTINCT " + node() + ")",
                    "max(id(" + node() + "))",
                    "size(collect(" + node() + "))");
            items.add(aggregate + " AS " + fresh(keptValues));
        }
        nodes = keptNodes;
        values = keptValues;
        return (chance(25) ? "DISTINCT " : "") + String.join(", ", items);
    }
}
