package approx.spark;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.exceptions.ServiceUnavailableException;

/** Servers with copies of one store. Parts follow from the store's ids, so two stores would lose and repeat rows. */
record Replicas(List<String> urls, String storeId) implements Serializable {
    /** A server that is down now is checked by the tasks that reach it. */
    static Replicas at(List<String> urls) {
        Set<String> ids = new HashSet<>();
        for (String url : urls) {
            try (Driver driver = connect(url)) {
                ids.add(storeId(readSession(driver)));
            } catch (ServiceUnavailableException e) {
                System.err.println(url + " does not answer: " + e.getMessage());
            }
        }
        if (ids.size() != 1) {
            throw new IllegalArgumentException(
                    ids.isEmpty()
                            ? "None of " + urls + " answers."
                            : "The servers " + urls + " hold different stores. Give each a copy of one store.");
        }
        return new Replicas(List.copyOf(urls), ids.iterator().next());
    }

    /** Runs a statement for the current task. Each of its retries goes to the next server. */
    Result run(String statement, Map<String, Object> parameters) {
        TaskContext task = TaskContext.get();
        String url = urls.get((task.partitionId() + task.attemptNumber()) % urls.size());
        Driver driver = connect(url);
        task.addTaskCompletionListener((TaskCompletionListener) ended -> driver.close());
        Session session = readSession(driver);
        if (!storeId(session).equals(storeId)) {
            throw new IllegalStateException(url + " holds another store than the other servers.");
        }
        return session.run(statement, parameters);
    }

    private static Driver connect(String url) {
        String password = System.getenv("NEO4J_PASSWORD");
        AuthToken login = password == null
                ? AuthTokens.none()
                : AuthTokens.basic(System.getenv().getOrDefault("NEO4J_USERNAME", "neo4j"), password);
        return GraphDatabase.driver(
                url,
                login,
                Config.builder()
                        .withLogging(Logging.none())
                        .withTelemetryDisabled(true)
                        .build());
    }

    private static Session readSession(Driver driver) {
        return driver.session(
                SessionConfig.builder().withDefaultAccessMode(AccessMode.READ).build());
    }

    private static String storeId(Session session) {
        return session.run("CALL db.info() YIELD id").single().get(0).asString();
    }
}
