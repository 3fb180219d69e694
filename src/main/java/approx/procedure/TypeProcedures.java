package approx.procedure;

import approx.call.AllowedValues;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Operation;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.types.TypeCache;
import approx.types.TypeFrequencies;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.UserFunction;

/** {@code approx.types}, {@code approx.typeOf} and {@code approx.sphere}. */
public class TypeProcedures extends InDatabase {
    private static final String RADIUS = "How many relationships a neighbourhood reaches from its centres: 0 to 32.";
    private static final String NODES = "The centres, in order. A node may come more than once.";
    private static final String VIEW_KEYS = "labels, relationshipTypes, directed, " + Arguments.COMMON_KEYS;

    private static final TypeCache TYPES = new TypeCache();
    private static final Config DEFAULTS = Arguments.config(Operation.TYPE_OF, Map.of());

    /** One type and how common it is. */
    public record Row(
            @Description("The type, as approx.sphere and sph take it.")
            String type,

            @Description("The estimated share of the nodes, or tuples of nodes, that have it.")
            double frequency,

            @Description("A lower bound on the share. The bounds of all rows hold together.")
            double lower,

            @Description("An upper bound on the share; equal to lower if every tuple was read.")
            double upper,

            @Description("Centres that have the type.") List<Node> example) {}

    @Procedure(name = "approx.types", mode = Mode.READ)
    @NotThreadSafe
    @Description("Estimates from a sample how common each type of neighbourhood is, most frequent first.")
    public Stream<Row> types(
            @Name(value = "radius", description = RADIUS) @Nullable Long radius,
            @Name(value = "config", defaultValue = "{}", description = "lambda, centres, " + VIEW_KEYS) @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.TYPES, config);
            return open(checked).stream(invocation -> TypeFrequencies.estimate(
                            checked.bound(invocation.graph()),
                            radius(radius),
                            checked.get(ConfigKey.CENTRES).intValue(),
                            checked.view(),
                            checked.typesLambda(),
                            checked.get(ConfigKey.CONFIDENCE),
                            checked.seed())
                    .stream()
                    .map(row -> new Row(row.type(), row.frequency(), row.lower(), row.upper(), nodes(row.example()))));
        });
    }

    @UserFunction("approx.typeOf")
    @NotThreadSafe
    @Description("The type of the neighbourhood of some nodes: a string that is equal, on any database, just for"
            + " neighbourhoods of the same shape.")
    public String typeOf(
            @Name(value = "nodes", description = NODES) @Nullable List<Node> nodes,
            @Name(value = "radius", description = RADIUS) @Nullable Long radius,
            @Name(value = "config", defaultValue = "{}", description = VIEW_KEYS) @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.TYPE_OF, config);
            return open(checked).compute(invocation -> {
                Graph graph = checked.bound(invocation.graph());
                return NeighbourhoodType.of(graph, ids(graph, nodes), radius(radius), checked.view())
                        .toString();
            });
        });
    }

    @UserFunction("approx.sphere")
    @NotThreadSafe
    @Description("Whether the neighbourhood of some nodes has a type.")
    public boolean sphere(
            @Name(value = "type", description = "A string from approx.typeOf or approx.types.") @Nullable String type,
            @Name(value = "nodes", description = NODES) @Nullable List<Node> nodes) {
        return Invocation.explained(() -> open(DEFAULTS).compute(invocation -> {
            Graph graph = invocation.graph();
            String text = type == null ? AllowedValues.TEXT.read("The argument type", null) : type;
            NeighbourhoodType wanted = TYPES.parse(text, graph.guard());
            long[] centres = ids(graph, nodes);
            if (centres.length != wanted.centres()) {
                throw new ApproxException("The list in nodes must have one node for each centre of the type, here "
                        + wanted.centres() + ", but has " + centres.length + ".");
            }
            try (NeighbourhoodType.Recogniser recogniser = wanted.recogniser(graph)) {
                return recogniser.matches(centres);
            }
        }));
    }

    private static int radius(@Nullable Long radius) {
        return AllowedValues.integer(0, NeighbourhoodType.MAX_RADIUS)
                .read("The argument radius", Arguments.value(radius))
                .intValue();
    }

    private static long[] ids(Graph graph, @Nullable List<?> nodes) {
        if (nodes == null) {
            throw new ApproxException("The argument nodes must be a list of nodes, such as [n], but is null.");
        }
        return nodes.stream().mapToLong(element -> id(graph, element)).toArray();
    }

    private static long id(Graph graph, @Nullable Object element) {
        if (!(element instanceof Node node)) {
            throw new ApproxException("The list in nodes must hold only nodes, but has "
                    + (element == null ? "a null" : "another value") + ". Filter it out before the call.");
        }
        return graph.idOf(EntityKind.NODE, node.getElementId())
                .orElseThrow(() -> new ApproxException(
                        "A node in nodes belongs to another database. Match it in this one first."));
    }
}
