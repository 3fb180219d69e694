package approx.support;

import static approx.support.RandomMemoryGraphs.KEYS;
import static approx.support.RandomMemoryGraphs.LABELS;
import static approx.support.RandomMemoryGraphs.TYPES;
import static approx.support.RandomMemoryGraphs.VALUES;

import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.Graph;
import approx.support.Claim.Connective;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Seeded formulas over the names of {@link RandomMemoryGraphs}: up to three quantifiers deep, with every kind of atom
 * and quantifier, and names that hide others. The spheres are taken from a given small graph, so that some hold in it.
 */
public final class RandomFormulas {
    private static final List<String> NAMES = List.of("x", "y", "z", "u", "v", "s", "t");
    private static final int MAX_FREE = 3;
    private static final int MAX_DEPTH = 3;
    private static final int MAX_ATOMS = 7;

    /** Brute force takes time exponential in the variables that are bound around an atom. */
    private static final int MAX_BOUND = 6;

    private final Random random;
    private final Graph graph;
    private final PlainGraph plain;
    private double unguardedShare = 0.4;
    private boolean valueJoins = true;

    public RandomFormulas(Random random, Graph graph) {
        this.random = random;
        this.graph = graph;
        this.plain = PlainGraph.of(graph);
    }

    /** The share of quantifiers that get no atom to tie them to an outer variable. At 0, formulas are local. */
    public RandomFormulas unguardedShare(double share) {
        unguardedShare = share;
        return this;
    }

    /** Leaves out comparisons between the properties of two variables. */
    public RandomFormulas withoutValueJoins() {
        valueJoins = false;
        return this;
    }

    /** A formula with from none to three free variables. */
    public RandomFormula next() {
        return next(random.nextInt(MAX_FREE + 1));
    }

    public RandomFormula next(int freeVariables) {
        List<String> head = NAMES.subList(0, freeVariables);
        Claim body = claim(head, MAX_DEPTH, 1 + random.nextInt(MAX_ATOMS));
        ClaimWriter writer = new ClaimWriter(random);
        String text = "q(" + String.join(", ", head) + ") := " + writer.write(body);
        return new RandomFormula(text, writer.params(), head, body);
    }

    private Claim claim(List<String> scope, int depth, int atoms) {
        if (random.nextInt(6) == 0) {
            return new Claim.Negation(claim(scope, depth, atoms));
        }
        boolean quantify = scope.isEmpty() ? atoms == 1 || random.nextInt(4) > 0 : random.nextInt(atoms + 4) > 3;
        if (quantify && depth > 0 && scope.size() < MAX_BOUND) {
            return quantified(scope, depth, atoms);
        }
        if (atoms == 1) {
            return atom(scope);
        }
        int left = 1 + random.nextInt(atoms - 1);
        Connective connective = random.nextInt(3) == 0 ? Connective.AND : pick(List.of(Connective.values()));
        return new Claim.Binary(claim(scope, depth, left), connective, claim(scope, depth, atoms - left));
    }

    private Claim quantified(List<String> scope, int depth, int atoms) {
        List<String> inner = new ArrayList<>(scope);
        List<String> variables = new ArrayList<>();
        List<Claim> guards = new ArrayList<>();
        for (int count = scope.size() < MAX_BOUND - 2 && random.nextInt(6) == 0 ? 2 : 1; count > 0; count--) {
            boolean hides = variables.isEmpty() && scope.size() > 1 && random.nextInt(12) == 0;
            String variable = hides ? pick(scope) : NAMES.get(inner.size());
            List<String> others =
                    inner.stream().filter(name -> !name.equals(variable)).toList();
            if (!others.isEmpty() && random.nextDouble() >= unguardedShare) {
                guards.add(tie(variable, pick(others)));
            }
            variables.add(variable);
            inner.add(variable);
        }
        boolean universal = random.nextInt(3) == 0;
        Claim body = claim(inner, depth - 1, Math.max(1, atoms - guards.size()));
        for (Claim guard : guards) {
            body = new Claim.Binary(guard, universal ? Connective.IMPLIES : Connective.AND, body);
        }
        if (universal) {
            return new Claim.ForAll(variables, body);
        }
        return random.nextBoolean()
                ? new Claim.Counted(">=", 1, variables, body)
                : new Claim.Counted(pick(Claim.RELATIONS), random.nextInt(4), variables, body);
    }

    private Claim tie(String one, String other) {
        return switch (random.nextInt(5)) {
            case 0 -> new Claim.Typed(pick(TYPES), one, other);
            case 1 -> new Claim.Typed(pick(TYPES), other, one);
            case 2 -> new Claim.Distance(one, other, "<=", random.nextInt(3));
            default -> new Claim.AnyEdge(one, other);
        };
    }

    private Claim atom(List<String> scope) {
        // The innermost variable is favoured, or most quantifiers would bind nothing.
        String one = random.nextBoolean() ? scope.get(scope.size() - 1) : pick(scope);
        List<String> others = scope.stream().filter(name -> !name.equals(one)).toList();
        String other = others.isEmpty() || random.nextInt(10) == 0 ? one : pick(others);
        String relation = pick(Claim.RELATIONS);
        return switch (random.nextInt(16)) {
            case 0, 1, 2 -> new Claim.Label(random.nextInt(20) == 0 ? "Absent" : pick(LABELS), one);
            case 3, 4 -> new Claim.Equal(one, other, random.nextBoolean());
            case 5 -> new Claim.Distance(one, other, relation, random.nextInt(4));
            case 6, 7 -> new Claim.ValueTest(one, pick(KEYS), relation, pick(VALUES));
            case 8 -> new Claim.ValueJoin(one, pick(KEYS), relation, valueJoins ? other : one, pick(KEYS));
            case 9, 10 -> sphere(List.of(one, other, pick(scope)).subList(0, pick(List.of(1, 1, 2, 2, 3))));
            case 11 ->
                random.nextBoolean()
                        ? new Claim.Truth(random.nextBoolean())
                        : new Claim.Typed(random.nextBoolean() ? "ABSENT" : pick(TYPES), one, other);
            default -> tie(one, other);
        };
    }

    private Claim sphere(List<String> variables) {
        if (plain.nodes().isEmpty()) {
            return new Claim.Truth(false);
        }
        List<Long> centres =
                Stream.generate(() -> pick(plain.ids())).limit(variables.size()).toList();
        int radius = pick(List.of(0, 0, 1, 1, 1, 2));
        View view = view(random);
        long[] ids = centres.stream().mapToLong(Long::longValue).toArray();
        String type = NeighbourhoodType.of(graph, ids, radius, view).toString();
        return new Claim.Sphere(type, plain.ball(centres, radius, view), radius, view, variables);
    }

    public static View view(Random random) {
        return new View(
                random.nextBoolean() ? null : LABELS.subList(0, random.nextInt(LABELS.size())),
                random.nextInt(3) > 0 ? List.of() : List.of(RandomMemoryGraphs.pick(random, TYPES)),
                random.nextBoolean());
    }

    private <T> T pick(List<T> choices) {
        return RandomMemoryGraphs.pick(random, choices);
    }
}
