package approx.logic;

import java.util.List;

/**
 * One disjunct of the normal form: a condition on the tuple, and bounds on the whole graph.
 *
 * @param local has no {@link Formula.Global} atom; it is local unless it holds what cannot be separated, such as a
 *     value join
 */
public record Clause(Formula local, List<Literal> literals) {}
