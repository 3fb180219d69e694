package approx.neighbourhood;

import static approx.neighbourhood.TypeString.damaged;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;

/**
 * The content of a type string. Its bytes are a row of numbers, seven bits to a byte, lowest first:
 *
 * <ol>
 *   <li>the radius; flags (1: directed, 2: the view lists its labels); those labels; the view's relationship types
 *   <li>the labels that occur; the relationship types that occur
 *   <li>the number of nodes; the centres
 *   <li>for each node its labels, then its outgoing relationships, each as (target - previous target) * types + type
 * </ol>
 *
 * A list is its length and its elements; a name is a list of UTF-16 units.
 */
record TypeBody(int radius, View view, CentredGraph shape) {
    private static final int DIRECTED = 1;
    private static final int LISTS_LABELS = 2;
    private static final int DIGIT_BITS = 7;
    private static final int CONTINUES = 1 << DIGIT_BITS;

    byte[] encode() {
        Output out = new Output();
        List<String> visible = view.labels();
        out.number(radius);
        out.number((view.directed() ? DIRECTED : 0) | (visible == null ? 0 : LISTS_LABELS));
        if (visible != null) {
            out.names(visible);
        }
        out.names(view.relationshipTypes());
        out.names(shape.labelNames);
        out.names(shape.typeNames);
        out.number(shape.size());
        out.numbers(shape.centres);
        long[] relationships = shape.relationships;
        int next = 0;
        for (int node = 0; node < shape.size(); node++) {
            out.numbers(shape.labels[node]);
            int end = next;
            while (end < relationships.length && CentredGraph.source(relationships[end]) == node) {
                end++;
            }
            out.number(end - next);
            long previous = 0;
            for (; next < end; next++) {
                int target = CentredGraph.target(relationships[next]);
                out.number((target - previous) * shape.typeNames.size() + CentredGraph.type(relationships[next]));
                previous = target;
            }
        }
        return out.bytes.toByteArray();
    }

    /** Reads a ball that its view could have seen. Whether it is in canonical form is not checked. */
    static TypeBody decode(byte[] bytes) {
        Input in = new Input(bytes);
        int radius = in.atMost(NeighbourhoodType.MAX_RADIUS, "its radius");
        int flags = in.atMost(DIRECTED | LISTS_LABELS, "a flag");
        View view = new View((flags & LISTS_LABELS) == 0 ? null : in.names(), in.names(), (flags & DIRECTED) != 0);
        CentredGraph shape = in.shape(view.directed());
        if (in.remaining() > 0) {
            throw damaged("it goes on after its last node");
        }
        List<String> visible = view.labels();
        if ((visible != null && !includes(visible, shape.labelNames))
                || (!view.relationshipTypes().isEmpty() && !includes(view.relationshipTypes(), shape.typeNames))) {
            throw damaged("it has a label or relationship type that it does not look at");
        }
        if (Arrays.stream(ColouredGraph.of(shape).distancesFrom(shape.centres)).anyMatch(far -> far > radius)) {
            throw damaged("it has a node beyond its radius");
        }
        return new TypeBody(radius, view, shape);
    }

    private static boolean includes(List<String> sorted, List<String> names) {
        return names.stream().allMatch(name -> Collections.binarySearch(sorted, name) >= 0);
    }

    private static final class Output {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        void number(long value) {
            long rest = value;
            for (; rest >= CONTINUES; rest >>>= DIGIT_BITS) {
                bytes.write((int) (rest % CONTINUES) | CONTINUES);
            }
            bytes.write((int) rest);
        }

        void numbers(int[] values) {
            number(values.length);
            for (int value : values) {
                number(value);
            }
        }

        void names(List<String> names) {
            number(names.size());
            for (String name : names) {
                number(name.length());
                for (int i = 0; i < name.length(); i++) {
                    number(name.charAt(i));
                }
            }
        }
    }

    private static final class Input {
        private static final int MAX_BITS = 49;

        private final byte[] bytes;
        private int at;

        Input(byte[] bytes) {
            this.bytes = bytes;
        }

        int remaining() {
            return bytes.length - at;
        }

        long number() {
            long value = 0;
            for (int shift = 0; shift < MAX_BITS; shift += DIGIT_BITS) {
                if (remaining() == 0) {
                    throw damaged("it ends before its last node");
                }
                int digit = bytes[at++];
                value |= (long) (digit & (CONTINUES - 1)) << shift;
                if ((digit & CONTINUES) == 0) {
                    return value;
                }
            }
            throw damaged("a number is out of range");
        }

        int atMost(int largest, String what) {
            long value = number();
            if (value > largest) {
                throw damaged(what + " is out of range");
            }
            return (int) value;
        }

        /** Each element takes a byte or more, so what is allocated for them is bounded by the input. */
        int length(int largest, String what) {
            return atMost(Math.min(largest, remaining()), what);
        }

        List<String> names() {
            List<String> names = new ArrayList<>();
            for (int count = length(Integer.MAX_VALUE, "the number of names"); count > 0; count--) {
                char[] units = new char[length(Integer.MAX_VALUE, "the length of a name")];
                for (int i = 0; i < units.length; i++) {
                    units[i] = (char) atMost(Character.MAX_VALUE, "a character");
                }
                String name = new String(units);
                if (!names.isEmpty() && names.get(names.size() - 1).compareTo(name) >= 0) {
                    throw damaged("its names are not in canonical order");
                }
                names.add(name);
            }
            return names;
        }

        CentredGraph shape(boolean directed) {
            List<String> labelNames = names();
            List<String> typeNames = names();
            int[][] labels = new int[length(NeighbourhoodType.MAX_NODES, "the number of nodes")][];
            int[] centres = new int[length(NeighbourhoodType.MAX_CENTRES, "the number of centres")];
            if (centres.length == 0) {
                throw damaged("it has no centre");
            }
            if (typeNames.size() > NeighbourhoodType.MAX_RELATIONSHIPS) {
                throw damaged("the number of relationship types is out of range");
            }
            Arrays.setAll(centres, i -> atMost(labels.length - 1, "a centre"));
            LongArrayList relationships = new LongArrayList();
            for (int node = 0; node < labels.length; node++) {
                labels[node] = labels(labelNames.size());
                addRelationships(node, labels.length, typeNames.size(), relationships);
            }
            return new CentredGraph(directed, labelNames, typeNames, centres, labels, relationships.toArray());
        }

        private int[] labels(int names) {
            int[] labels = new int[length(names, "the number of labels")];
            for (int i = 0; i < labels.length; i++) {
                labels[i] = atMost(names - 1, "a label");
                if (i > 0 && labels[i - 1] >= labels[i]) {
                    throw damaged("its labels are not in canonical order");
                }
            }
            return labels;
        }

        private void addRelationships(int source, int nodes, int types, LongArrayList relationships) {
            int room = types == 0 ? 0 : NeighbourhoodType.MAX_RELATIONSHIPS - relationships.size();
            long target = 0;
            for (int count = length(room, "the number of relationships"); count > 0; count--) {
                long code = number();
                target += code / types;
                if (target >= nodes) {
                    throw damaged("the end of a relationship is out of range");
                }
                relationships.add(CentredGraph.pack(source, (int) target, (int) (code % types)));
            }
        }
    }
}
