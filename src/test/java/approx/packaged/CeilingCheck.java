package approx.packaged;

import approx.oracle.DegreeCeilings;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.store.KernelGraph;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.UserFunction;

/** A second plugin, which compares the store's degree ceilings with Neo4j's degrees. */
public class CeilingCheck {
    @Context
    public GraphDatabaseAPI database;

    @Context
    public KernelTransaction kernel;

    @Context
    public Transaction transaction;

    @UserFunction("test.ceilingsThatAreDegrees")
    public long equalToDegrees() {
        long equal = 0;
        try (Graph graph = new KernelGraph(database, kernel);
                DegreeCeilings ceilings = graph.degreeCeilings()) {
            for (Node node : transaction.getAllNodes().stream().toList()) {
                long id = graph.idOf(EntityKind.NODE, node.getElementId()).orElseThrow();
                equal += ceilings.of(id) == node.getDegree() ? 1 : 0;
            }
        }
        return equal;
    }
}
