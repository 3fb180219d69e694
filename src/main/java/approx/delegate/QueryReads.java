package approx.delegate;

import approx.oracle.ReadSet;
import approx.oracle.TokenKind;
import approx.syntax.tree.SyntaxNode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The labels, types and keys that a query may read, told from its parse tree. In doubt, it reads them all. */
final class QueryReads {
    private static final Set<String> OPEN_ENDED = Set.of("PERCENT", "EXCLAMATION_MARK", "dynamicAnyAllExpression");

    private QueryReads() {}

    static ReadSet of(SyntaxNode root) {
        ReadSet reads = new ReadSet();
        for (SyntaxNode node : root.descendants()) {
            if (node.is("callClause")
                    || node.is("searchClause")
                    || (node.is("functionInvocation") && readsAnything(node.calledName()))) {
                return ReadSet.everything();
            }
            add(node, reads);
        }
        return reads;
    }

    private static boolean readsAnything(String function) {
        return function.contains(".") && FunctionKinds.readsUnnamed(function);
    }

    private static void add(SyntaxNode node, ReadSet reads) {
        switch (node.kind()) {
            case "relationshipPattern" -> addNames(node.child("labelExpression"), TokenKind.RELATIONSHIP_TYPE, reads);
            case "labelExpression" -> addNames(Optional.of(node), TokenKind.LABEL, reads);
            case "property", "propertyExistsPredicate" -> addKeys(node, reads);
            case "properties" -> node.child("map").ifPresent(map -> addKeys(map, reads));
            case "patternElement" -> {
                if ((node.children().size() == 1
                                && requiredLabels(node.children().get(0)).isEmpty())
                        || node.contains(part -> part.is("quantifier") || part.is("pathLength"))) {
                    reads.addEveryNode();
                }
            }
            case "mapProjectionElement" -> node.child("TIMES").ifPresent(all -> reads.addAll(TokenKind.PROPERTY_KEY));
            case "postFix" -> {
                if (node.children().size() == 3
                        && !node.children().get(1).is("numberLiteral")
                        && node.child("DOTDOT").isEmpty()) {
                    reads.addAll(TokenKind.PROPERTY_KEY);
                }
            }
            case "functionInvocation" -> {
                if (FunctionKinds.readsUnnamed(node.calledName())) {
                    reads.addAll(node.calledName().equals("labels") ? TokenKind.LABEL : TokenKind.PROPERTY_KEY);
                }
            }
            default -> {}
        }
    }

    private static void addKeys(SyntaxNode parent, ReadSet reads) {
        parent.children(SyntaxNode.NAME).forEach(key -> reads.add(TokenKind.PROPERTY_KEY, key.name()));
    }

    private static void addNames(Optional<SyntaxNode> labelExpression, TokenKind kind, ReadSet reads) {
        Optional<Set<String>> names = labelExpression.flatMap(QueryReads::names);
        names.ifPresentOrElse(all -> all.forEach(name -> reads.add(kind, name)), () -> reads.addAll(kind));
    }

    /** The names in a label expression, unless something without them can match. */
    private static Optional<Set<String>> names(SyntaxNode labelExpression) {
        return labelExpression.contains(part -> OPEN_ENDED.contains(part.kind()))
                ? Optional.empty()
                : Optional.of(labelExpression.descendants().stream()
                        .filter(part -> part.is(SyntaxNode.NAME))
                        .map(SyntaxNode::name)
                        .collect(Collectors.toSet()));
    }

    static List<String> namesIn(SyntaxNode root, String patternKind) {
        return root.descendants().stream()
                .filter(node -> node.is(patternKind))
                .flatMap(pattern -> pattern.child("labelExpression").flatMap(QueryReads::names).stream())
                .flatMap(names -> names.stream().sorted())
                .toList();
    }

    /** Labels that every node has which matches a node pattern. */
    static List<String> requiredLabels(SyntaxNode nodePattern) {
        return nodePattern
                .child("labelExpression")
                .filter(labels -> !labels.contains(part -> part.is("BAR")))
                .flatMap(QueryReads::names)
                .map(names -> names.stream().sorted().toList())
                .orElse(List.of());
    }

    /** The types of the relationships that a query follows; none if it may follow any. */
    static Set<String> types(SyntaxNode root) {
        Set<String> types = new HashSet<>();
        for (SyntaxNode node : root.descendants()) {
            if (followsUnnamed(node)) {
                return Set.of();
            }
            if (node.is("relationshipPattern")) {
                Optional<Set<String>> names = node.child("labelExpression").flatMap(QueryReads::names);
                if (names.isEmpty()) {
                    return Set.of();
                }
                types.addAll(names.get());
            }
        }
        return types;
    }

    /** Whether a procedure, or a plugin's function, may follow relationships that no pattern shows. */
    static boolean followsUnnamed(SyntaxNode node) {
        return node.is("callClause") || (node.is("functionInvocation") && readsAnything(node.calledName()));
    }
}
