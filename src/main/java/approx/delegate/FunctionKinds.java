package approx.delegate;

import approx.syntax.tree.SyntaxNode;
import approx.value.Functions;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a function's name tells about it. Each answer errs on the side on which a query is not cut. */
final class FunctionKinds {
    /** The server's functions that are known not to aggregate. */
    private static final Set<String> SCALAR = Stream.concat(
                    Functions.byName(ZoneOffset.UTC).keySet().stream(),
                    Stream.of(
                            "coalesce",
                            "id",
                            "elementId",
                            "exists",
                            "timestamp",
                            "rand",
                            "randomUUID",
                            "ceiling",
                            "ln",
                            "path_length",
                            "cosh",
                            "sinh",
                            "tanh",
                            "coth",
                            "format"))
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.toUnmodifiableSet());

    private static final Set<String> AGGREGATES = Set.of("collect", "count", "sum", "avg", "min", "max");
    private static final Set<String> READ_UNNAMED = Set.of("labels", "keys", "properties");
    private static final Set<String> SUBQUERIES = Set.of("existsExpression", "countExpression", "collectExpression");
    private static final Pattern UNREPEATABLE =
            Pattern.compile("rand|.*(random|uuid|shuffle|realtime|currenttimestamp).*|approx\\.(?!sphere|version).*");

    private FunctionKinds() {}

    /** A plugin's function always has a namespace, and an aggregate of the server's never has. */
    static boolean aggregates(SyntaxNode expression, Predicate<String> isPluginAggregate) {
        if (expression.is("countStar")) {
            return true;
        }
        if (expression.is("functionInvocation")) {
            String name = expression.calledName();
            if (!SCALAR.contains(name) && (!name.contains(".") || isPluginAggregate.test(name))) {
                return true;
            }
        }
        return !SUBQUERIES.contains(expression.kind())
                && expression.children().stream().anyMatch(child -> aggregates(child, isPluginAggregate));
    }

    static boolean isKnownAggregate(SyntaxNode node) {
        return node.is("countStar") || (node.is("functionInvocation") && AGGREGATES.contains(node.calledName()));
    }

    /** Whether a call may give another result the next time, so that two batches would not be of one query. */
    static boolean isUnrepeatable(SyntaxNode node) {
        return (node.is("functionInvocation") || node.is("callClause"))
                && UNREPEATABLE.matcher(node.calledName()).matches();
    }

    /** Whether a function may read labels, relationships or properties that the query does not name. */
    static boolean readsUnnamed(String name) {
        return READ_UNNAMED.contains(name) || (name.contains(".") && !SCALAR.contains(name));
    }
}
