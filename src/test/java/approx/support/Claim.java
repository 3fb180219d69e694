package approx.support;

import approx.neighbourhood.View;
import approx.support.PlainGraph.PlainBall;
import java.util.List;

/** The tests' own syntax tree of a formula. A relation is one of {@link #RELATIONS}; variables are names. */
public sealed interface Claim {
    List<String> RELATIONS = List.of("=", "<>", "<", "<=", ">", ">=");

    /** From loose to tight. */
    enum Connective {
        IFF,
        IMPLIES,
        OR,
        AND
    }

    record Truth(boolean value) implements Claim {}

    record Label(String label, String node) implements Claim {}

    record Typed(String type, String from, String to) implements Claim {}

    record AnyEdge(String from, String to) implements Claim {}

    record Equal(String left, String right, boolean equal) implements Claim {}

    record Distance(String from, String to, String relation, long bound) implements Claim {}

    /** The centres have a ball like {@code example}, whose type string is {@code type}. */
    record Sphere(String type, PlainBall example, int radius, View view, List<String> centres) implements Claim {}

    record ValueTest(String node, String key, String relation, Object value) implements Claim {}

    record ValueJoin(String node, String key, String relation, String otherNode, String otherKey) implements Claim {}

    record Negation(Claim operand) implements Claim {}

    record Binary(Claim left, Connective connective, Claim right) implements Claim {}

    record ForAll(List<String> variables, Claim body) implements Claim {}

    /** The number of tuples that satisfy the body stands in the relation to the bound. */
    record Counted(String relation, long bound, List<String> variables, Claim body) implements Claim {}
}
