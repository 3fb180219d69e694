package approx.estimate;

import java.util.Arrays;

/** Some candidates on their way from the draw to a {@link Prober}, with room for what it finds. One thread reuses it. */
public final class CandidateBatch {
    /** Enough to spread the cost of handing a batch to Neo4j. */
    public static final int CAPACITY = 4096;

    private final int leaders;
    private long[] ids = {};
    private long[] bits = {};
    private double[] scales = {};
    private double[] rows = {};
    private double[] exactWork = {};
    private int size;

    public CandidateBatch(int leaders) {
        this.leaders = leaders;
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    /** Adds a candidate, with the inverse of its chance and the random bits for whatever is drawn below it. */
    public void add(long[] candidate, double scale, long randomBits) {
        if (size == bits.length) {
            int capacity = Math.max(16, 2 * size);
            ids = Arrays.copyOf(ids, capacity * leaders);
            bits = Arrays.copyOf(bits, capacity);
            scales = Arrays.copyOf(scales, capacity);
            rows = Arrays.copyOf(rows, capacity);
            exactWork = Arrays.copyOf(exactWork, capacity);
        }
        System.arraycopy(candidate, 0, ids, size * leaders, leaders);
        scales[size] = scale;
        bits[size++] = randomBits;
    }

    public long id(int candidate, int leader) {
        return ids[candidate * leaders + leader];
    }

    public long bits(int candidate) {
        return bits[candidate];
    }

    /** The inverse of the candidate's chance. */
    public double scale(int candidate) {
        return scales[candidate];
    }

    /** Records an unbiased estimate of a candidate's rows, and a guess at the work of counting them exactly. */
    public void setRows(int candidate, double estimate, double work) {
        rows[candidate] = estimate;
        exactWork[candidate] = work;
    }

    /** What the candidate says of the rows of all candidates. */
    public double scaledRows(int candidate) {
        return scales[candidate] * rows[candidate];
    }

    /** What it says of the work of a sweep. */
    public double scaledWork(int candidate) {
        return scales[candidate] * exactWork[candidate];
    }
}
