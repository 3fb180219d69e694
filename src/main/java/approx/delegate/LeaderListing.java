package approx.delegate;

import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.NodeCursor;
import approx.oracle.TokenKind;
import approx.syntax.tree.SyntaxNode;
import approx.syntax.tree.TextEdits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;

/**
 * Lists a leader's nodes where they are too rare to find by trying ids: from its label, or from whatever index Neo4j's
 * own plan starts at. A list may hold more nodes than have rows, never fewer.
 */
final class LeaderListing {
    // As for a native leader: a list is short, or else small beside the graph, so that making it does not grow with n.
    private static final long ALWAYS_LISTED = 4096;
    private static final long MOST_LISTED = 100_000;
    private static final long RARITY = 64;
    private static final long BYTES_PER_ID = 4L * Long.BYTES;

    private final ReadOnlyQuery query;
    private final Graph graph;
    private final long cap;
    private final Map<LeaderSite, Optional<long[]>> sought = new HashMap<>();

    LeaderListing(ReadOnlyQuery query, Graph graph) {
        this(query, graph, Math.min(MOST_LISTED, Math.max(ALWAYS_LISTED, graph.nodeIdBound() / RARITY)));
    }

    /** @param cap the longest list */
    LeaderListing(ReadOnlyQuery query, Graph graph, long cap) {
        this.query = query;
        this.graph = graph;
        this.cap = cap;
    }

    /** About how many nodes a site can have. */
    double nodes(LeaderSite site, List<LeaderSite> rivals) {
        return sought(site, rivals).map(ids -> (long) ids.length).orElseGet(() -> labelled(site, graph));
    }

    static long labelled(LeaderSite site, Graph graph) {
        return graph.nodeCount(rarestLabel(site, graph).orElse(Graph.ANY));
    }

    private static Optional<Integer> rarestLabel(LeaderSite site, Graph graph) {
        return site.labels().stream()
                .map(label -> graph.token(TokenKind.LABEL, label))
                .min(Comparator.comparingLong(graph::nodeCount));
    }

    /** The sorted ids of all parts' leaders, if each has few. */
    Optional<long[]> ifFew(List<LeaderSite> chosen, List<List<LeaderSite>> sites) {
        LongHashSet all = new LongHashSet();
        for (int part = 0; part < chosen.size(); part++) {
            Optional<long[]> ids = few(chosen.get(part), sites.get(part));
            if (ids.isEmpty()) {
                return ids;
            }
            all.addAll(ids.get());
        }
        return Optional.of(all.toSortedArray());
    }

    /** The same however many they have become, for a stream that began with a list. */
    long[] all(List<LeaderSite> chosen, List<List<LeaderSite>> sites) {
        LongHashSet all = new LongHashSet();
        for (int part = 0; part < chosen.size(); part++) {
            LeaderSite site = chosen.get(part);
            all.addAll(few(site, sites.get(part)).or(() -> fromLabel(site)).orElseGet(this::everyNode));
        }
        return all.toSortedArray();
    }

    private Optional<long[]> few(LeaderSite site, List<LeaderSite> rivals) {
        return sought(site, rivals).or(() -> labelled(site, graph) <= cap ? fromLabel(site) : Optional.empty());
    }

    private Optional<long[]> fromLabel(LeaderSite site) {
        return rarestLabel(site, graph)
                .flatMap(label -> graph.scan(EntityKind.NODE, label))
                .map(scan -> {
                    try (scan) {
                        LongHashSet ids = new LongHashSet();
                        for (long id = scan.next(); id != IdCursor.END; id = scan.next()) {
                            add(ids, id);
                        }
                        return ids.toArray();
                    }
                });
    }

    private long[] everyNode() {
        LongHashSet ids = new LongHashSet();
        try (NodeCursor node = graph.nodeCursor()) {
            for (long id = 0; id < graph.nodeIdBound(); id++) {
                if (node.seek(id)) {
                    add(ids, id);
                }
            }
        }
        return ids.toArray();
    }

    private void add(LongHashSet ids, long id) {
        graph.guard().charge(BYTES_PER_ID);
        ids.add(id);
    }

    /** The nodes that Neo4j finds for a site through an index, if it can and they are few. */
    Optional<long[]> sought(LeaderSite site, List<LeaderSite> rivals) {
        return sought.computeIfAbsent(site, unseen -> {
            if (isSought(site)) {
                return ownConditions(site).flatMap(this::run);
            }
            boolean reached = !query.plan().scans()
                    && site.equals(rivals.get(0))
                    && rivals.stream().noneMatch(this::isSought)
                    && site.matches().stream().noneMatch(match -> match.contains(RowGrowth::isUnbounded));
            return reached ? run(allMatches(site)) : Optional.empty();
        });
    }

    private boolean isSought(LeaderSite site) {
        return site.variable()
                .map(variable -> query.plan().seeks(variable.name()))
                .orElseGet(() -> !query.plan().scans()
                        && site.nodePattern().child("properties").isPresent());
    }

    /** A query for the nodes that meet the conditions on the leader alone. */
    private Optional<String> ownConditions(LeaderSite site) {
        Set<String> others = site.matches().stream()
                .flatMap(match -> match.descendants().stream())
                .filter(node -> node.kind().matches("pattern|nodePattern|relationshipPattern"))
                .flatMap(node -> node.child("variable").stream())
                .map(SyntaxNode::name)
                .filter(name ->
                        site.variable().filter(own -> own.name().equals(name)).isEmpty())
                .collect(Collectors.toSet());
        if (site.nodePattern().children().stream().anyMatch(part -> !isOwn(part, others))) {
            return Optional.empty();
        }
        List<String> conditions = site.matches().stream()
                .flatMap(match -> match.child("whereClause").stream())
                .flatMap(where -> conjuncts(where.children().get(1)))
                .filter(conjunct -> isOwn(conjunct, others))
                .map(conjunct -> "(" + conjunct.executableText() + ")")
                .toList();
        return Optional.of(listing(
                site,
                "MATCH " + named(site).between(site.nodePattern(), site.nodePattern())
                        + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions))));
    }

    private static boolean isOwn(SyntaxNode syntax, Set<String> others) {
        return !syntax.contains(
                part -> part.is("nodePattern") || (part.is("variable") && others.contains(part.name())));
    }

    private static Stream<SyntaxNode> conjuncts(SyntaxNode condition) {
        SyntaxNode bare = condition.unparenthesized();
        return bare.is("expression10")
                ? bare.children().stream().filter(part -> !part.is("AND")).flatMap(LeaderListing::conjuncts)
                : Stream.of(bare);
    }

    /** A query for the nodes that the first MATCH clauses reach from an index on another variable. */
    private String allMatches(LeaderSite site) {
        return listing(
                site,
                named(site)
                        .between(
                                site.matches().get(0),
                                site.matches().get(site.matches().size() - 1)));
    }

    private TextEdits named(LeaderSite site) {
        TextEdits edits = new TextEdits(query.statement().text());
        return site.variable().isPresent()
                ? edits
                : edits.insertAfter(site.nodePattern().children().get(0), name(site));
    }

    private String name(LeaderSite site) {
        return site.variable().map(SyntaxNode::executableText).orElseGet(() -> query.freshName("leader"));
    }

    private String listing(LeaderSite site, String match) {
        List<String> clauses = new ArrayList<>();
        site.before().forEach(clause -> clauses.add(clause.executableText()));
        clauses.add(match);
        clauses.add("RETURN DISTINCT id(" + name(site) + ") AS " + query.freshName("id"));
        return query.prefix("runtime=slotted") + String.join("\n", clauses);
    }

    /** The ids that a listing gives, unless it would scan or they are too many. */
    private Optional<long[]> run(String listing) {
        if (query.executor()
                .plan(listing, query.params(), Neo4jErrors.Locator.NOWHERE)
                .scans()) {
            return Optional.empty();
        }
        LongHashSet ids = new LongHashSet();
        try (CypherRows rows = query.executor().rows(listing, query.params())) {
            for (AnyValue[] row = rows.next(); row != null; row = rows.next()) {
                if (ids.size() == cap) {
                    graph.guard().release(BYTES_PER_ID * cap);
                    return Optional.empty();
                }
                add(ids, ((IntegralValue) row[0]).longValue());
            }
        }
        return Optional.of(ids.toArray());
    }
}
