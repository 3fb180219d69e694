package approx.store;

import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.impl.api.security.OverriddenAccessMode;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** What can be told about a call's privileges on both lines of Neo4j. */
final class Rights {
    private Rights() {}

    static boolean hasRoles(GraphDatabaseAPI database) {
        return !database.dbmsInfo().name().equals("COMMUNITY");
    }

    static boolean seesEverything(SecurityContext context) {
        AccessMode mode = context.mode();
        return mode.allowsTraverseAllLabels() && mode.allowsTraverseAllRelTypes();
    }

    /** A worker has the rights of the login. A boosted call may read properties that those hide. */
    static boolean areSame(GraphDatabaseAPI database, SecurityContext call, SecurityContext worker) {
        boolean boosted = hasRoles(database) && call.mode() instanceof OverriddenAccessMode;
        return !boosted && seesEverything(call) == seesEverything(worker);
    }
}
