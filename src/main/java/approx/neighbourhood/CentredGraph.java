package approx.neighbourhood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A multigraph with centres, apart from any store. Nodes are numbered from 0, and a label or type is its position
 * among the sorted names that occur. Nobody changes the arrays.
 */
final class CentredGraph {
    private static final int FIELD_BITS = 21;
    private static final int FIELD_MASK = (1 << FIELD_BITS) - 1;

    final boolean directed;
    final List<String> labelNames;
    final List<String> typeNames;
    final int[] centres;

    /** For each node, ascending. */
    final int[][] labels;

    /** Each one {@link #pack}ed, ascending. If not directed, no source is above its target. */
    final long[] relationships;

    /** Takes over the arrays and brings them into order. */
    CentredGraph(
            boolean directed,
            List<String> labelNames,
            List<String> typeNames,
            int[] centres,
            int[][] labels,
            long[] relationships) {
        this.directed = directed;
        this.labelNames = labelNames;
        this.typeNames = typeNames;
        this.centres = centres;
        this.labels = labels;
        this.relationships = relationships;
        for (int i = 0; i < relationships.length; i++) {
            long relationship = relationships[i];
            if (!directed && source(relationship) > target(relationship)) {
                relationships[i] = pack(
                        /* source= */ target(relationship), /* target= */ source(relationship), type(relationship));
            }
        }
        Arrays.sort(relationships);
    }

    /** Three small numbers in one, which sorts by the first, then the second, then the third. */
    static long pack(int source, int target, int type) {
        return ((long) source << (2 * FIELD_BITS)) | ((long) target << FIELD_BITS) | type;
    }

    static int source(long packed) {
        return (int) (packed >>> (2 * FIELD_BITS));
    }

    static int target(long packed) {
        return (int) (packed >>> FIELD_BITS) & FIELD_MASK;
    }

    static int type(long packed) {
        return (int) packed & FIELD_MASK;
    }

    int size() {
        return labels.length;
    }

    /** A self-loop counts once. */
    int degree(int node) {
        return (int) Arrays.stream(relationships)
                .filter(relationship -> source(relationship) == node || target(relationship) == node)
                .count();
    }

    /** The nodes of each connected component, ascending; the components in the order of their first centres. */
    List<int[]> components() {
        DisjointSets sets = new DisjointSets(size());
        for (long relationship : relationships) {
            sets.join(source(relationship), target(relationship));
        }
        int[][] members = sets.members();
        List<int[]> components = new ArrayList<>();
        for (int centre : centres) {
            int[] component = members[sets.least(centre)];
            if (!components.contains(component)) {
                components.add(component);
            }
        }
        return components;
    }

    /** The shape on some whole components, whose node i is {@code nodes[i]} here. Unused names are dropped. */
    CentredGraph select(int[] nodes) {
        int[] renumbered = new int[size()];
        Arrays.fill(renumbered, -1);
        Renaming keptLabels = new Renaming(labelNames);
        for (int i = 0; i < nodes.length; i++) {
            renumbered[nodes[i]] = i;
            for (int label : labels[nodes[i]]) {
                keptLabels.keep(label);
            }
        }
        Renaming keptTypes = new Renaming(typeNames);
        long[] kept = new long[relationships.length];
        int count = 0;
        for (long relationship : relationships) {
            if (renumbered[source(relationship)] >= 0) {
                keptTypes.keep(type(relationship));
                kept[count++] = relationship;
            }
        }
        List<String> newLabelNames = keptLabels.finish();
        List<String> newTypeNames = keptTypes.finish();
        int[][] newLabels = new int[nodes.length][];
        Arrays.setAll(newLabels, i -> keptLabels.apply(labels[nodes[i]]));
        long[] newRelationships = new long[count];
        Arrays.setAll(
                newRelationships,
                i -> pack(renumbered[source(kept[i])], renumbered[target(kept[i])], keptTypes.apply(type(kept[i]))));
        int[] newCentres = Arrays.stream(centres)
                .map(centre -> renumbered[centre])
                .filter(centre -> centre >= 0)
                .toArray();
        return new CentredGraph(directed, newLabelNames, newTypeNames, newCentres, newLabels, newRelationships);
    }

    /** Numbers the names that are kept, in their old order. */
    private static final class Renaming {
        private final List<String> names;
        private final int[] numbers;

        Renaming(List<String> names) {
            this.names = names;
            this.numbers = new int[names.size()];
        }

        void keep(int name) {
            numbers[name] = 1;
        }

        List<String> finish() {
            List<String> kept = new ArrayList<>();
            for (int name = 0; name < numbers.length; name++) {
                if (numbers[name] != 0) {
                    numbers[name] = kept.size();
                    kept.add(names.get(name));
                }
            }
            return kept.size() == names.size() ? names : kept;
        }

        int apply(int name) {
            return numbers[name];
        }

        int[] apply(int[] old) {
            int[] renamed = new int[old.length];
            Arrays.setAll(renamed, i -> numbers[old[i]]);
            return renamed;
        }
    }

    /** Whether the two are the same node for node, which for canonical shapes is isomorphism. */
    boolean sameAs(CentredGraph other) {
        return Arrays.equals(relationships, other.relationships)
                && Arrays.equals(centres, other.centres)
                && Arrays.deepEquals(labels, other.labels)
                && labelNames.equals(other.labelNames)
                && typeNames.equals(other.typeNames);
    }
}
