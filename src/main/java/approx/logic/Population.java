package approx.logic;

import java.util.List;

/**
 * The tuples of a graph that satisfy a formula with no other free variables: what a sentence counts.
 *
 * @param variables the first is a node variable, the leader
 */
public record Population(List<Var> variables, Formula body) {
    public Var leader() {
        return variables.get(0);
    }
}
