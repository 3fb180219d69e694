package approx.harness.data;

/** The suite of rules for {@link FamilyGraph}s. Each is tried on the graphs where it holds. */
public enum Rule {
    NO_ORPHAN(everyNode("(x)--()")),
    TWO_NEIGHBOURS(formula("forall x: exists>=2 y: edge(x, y)")),
    NO_ISOLATED_PAIR(
            formula("forall x: exists y: edge(x, y) and ((exists>=2 z: edge(x, z)) or exists>=2 z: edge(y, z))")),
    B_BESIDE_A(formula("forall x: B(x) -> exists y: edge(x, y) and A(y)")),
    DOMINATED_BY_A(everyNode("x:A OR (x)--(:A)")),
    MUTUAL_LABELS(formula("(forall x: A(x) -> exists y: edge(x, y) and not A(y))"
            + " and forall x: not A(x) -> exists y: edge(x, y) and A(y)")),
    DEGREE_TWO(everyNode("COUNT { (x)--() } = 2")),
    DEGREE_TWO_OR_THREE(everyNode("COUNT { (x)--() } IN [2, 3]")),
    DEGREE_ONE_TO_NINE(everyNode("1 <= COUNT { (x)--() } <= 9")),
    AS_MANY_IN_AS_OUT(everyNode("COUNT { (x)-->() } = COUNT { (x)<--() }")),
    ROOT_OR_PARENT(everyNode("x:Root OR (x)-[:R]->()")),
    ONE_PARENT_UNLESS_ROOT(
            formula("forall x: (Root(x) and not exists y: R(x, y)) or (not Root(x) and exists=1 y: R(x, y))")),
    ONE_ROOT(formula("(exists=1 x: Root(x)) and forall x: Root(x) or exists y: R(x, y)")),
    SUCCESSOR(everyNode("(x)-[:R]->()")),
    PERMUTATION(formula("forall x: (exists=1 y: R(x, y)) and exists=1 y: R(y, x)")),
    CHAIN_GOES_ON(everyNode("(x)-[:R*0..2]->(:Root) OR (x)-[:R*3]->()")),
    TRAIL_OF_TWO(everyNode("(x)-[*2]-()")),
    TRAIL_OF_THREE(everyNode("(x)-[*3]-()")),
    B_WITHIN_TWO(formula("forall x: exists y: dist(x, y) <= 2 and B(y)")),
    B_WITHIN_THREE(everyNode("(x)-[*0..3]-(:B)")),
    NODE_AT_DISTANCE_TWO(formula("forall x: exists y: dist(x, y) = 2")),
    PROPER_COLOURING("RETURN NOT EXISTS { MATCH (x)--(y) WHERE x.colour = y.colour }"
            + " AND NOT EXISTS { MATCH (x) WHERE NOT (x)--() }"),
    NEIGHBOUR_OF_OTHER_COLOUR(formula("forall x: exists y: edge(x, y) and x.colour <> y.colour")),
    NO_ORPHAN_AND_FIFTY_B(formula("(forall x: exists y: edge(x, y)) and exists>=50 x: B(x)")),
    TWO_NEIGHBOURS_AND_A_SERIAL(formula("(forall x: exists>=2 y: edge(x, y)) and exists x: x.serial = 7777")),
    NO_ORPHAN_AND_A_FORK(formula("(forall x: exists y: edge(x, y)) and exists>=3 x: exists>=3 y: edge(x, y)")),
    IN_A_TRIANGLE(everyNode("(x)--()--()--(x)")),
    ON_A_SQUARE(everyNode("(x)--()--()--()--(x)"));

    private final String text;

    Rule(String text) {
        this.text = text;
    }

    private static String everyNode(String condition) {
        return "RETURN NOT EXISTS { MATCH (x) WHERE NOT (" + condition + ") }";
    }

    private static String formula(String sentence) {
        return "q() := " + sentence;
    }

    /** For {@code approx.test}. */
    public String text() {
        return text;
    }
}
