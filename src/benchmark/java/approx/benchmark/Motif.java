package approx.benchmark;

import approx.benchmark.peer.MotifCounts;

/** An undirected pattern of FRIEND relationships. The SQL and Kuzu's Cypher are plain joins with the same matches. */
enum Motif {
    TRIANGLES(
            "triangles",
            "(a)-[:FRIEND]-(b)-[:FRIEND]-(c)-[:FRIEND]-(a)",
            "",
            "friend ab JOIN friend bc ON bc.source = ab.target"
                    + " JOIN friend ca ON ca.source = bc.target AND ca.target = ab.source"),
    SQUARES(
            "squares",
            "(a)-[:FRIEND]-(b)-[:FRIEND]-(c)-[:FRIEND]-(d)-[:FRIEND]-(a)",
            " WHERE a.id <> c.id AND b.id <> d.id",
            "friend ab JOIN friend bc ON bc.source = ab.target JOIN friend cd ON cd.source = bc.target"
                    + " JOIN friend da ON da.source = cd.target AND da.target = ab.source"
                    + " WHERE ab.source <> bc.target AND ab.target <> cd.target"),
    CLIQUES(
            "4-cliques",
            "(a)-[:FRIEND]-(b)-[:FRIEND]-(c)-[:FRIEND]-(a), (a)-[:FRIEND]-(d), (b)-[:FRIEND]-(d), (c)-[:FRIEND]-(d)",
            "",
            "friend ab JOIN friend bc ON bc.source = ab.target"
                    + " JOIN friend ca ON ca.source = bc.target AND ca.target = ab.source"
                    + " JOIN friend ad ON ad.source = ab.source"
                    + " JOIN friend bd ON bd.source = ab.target AND bd.target = ad.target"
                    + " JOIN friend cd ON cd.source = bc.target AND cd.target = ad.target");

    final String title;
    private final String pattern;

    /** Kuzu lets a pattern use a relationship twice, which Neo4j does not. */
    private final String noRepeats;

    private final String joins;

    Motif(String title, String pattern, String noRepeats, String joins) {
        this.title = title;
        this.pattern = pattern;
        this.noRepeats = noRepeats;
        this.joins = joins;
    }

    String cypher() {
        return "MATCH " + pattern + " RETURN count(*)";
    }

    String kuzu() {
        return "MATCH " + pattern.replace("]-(", "]->(") + noRepeats + " RETURN count(*)";
    }

    String sql() {
        return "SELECT count(*) FROM " + joins;
    }

    /** Each subgraph is matched once for each of its symmetries. */
    long matches(MotifCounts subgraphs) {
        return switch (this) {
            case TRIANGLES -> 6 * subgraphs.triangles();
            case SQUARES -> 8 * subgraphs.squares();
            case CLIQUES -> 24 * subgraphs.cliques();
        };
    }
}
