package approx.logic;

/** A bound on a population: the atom if {@code atLeast}, else its negation, an "at most". */
public record Literal(Formula.Global atom, boolean atLeast) {
    public Formula formula() {
        return atLeast ? atom : Formulas.not(atom);
    }
}
