package approx.support;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Writes a claim with as few brackets as the grammar allows, in random spellings, some values as parameters. */
final class ClaimWriter {
    private static final int TIGHTEST = Claim.Connective.values().length;

    private final Random random;
    private final Map<String, Object> params = new HashMap<>();

    ClaimWriter(Random random) {
        this.random = random;
    }

    Map<String, Object> params() {
        return Map.copyOf(params);
    }

    String write(Claim claim) {
        return write(claim, 0, true);
    }

    /** A quantifier takes all that follows, so it goes without brackets only if it is {@code last}. */
    private String write(Claim claim, int tightness, boolean last) {
        if (claim instanceof Claim.Binary binary) {
            int own = binary.connective().ordinal();
            if (own < tightness) {
                return "(" + write(claim) + ")";
            }
            return write(binary.left(), own + 1, false) + " " + spell(binary.connective()) + " "
                    + write(binary.right(), own, last);
        }
        if (claim instanceof Claim.Negation negation) {
            return keyword("not", "¬") + " " + write(negation.operand(), TIGHTEST, last);
        }
        if (claim instanceof Claim.ForAll all) {
            return quantifier(keyword("forall", "∀"), all.variables(), all.body(), last);
        }
        if (claim instanceof Claim.Counted counted) {
            boolean plain = counted.relation().equals(">=") && counted.bound() == 1;
            String count = plain ? "" : counted.relation() + value(counted.bound());
            return quantifier(keyword("exists", "∃") + count, counted.variables(), counted.body(), last);
        }
        return atom(claim);
    }

    private String quantifier(String word, List<String> variables, Claim body, boolean last) {
        String text = word + " " + String.join(", ", variables) + ": " + write(body);
        return last ? text : "(" + text + ")";
    }

    private String atom(Claim claim) {
        if (claim instanceof Claim.Label label) {
            return label.label() + "(" + label.node() + ")";
        }
        if (claim instanceof Claim.Typed typed) {
            return typed.type() + "(" + typed.from() + ", " + typed.to() + ")";
        }
        if (claim instanceof Claim.AnyEdge edge) {
            return "edge(" + edge.from() + ", " + edge.to() + ")";
        }
        if (claim instanceof Claim.Equal equal) {
            return equal.left() + (equal.equal() ? " = " : " <> ") + equal.right();
        }
        if (claim instanceof Claim.Distance far) {
            return "dist(" + far.from() + ", " + far.to() + ") " + far.relation() + " " + value(far.bound());
        }
        if (claim instanceof Claim.Sphere sphere) {
            return "sph(" + value(sphere.type()) + ", " + String.join(", ", sphere.centres()) + ")";
        }
        if (claim instanceof Claim.ValueTest test) {
            return test.node() + "." + test.key() + " " + test.relation() + " " + value(test.value());
        }
        if (claim instanceof Claim.ValueJoin join) {
            return join.node() + "." + join.key() + " " + join.relation() + " " + join.otherNode() + "."
                    + join.otherKey();
        }
        return Boolean.toString(((Claim.Truth) claim).value());
    }

    private String spell(Claim.Connective connective) {
        return switch (connective) {
            case IFF -> keyword("<->", "↔");
            case IMPLIES -> keyword("->", "→");
            case OR -> keyword("or", "∨");
            case AND -> keyword("and", "∧");
        };
    }

    private String keyword(String word, String symbol) {
        return RandomMemoryGraphs.pick(random, List.of(word, word, word, word.toUpperCase(Locale.ROOT), symbol));
    }

    private String value(Object value) {
        if (random.nextInt(5) == 0) {
            String name = "v" + params.size();
            params.put(name, value);
            return "$" + name;
        }
        return value instanceof String ? "'" + value + "'" : value.toString();
    }
}
