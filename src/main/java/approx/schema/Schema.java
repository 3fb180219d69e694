package approx.schema;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.execute.Workers;
import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import approx.sampling.Interval;
import approx.sampling.Mix;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code approx.schema}: reads random members of each label and type, until all their shares are known well enough. */
public final class Schema {
    private final Graph graph;
    private final Config config;

    public record Entry(
            EntityKind kind,
            String name,
            long count,
            List<Property> properties,
            List<Connection> connects,
            double missedBelow) {}

    /** @param types as Cypher's {@code valueType} names them, without NOT NULL */
    public record Property(String key, List<String> types, Interval share) {}

    /** A label is null for an end that has none. */
    public record Connection(
            @Nullable String from, @Nullable String to, Interval share) {}

    private record Subject(EntityKind kind, String name, ShareBounds bounds) {}

    /** One thread's. It holds no cursor between subjects. */
    private record Reader(Schema schema) implements AutoCloseable {
        @Override
        public void close() {}
    }

    private Schema(Graph graph, Config config) {
        this.graph = graph;
        this.config = config;
    }

    public static List<Entry> of(Graph graph, Config config) {
        return new Schema(config.bound(graph), config).describe();
    }

    private List<Entry> describe() {
        List<String> labels = names(TokenKind.LABEL, ConfigKey.LABELS);
        List<String> types = names(TokenKind.RELATIONSHIP_TYPE, ConfigKey.RELATIONSHIP_TYPES);
        double failure = (1 - config.get(ConfigKey.CONFIDENCE)) / (labels.size() + types.size());
        double keys = graph.tokenNames(TokenKind.PROPERTY_KEY).size();
        double pairs = Math.pow(graph.tokenNames(TokenKind.LABEL).size() + 1.0, 2);
        List<Subject> subjects = new ArrayList<>();
        labels.forEach(label -> subjects.add(
                new Subject(EntityKind.NODE, label, new ShareBounds(failure, keys, config.typesLambda()))));
        types.forEach(type -> subjects.add(new Subject(
                EntityKind.RELATIONSHIP, type, new ShareBounds(failure, keys + pairs, config.typesLambda()))));
        try (Workers<Reader> workers =
                new Workers<>(graph, config.concurrency(graph), fork -> new Reader(new Schema(fork, config)))) {
            return workers
                    .map(subjects.size(), (reader, index) -> reader.schema().describe(subjects.get(index)))
                    .stream()
                    .filter(entry -> entry.count() > 0)
                    .toList();
        }
    }

    private List<String> names(TokenKind kind, ConfigKey<List<String>> key) {
        List<String> known = graph.tokenNames(kind);
        List<String> wanted = config.find(key).orElse(known);
        Set<String> isKnown = Set.copyOf(known);
        for (String name : wanted) {
            if (!isKnown.contains(name)) {
                throw new ApproxException("The config key " + key.name() + " names " + name
                        + ", which the database does not have. Drop it." + Suggestions.didYouMean(name, known));
            }
        }
        return wanted.stream().distinct().sorted().toList();
    }

    private Entry describe(Subject subject) {
        EntityKind kind = subject.kind();
        String name = subject.name();
        ShareBounds bounds = subject.bounds();
        graph.guard().report(() -> "reading " + name);
        int token = graph.token(kind == EntityKind.NODE ? TokenKind.LABEL : TokenKind.RELATIONSHIP_TYPE, name);
        try (Members members = new Members(graph, kind, token);
                MemberTally tally = new MemberTally(graph, kind)) {
            if (config.get(ConfigKey.EXACT) || members.atMost() <= bounds.draws(0)) {
                members.forEach(tally::read);
                return tally.entry(name, tally.members(), bounds.exact());
            }
            Members.Draws draws = members.draws(
                    Mix.of(Mix.of(config.seed(), kind == EntityKind.NODE ? 0 : 1), token), bounds.mostDraws());
            for (int round = 0; bounds.draws(round) < draws.count() && draws.hasMore(); round++) {
                while (tally.members() < bounds.draws(round) && draws.hasMore()) {
                    tally.read(draws.next());
                }
                ShareBounds.Round reached = bounds.round(round, tally.members());
                if (tally.counts().allMatch(reached::isPrecise) && tally.members() >= bounds.draws(round)) {
                    return tally.entry(name, draws.count(), reached);
                }
            }
            tally.clear();
            members.forEach(tally::read);
            return tally.entry(name, tally.members(), bounds.exact());
        }
    }
}
