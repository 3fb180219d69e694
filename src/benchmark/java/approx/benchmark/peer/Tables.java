package approx.benchmark.peer;

/** How the peers hold a graph: as one table of nodes, and one of relationships with a source and a target. */
public enum Tables {
    /** The Persons and KNOWS of the benchmark graph. */
    PEOPLE(
            "person",
            "knows",
            "id INT32, age INT32",
            "SELECT #1::INTEGER AS id, #3::INTEGER AS age FROM read_csv($1) WHERE #2 = 'Person'",
            "SELECT #1::INTEGER AS source, #2::INTEGER AS target FROM read_csv($1) WHERE #3 = 'KNOWS'"),
    /** An undirected graph. Each relationship is held both ways, which both peers join faster. */
    FRIENDS(
            "member",
            "friend",
            "id INT32",
            "SELECT #1::INTEGER AS id FROM read_csv($1)",
            "SELECT #1::INTEGER AS source, #2::INTEGER AS target FROM read_csv($1)"
                    + " UNION ALL SELECT #2::INTEGER, #1::INTEGER FROM read_csv($1)");

    final String nodes;
    final String relationships;
    final String nodeColumns;
    final String selectNodes;
    final String selectRelationships;

    Tables(String nodes, String relationships, String nodeColumns, String selectNodes, String selectRelationships) {
        this.nodes = nodes;
        this.relationships = relationships;
        this.nodeColumns = nodeColumns;
        this.selectNodes = selectNodes;
        this.selectRelationships = selectRelationships;
    }
}
