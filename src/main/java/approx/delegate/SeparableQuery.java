package approx.delegate;

import approx.oracle.Graph;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A query whose rows fall apart by a leader. It may have several to choose from, all of which give the same rows. */
public final class SeparableQuery implements Separability {
    /** About the leaders with rows that a call needs. */
    private static final double WANTED = 4096;

    private final ReadOnlyQuery query;

    /** For each part of a union, in the order of the text. A cursor stores places in these lists. */
    private final List<List<LeaderSite>> sites;

    SeparableQuery(ReadOnlyQuery query, List<List<LeaderSite>> sites) {
        this.query = query;
        this.sites = sites;
    }

    public ReadOnlyQuery query() {
        return query;
    }

    /** Led so that the wanted leaders are found, and evaluated, with the least work. */
    public DelegatedQuery cheapest(Graph graph) {
        LeaderListing listing = new LeaderListing(query, graph);
        double rows = Math.max(1, query.plan().mostRows());
        return ledBy(
                graph,
                listing,
                part -> best(part, Comparator.comparingDouble(site -> {
                    double nodes = Math.max(1, listing.nodes(site, part));
                    // Few leaders have many rows each; among many, few have any.
                    return Math.min(nodes, WANTED / Math.min(1, rows / nodes)) * Math.max(1, rows / nodes);
                })));
    }

    /** The fewest nodes of any leader that an index finds, if there are no more than so many. */
    OptionalLong soughtNodes(Graph graph, long most) {
        LeaderListing listing = new LeaderListing(query, graph, most);
        return sites.size() > 1
                ? OptionalLong.empty()
                : sites.get(0).stream()
                        .flatMap(site -> listing.sought(site, sites.get(0)).stream())
                        .mapToLong(ids -> ids.length)
                        .min();
    }

    /** Led as the text alone decides, so that the callers of all partitions agree. */
    public DelegatedQuery byText(Graph graph) {
        return ledBy(
                graph,
                new LeaderListing(query, graph),
                part -> best(part, Comparator.comparingInt(SeparableQuery::textualRank)));
    }

    private static int textualRank(LeaderSite site) {
        Optional<SyntaxNode> properties = site.nodePattern().child("properties");
        return properties.isPresent() ? 0 : site.labels().isEmpty() ? 2 : 1;
    }

    /** Led as a cursor says, or empty if it names no leaders of this query. */
    public Optional<DelegatedQuery> pinned(Graph graph, List<Integer> choices, boolean listed) {
        if (choices.size() != sites.size()
                || IntStream.range(0, sites.size())
                        .anyMatch(part -> choices.get(part) >= sites.get(part).size())) {
            return Optional.empty();
        }
        List<LeaderSite> chosen = chosen(choices);
        LeaderListing listing = new LeaderListing(query, graph);
        return Optional.of(new DelegatedQuery(
                query, graph, choices, chosen, listed ? Optional.of(listing.all(chosen, sites)) : Optional.empty()));
    }

    /** Led by nodes that the rows show, or empty if they show none: a row then names the leaders that could give it. */
    public Optional<DelegatedQuery> byColumns(Graph graph) {
        List<Integer> choices = sites.stream()
                .map(part ->
                        best(part, Comparator.comparing(site -> site.columns().isEmpty())))
                .toList();
        List<LeaderSite> chosen = chosen(choices);
        return chosen.stream().anyMatch(site -> site.columns().isEmpty())
                ? Optional.empty()
                : Optional.of(new DelegatedQuery(query, graph, choices, chosen, Optional.empty()));
    }

    private DelegatedQuery ledBy(Graph graph, LeaderListing listing, ToIntFunction<List<LeaderSite>> choose) {
        List<Integer> choices = sites.stream().map(choose::applyAsInt).toList();
        List<LeaderSite> chosen = chosen(choices);
        return new DelegatedQuery(query, graph, choices, chosen, listing.ifFew(chosen, sites));
    }

    private List<LeaderSite> chosen(List<Integer> choices) {
        List<LeaderSite> chosen = new ArrayList<>();
        for (int part = 0; part < sites.size(); part++) {
            chosen.add(sites.get(part).get(choices.get(part)));
        }
        return chosen;
    }

    /** The place of the least, and of equals the first. */
    private static int best(List<LeaderSite> part, Comparator<LeaderSite> order) {
        return part.indexOf(part.stream().min(order).orElseThrow());
    }
}
