package approx.value;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import java.util.function.Function;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;

/**
 * Bounds the values that a query computes. The server compares, hashes and prints a value in one recursive go, which
 * no guard can stop, so a value must stay small and shallow enough for that.
 */
public enum ValueLimits implements Operator {
    /** Its argument, if that is within the bounds. It wraps each expression that can grow a value in a loop. */
    BOUNDED;

    /** Elements of a list, those of the lists and maps in it included. */
    public static final int ELEMENTS = 1_000_000;

    public static final int CHARACTERS = 16 * ELEMENTS;
    public static final int DEPTH = 128;

    static final int ELEMENT_BYTES = 32;

    /** Smaller values are not worth a call to the memory tracker. */
    private static final int SMALL_BYTES = 16 * 1024;

    @Override
    public String symbol() {
        return "bounded";
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        reserveList((double) weigh(arguments[0], 0, entities.graph().guard()), entities);
        return arguments[0];
    }

    /** Throws unless a list of this size is within the bounds, and fits in the transaction's memory. */
    static void reserveList(double elements, Entities entities) {
        if (elements > ELEMENTS) {
            throw tooLarge("a list of more than " + ELEMENTS + " elements");
        }
        reserve((long) (elements * ELEMENT_BYTES), entities);
    }

    static void reserveText(double characters, Entities entities) {
        if (characters > CHARACTERS) {
            throw tooLarge("a string of more than " + CHARACTERS + " characters");
        }
        reserve((long) (characters * Character.BYTES), entities);
    }

    /** A value lives for one row at most, so its charge is given back at once. */
    private static void reserve(long bytes, Entities entities) {
        if (bytes > SMALL_BYTES) {
            Guard guard = entities.graph().guard();
            guard.check();
            guard.charge(bytes);
            guard.release(bytes);
        }
    }

    /** The elements in a value, text counted by its length. Stops once they pass the bound. */
    private static long weigh(AnyValue value, int depth, Guard guard) {
        if (value instanceof TextValue text) {
            return text.length() / (CHARACTERS / ELEMENTS);
        }
        if (value instanceof MapValue map) {
            return weighAll(map.keySet(), map::get, depth, guard);
        }
        return value instanceof SequenceValue list ? weighAll(list, element -> element, depth, guard) : 0;
    }

    private static <T> long weighAll(Iterable<T> parts, Function<T, AnyValue> valueOf, int depth, Guard guard) {
        if (depth >= DEPTH) {
            throw tooLarge("lists or maps nested more than " + DEPTH + " deep");
        }
        guard.check();
        long weight = 0;
        for (T part : parts) {
            weight += 1 + weigh(valueOf.apply(part), depth + 1, guard);
            if (weight > ELEMENTS) {
                break;
            }
        }
        return weight;
    }

    private static ApproxException tooLarge(String what) {
        return new ApproxException("The query computes " + what + ", which is the limit. Compute a smaller value; "
                + "for x IN range(a, b), write a <= x <= b.");
    }
}
