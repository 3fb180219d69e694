package approx.syntax.cypher;

import approx.syntax.text.QueryLimits;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The patterns of a MATCH clause as records, checked for what does not depend on the variables in scope. */
final class Patterns {
    /** What the parentheses of a node, or the brackets of a relationship, hold. */
    record Element(
            SyntaxNode syntax,
            Optional<SyntaxNode> variable,
            Optional<SyntaxNode> labels,
            Optional<SyntaxNode> properties,
            Optional<SyntaxNode> where) {}

    /** A piece of a path. Nodes that follow one another are the same node. */
    sealed interface Piece {}

    record Node(Element element) implements Piece {}

    record Relationship(Element element, boolean leftwards, boolean directed) implements Piece {}

    /**
     * Pieces that stand from {@code min} to {@code max} times in a row. Their variables are lists outside them. If
     * {@code min} is the larger, there is no match.
     */
    record Repeat(SyntaxNode syntax, List<Piece> pieces, Optional<SyntaxNode> where, int min, int max)
            implements Piece {}

    /** A condition in the parentheses around a part of a path. */
    record Filter(SyntaxNode where) implements Piece {}

    record Path(SyntaxNode syntax, Optional<SyntaxNode> variable, List<Piece> pieces) {}

    record Match(SyntaxNode syntax, List<Path> paths, Optional<SyntaxNode> where) {
        List<Repeat> repeats() {
            return paths.stream()
                    .flatMap(path -> path.pieces().stream())
                    .filter(Repeat.class::isInstance)
                    .map(Repeat.class::cast)
                    .toList();
        }
    }

    private Patterns() {}

    /** Reads from the match mode to the WHERE, in a MATCH clause or in a subquery without one. */
    static Match match(SyntaxNode syntax, SyntaxNode.Parts parts) {
        // DIFFERENT RELATIONSHIPS only spells out the default.
        parts.maybe("matchMode").ifPresent(mode -> mode.parts().take("DIFFERENT"));
        SyntaxNode.Parts patterns = parts.take("patternList").parts();
        List<Path> paths = new ArrayList<>();
        do {
            SyntaxNode pattern = patterns.take("pattern");
            SyntaxNode.Parts path = pattern.parts();
            Optional<SyntaxNode> variable = pathVariable(path);
            paths.add(path(variable, path.take("patternElement")));
            path.end();
        } while (patterns.skip("COMMA"));
        patterns.end();
        Optional<SyntaxNode> where = parts.maybe("whereClause")
                .map(clause -> clause.parts().past("WHERE").last());
        return new Match(syntax, paths, where);
    }

    static Optional<SyntaxNode> pathVariable(SyntaxNode.Parts parts) {
        Optional<SyntaxNode> variable = parts.maybe("variable");
        variable.ifPresent(name -> parts.take("EQ"));
        return variable;
    }

    static Path path(Optional<SyntaxNode> variable, SyntaxNode elements) {
        List<Piece> pieces = pieces(elements);
        if (pieces.stream()
                .allMatch(piece -> piece instanceof Filter || (piece instanceof Repeat repeat && repeat.min() == 0))) {
            throw elements.error("This pattern could match no node at all. Put a node pattern before or behind it.");
        }
        return new Path(elements, variable, pieces);
    }

    /** Each mention of a node or relationship variable. */
    static List<SyntaxNode> variables(List<Piece> pieces) {
        List<SyntaxNode> variables = new ArrayList<>();
        for (Piece piece : pieces) {
            if (piece instanceof Node node) {
                node.element().variable().ifPresent(variables::add);
            } else if (piece instanceof Relationship relationship) {
                relationship.element().variable().ifPresent(variables::add);
            } else if (piece instanceof Repeat repeat) {
                variables.addAll(variables(repeat.pieces()));
            }
        }
        return variables;
    }

    private static List<Piece> pieces(SyntaxNode elements) {
        List<Piece> pieces = new ArrayList<>();
        SyntaxNode.Parts parts = elements.parts();
        while (parts.hasNext()) {
            SyntaxNode part = parts.next();
            List<Piece> next = switch (part.kind()) {
                case "nodePattern" -> List.of(node(part));
                case "relationshipPattern" -> List.of(relationship(part, parts.maybe("quantifier")));
                case "parenthesizedPath" -> parenthesized(part);
                default -> throw Refusals.of(part);
            };
            Piece previous = pieces.isEmpty() ? next.get(0) : pieces.get(pieces.size() - 1);
            if (!pieces.isEmpty()
                    && next.get(0) instanceof Node
                    && (previous instanceof Node || previous instanceof Filter)) {
                throw part.error("Two node patterns follow each other. Put a relationship or a comma between them.");
            }
            pieces.addAll(next);
        }
        return pieces;
    }

    private static Node node(SyntaxNode syntax) {
        SyntaxNode.Parts parts = syntax.parts().past("LPAREN");
        Node node = new Node(element(syntax, parts.maybe("variable"), parts.maybe("labelExpression"), parts));
        parts.end("RPAREN");
        return node;
    }

    private static Element element(
            SyntaxNode syntax, Optional<SyntaxNode> variable, Optional<SyntaxNode> labels, SyntaxNode.Parts rest) {
        Optional<SyntaxNode> properties =
                rest.maybe("properties").map(given -> given.parts().last());
        if (properties.isPresent() && !properties.get().is("map")) {
            throw properties.get().error("A parameter cannot stand for a property map. Write {key: $map.key}.");
        }
        return new Element(syntax, variable, labels, properties, rest.after("WHERE"));
    }

    private static Piece relationship(SyntaxNode syntax, Optional<SyntaxNode> quantifier) {
        SyntaxNode.Parts parts = syntax.parts();
        boolean left = parts.skip("leftArrow");
        boolean bracketed = parts.past("arrowLine").skip("LBRACKET");
        Optional<SyntaxNode> variable = parts.maybe("variable");
        Optional<SyntaxNode> types = parts.maybe("labelExpression");
        Optional<SyntaxNode> length = parts.maybe("pathLength");
        Element element = element(syntax, variable, types, parts);
        if (bracketed) {
            parts.take("RBRACKET");
        }
        boolean right = parts.past("arrowLine").skip("rightArrow");
        parts.end();

        Relationship relationship = new Relationship(element, left && !right, left != right);
        if (length.isEmpty()) {
            return quantifier
                    .<Piece>map(times -> quantified(times, List.of(relationship), Optional.empty()))
                    .orElse(relationship);
        }
        if (quantifier.isPresent() || element.where().isPresent()) {
            throw length.get()
                    .error("A length with * takes neither WHERE nor a quantifier. Write -[r WHERE ...]->{1,3}.");
        }
        return repeat(
                length.get(), length.get().parts().past("TIMES"), "DOTDOT", 1, List.of(relationship), Optional.empty());
    }

    private static List<Piece> parenthesized(SyntaxNode syntax) {
        SyntaxNode.Parts parts = syntax.parts().past("LPAREN");
        SyntaxNode.Parts pattern = parts.take("pattern").parts();
        if (pattern.at("variable")) {
            throw pattern.next().error("A part of a path cannot be named. Name the whole path: p = (a)-->(b).");
        }
        List<Piece> pieces = pieces(pattern.take("patternElement"));
        pattern.end();
        Optional<SyntaxNode> where = parts.after("WHERE");
        Optional<SyntaxNode> quantifier = parts.past("RPAREN").maybe("quantifier");
        parts.end();
        if (quantifier.isEmpty()) {
            where.ifPresent(condition -> pieces.add(new Filter(condition)));
            return pieces;
        }
        if (pieces.stream().anyMatch(Repeat.class::isInstance)) {
            throw syntax.error("A quantified pattern cannot hold another variable length. Write the inner one out.");
        }
        if (pieces.stream().noneMatch(Relationship.class::isInstance)) {
            throw syntax.error("A quantified pattern needs a relationship. Add one, or remove the quantifier.");
        }
        return List.of(quantified(quantifier.get(), pieces, where));
    }

    private static Repeat quantified(SyntaxNode quantifier, List<Piece> pieces, Optional<SyntaxNode> where) {
        SyntaxNode.Parts parts = quantifier.parts();
        if (!parts.skip("LCURLY")) {
            throw unbounded(quantifier);
        }
        Repeat repeat = repeat(quantifier, parts, "COMMA", 0, pieces, where);
        if (repeat.max() == 0 || repeat.min() > repeat.max()) {
            throw quantifier.error("The upper bound must be at least 1, and at least the lower bound. Raise it.");
        }
        return repeat;
    }

    private static Repeat repeat(
            SyntaxNode bounds,
            SyntaxNode.Parts parts,
            String separator,
            int defaultMin,
            List<Piece> pieces,
            Optional<SyntaxNode> where) {
        Optional<Long> lower = bound(parts);
        long max = (parts.skip(separator) ? bound(parts) : lower).orElseThrow(() -> unbounded(bounds));
        parts.skip("RCURLY");
        parts.end();
        long min = lower.orElse((long) defaultMin);
        long relationships =
                pieces.stream().filter(Relationship.class::isInstance).count();
        if (Math.max(min, max) > QueryLimits.PATH_LENGTH / relationships) {
            throw bounds.error("A variable length may reach " + QueryLimits.PATH_LENGTH
                    + " relationships, which is the limit. Lower the bound.");
        }
        return new Repeat(bounds, pieces, where, (int) min, (int) max);
    }

    private static Optional<Long> bound(SyntaxNode.Parts parts) {
        return parts.maybe("UNSIGNED_DECIMAL_INTEGER").map(digits -> Literals.integer(digits, false));
    }

    private static RuntimeException unbounded(SyntaxNode bounds) {
        return bounds.error("An unbounded length is not first-order." + Refusals.USE_RUN);
    }
}
