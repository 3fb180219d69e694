package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Formulas;
import approx.logic.Literal;
import approx.logic.Locality;
import approx.logic.Population;
import approx.logic.Skeleton;
import approx.tester.certificate.Certifier;
import approx.tester.certificate.GraphSize;
import approx.tester.certificate.Repair;
import approx.tester.certificate.RepairCheck;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.Participants;
import approx.tester.evidence.PopulationEvidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the bounds of clauses (Lemma 5.4): by cheap exact evidence, else by a sample with a certificate, else by a
 * scan. It rejects only on distinct real counter-examples or a complete count, so never a true clause.
 */
final class ClauseTester {
    /** The share of the nodes at which a first look finds a member, where eps is too small to sample for. */
    private static final double FIRST_LOOK = 0.01;

    private final Evidence evidence;
    private final TesterSettings settings;
    private final double eps;
    private final double failure;
    private final int tupleRadius;
    private @Nullable GraphSize graphSize;
    private final IdentityHashMap<Repair, Certifier> certifiers = new IdentityHashMap<>();

    ClauseTester(Evidence evidence, List<Clause> clauses, TesterSettings settings) {
        this.evidence = evidence;
        this.settings = settings;
        eps = settings.eps();
        // Each "at most" has a sample, each clause may try certificates with samples of their own, and n may need a
        // bound.
        long samples = clauses.stream()
                .filter(clause -> !clause.literals().isEmpty())
                .mapToLong(clause -> 1
                        + clause.literals().stream().filter(it -> !it.atLeast()).count())
                .sum();
        failure = settings.failure() / (samples + 1);
        tupleRadius = clauses.stream().mapToInt(this::radius).max().orElse(0);
    }

    /** The r of Definition 5.1: the largest radius of the local condition and of the sentences. */
    private int radius(Clause clause) {
        evidence.graph().guard().check();
        return clause.literals().stream()
                .map(Literal::atom)
                .mapToInt(atom -> Math.max(atom.radius(), Participants.radius(atom.population())))
                .reduce(Locality.radius(clause.local()), Math::max);
    }

    /** Decides all clauses. What the work on a later one brings to light also counts for the earlier ones. */
    List<Decision> decide(List<Clause> clauses) {
        List<Attempt> attempts = clauses.stream().map(Attempt::new).toList();
        List<Decision> first = attempts.stream()
                .map(attempt -> attempt.withoutScan().orElseGet(attempt::byScan))
                .toList();
        return IntStream.range(0, first.size())
                .mapToObj(i -> attempts.get(i).isDecided() ? attempts.get(i).exact() : first.get(i))
                .toList();
    }

    Attempt attempt(Clause clause) {
        return new Attempt(clause);
    }

    /** The n and d, if a certificate has needed them. */
    Optional<GraphSize> graphSize() {
        return Optional.ofNullable(graphSize);
    }

    /** It has the graphs that the repair plants. They hold the call's guard, so the repair does not keep them. */
    Certifier certifierOf(Repair repair) {
        return Objects.requireNonNull(certifiers.get(repair));
    }

    /** The work on one clause, in two stages, so that a caller can try other clauses before it pays for a scan. */
    final class Attempt {
        private final Clause clause;
        private final List<Literal> literals;
        /** What the replacing of inner atoms relies on. A repair must keep it true. */
        private final List<Literal> premises = new ArrayList<>();

        private String scanCause = "";

        private Attempt(Clause clause) {
            this.clause = clause;
            this.literals = new ArrayList<>(clause.literals());
        }

        Optional<Decision> withoutScan() {
            for (int i = 0; i < literals.size() && !isRefuted(); i++) {
                Literal literal = literals.get(i);
                literals.set(i, new Literal(resolve(literal.atom()), literal.atLeast()));
                // A sample for a small eps is wasted if no certificate is found, so it waits for one.
                look(literals.get(i), literal.atLeast() || settings.closeness() == Closeness.NODES);
            }
            if (isDecided()) {
                return Optional.of(exact());
            }
            scanCause = obstacle();
            if (!scanCause.isEmpty()) {
                return Optional.empty();
            }
            if (settings.closeness() == Closeness.NODES) {
                return Optional.of(decision(Verdict.ASSUMED, Optional.empty()));
            }
            Optional<Repair> repair = certify();
            repair.ifPresent(found -> literals.forEach(literal -> look(literal, true)));
            if (isDecided()) {
                return Optional.of(exact());
            }
            scanCause = repair.isEmpty() ? "no certificate shows that few edits would make it true" : "";
            return repair.map(it -> decision(Verdict.ASSUMED, repair));
        }

        Decision byScan() {
            // A missing witness is the likeliest reason to reject, and a value join the dearest to scan.
            List<Literal> order = new ArrayList<>(literals);
            order.sort(Comparator.comparing((Literal it) -> !isLocal(it.atom())).thenComparing(it -> !it.atLeast()));
            for (Literal literal : order) {
                if (!isRefuted()) {
                    evidence.about(literal.atom()).decide(literal.atom());
                }
            }
            return exact();
        }

        /** Replaces each atom inside the population that has the same value for all anchors. */
        private Global resolve(Global atom) {
            Population population = atom.population();
            Formula body = Skeleton.mapLeaves(population.body(), leaf -> {
                if (!(leaf instanceof Global unresolved)) {
                    return leaf;
                }
                Global inner = resolve(unresolved);
                look(new Literal(inner, true), true);
                AtomTruth truth = evidence.truth(inner);
                if (truth == AtomTruth.TRUE) {
                    premises.add(new Literal(inner, true));
                } else if (truth == AtomTruth.FALSE) {
                    premises.add(new Literal(new Global(inner.population(), inner.count(), List.of(), 0), false));
                } else {
                    return inner;
                }
                return Formulas.of(truth == AtomTruth.TRUE);
            });
            return Participants.withCanonicalLeader(
                    new Global(
                            new Population(population.variables(), body), atom.count(), atom.anchors(), atom.radius()),
                    evidence.graph());
        }

        private void look(Literal literal, boolean downToEps) {
            Global atom = literal.atom();
            PopulationEvidence known = evidence.about(atom);
            if (known.truth(atom) != AtomTruth.OPEN || !isCheapToProbe(atom)) {
                return;
            }
            double share = downToEps && affords(atom) ? eps : Math.max(eps, FIRST_LOOK);
            known.sampleParticipants(atom, share, failure, !literal.atLeast());
        }

        private boolean affords(Global atom) {
            return evidence.about(atom)
                    .affords(eps, failure, 1 + Participants.others(atom).size());
        }

        private boolean isCheapToProbe(Global atom) {
            return isLocal(atom)
                    && FormulaShape.innerAtoms(atom.population()).stream()
                            .noneMatch(it -> evidence.truth(it) == AtomTruth.OPEN);
        }

        /** Why the open literals may not be assumed; empty if they may. */
        private String obstacle() {
            if (eps == 0) {
                return "eps is 0";
            }
            boolean edits = settings.closeness() == Closeness.EDITS;
            for (Literal literal : literals) {
                Global atom = literal.atom();
                boolean open = evidence.truth(atom) == AtomTruth.OPEN;
                if ((open || edits) && !isLocal(atom)) {
                    return "it relates nodes that may be far apart, as a value join does";
                }
                if (edits ? hasInnerAtoms(atom) : open && !isCheapToProbe(atom)) {
                    return "an inner condition has few witnesses";
                }
                if (open && literal.atLeast() && !edits) {
                    return "an \"at least\" needs real witnesses, and the sample had too few";
                }
                if (open
                        && !literal.atLeast()
                        && !Participants.others(atom).stream().allMatch(Locality::isLocal)) {
                    return "one of its variables does not lead to the others by relationships";
                }
                if (open && !affords(atom)) {
                    return "a sample for this eps would cost as much";
                }
            }
            if (edits && premises.stream().anyMatch(it -> !isLocal(it.atom()) || hasInnerAtoms(it.atom()))) {
                return "an inner condition has few witnesses";
            }
            return edits && !Locality.isLocal(clause.local()) ? "the match itself depends on far nodes" : "";
        }

        private Optional<Repair> certify() {
            if (graphSize == null) {
                graphSize = GraphSize.of(evidence, settings.maxDegree(), failure);
            }
            List<Literal> all = new ArrayList<>(literals);
            all.addAll(premises);
            all.removeIf(it -> !it.atLeast() && it.atom().population().body().equals(Formula.FALSE));
            Certifier certifier =
                    new Certifier(evidence, all.stream().distinct().toList(), graphSize, failure);
            Optional<Repair> repair = certifier.certify(tupleRadius);
            repair.ifPresent(it -> certifiers.put(it, certifier));
            return repair.filter(it -> {
                try (RepairCheck check = new RepairCheck(it, evidence)) {
                    return check.spares(new long[0], bound -> new long[0]);
                }
            });
        }

        private boolean isRefuted() {
            return literals.stream().anyMatch(it -> evidence.truth(it.atom()).contradicts(it.atLeast()));
        }

        private boolean isDecided() {
            return isRefuted() || literals.stream().noneMatch(it -> evidence.truth(it.atom()) == AtomTruth.OPEN);
        }

        private Decision exact() {
            return decision(isRefuted() ? Verdict.REJECTED : Verdict.CERTAIN, Optional.empty());
        }

        private Decision decision(Verdict verdict, Optional<Repair> repair) {
            List<Literal> unsettled = literals.stream()
                    .filter(it -> verdict != Verdict.REJECTED)
                    .filter(it -> evidence.truth(it.atom()) == AtomTruth.OPEN
                            || evidence.truth(it.atom()) == AtomTruth.VARIES)
                    .toList();
            List<Literal> assumed = unsettled.stream()
                    .filter(it -> evidence.truth(it.atom()) == AtomTruth.OPEN)
                    .toList();
            return new Decision(verdict, List.copyOf(literals), unsettled, assumed, repair, scanCause);
        }
    }

    private static boolean isLocal(Global atom) {
        return Locality.isLocal(atom.population());
    }

    private static boolean hasInnerAtoms(Global atom) {
        return !FormulaShape.innerAtoms(atom.population()).isEmpty();
    }
}
