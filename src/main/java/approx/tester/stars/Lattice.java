package approx.tester.stars;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The balances that exchanges can bring about: all integer combinations of some generators, each of which can be added
 * and taken away. It keeps a basis in echelon form, and for each basis vector a cheap combination that gives it.
 * Numbers that grow too large throw {@link ArithmeticException}.
 */
final class Lattice {
    private static final int MOST_GENERATORS = 96;
    private static final int LONGEST_EXCHANGE = 200;

    private final int columns;
    private final List<Generator> generators = new ArrayList<>();

    /** By the column of their first entry, which is positive. Behind the columns stand the generators' factors. */
    private final long[] @Nullable [] rows;

    /** Combinations that add up to nothing. */
    private final List<long[]> relations = new ArrayList<>();

    /** @param weight how much it is avoided in combinations */
    record Generator(Balance balance, Exchange adding, Exchange takingAway, double weight) {}

    Lattice(int columns) {
        this.columns = columns;
        this.rows = new long[columns][];
    }

    boolean isFull() {
        return generators.size() == MOST_GENERATORS;
    }

    /** Euclid's algorithm, column by column. */
    void add(Generator generator) {
        long[] rest = new long[columns + MOST_GENERATORS];
        for (int column = 0; column < columns; column++) {
            rest[column] = generator.balance().get(column);
        }
        rest[columns + generators.size()] = 1;
        generators.add(generator);
        for (int column = 0; column < columns; column++) {
            long[] row = rows[column];
            if (row == null && rest[column] != 0) {
                rows[column] = positive(rest, column);
                tidy();
                return;
            }
            while (row != null && rest[column] != 0) {
                subtract(row, row[column] / rest[column], rest);
                long[] smaller = row;
                row = rest;
                rest = smaller;
            }
            rows[column] = row == null ? null : positive(row, column);
        }
        shorten(rest);
        relations.add(rest);
        tidy();
    }

    private static long[] positive(long[] row, int column) {
        return row[column] > 0 ? row : Arrays.stream(row).map(Math::negateExact).toArray();
    }

    private void subtract(long[] from, long times, long[] row) {
        for (int i = 0; i < columns + generators.size() && times != 0; i++) {
            from[i] = Math.subtractExact(from[i], Math.multiplyExact(times, row[i]));
        }
    }

    /** Makes the entries above each first one small, and the combinations light. */
    private void tidy() {
        for (int first = columns - 1; first >= 0; first--) {
            long[] row = rows[first];
            for (int column = first + 1; row != null && column < columns; column++) {
                long[] below = rows[column];
                if (below != null) {
                    subtract(row, nearest(row[column], below[column]), below);
                }
            }
            if (row != null) {
                shorten(row);
            }
        }
    }

    private static long nearest(long dividend, long divisor) {
        return Math.floorDiv(dividend + (divisor - 1) / 2, divisor);
    }

    private void shorten(long[] combination) {
        boolean shorter = true;
        while (shorter) {
            shorter = false;
            for (long[] relation : relations) {
                for (long sign = -1; sign <= 1; sign += 2) {
                    for (long times = sign; gain(combination, times, relation) > 1e-9; times *= 2) {
                        subtract(combination, times, relation);
                        shorter = true;
                    }
                }
            }
        }
    }

    private double gain(long[] combination, long times, long[] relation) {
        double gain = 0;
        for (int i = 0; i < generators.size(); i++) {
            double factor = (double) combination[columns + i];
            if (relation[columns + i] != 0) {
                double changed = factor - (double) times * (double) relation[columns + i];
                gain += generators.get(i).weight() * (Math.abs(factor) - Math.abs(changed));
            }
        }
        return gain;
    }

    /** The same for all balances that differ by a member of the lattice, and nothing for its members. */
    Balance remainder(Balance balance) {
        long[] rest = new long[columns];
        Arrays.setAll(rest, balance::get);
        for (int first = 0; first < columns; first++) {
            long[] row = rows[first];
            if (row != null && rest[first] != 0) {
                long times = nearest(rest[first], row[first]);
                Arrays.setAll(rest, i -> Math.subtractExact(rest[i], Math.multiplyExact(times, row[i])));
            }
        }
        return new Balance(rest);
    }

    boolean contains(Balance balance) {
        return remainder(balance).length() == 0;
    }

    /**
     * By column, the factors of the basis vectors. They are a linear function of the balance, and whole numbers for a
     * member of the lattice. So the cost of a member is at most that of any parts that add up to it.
     */
    double[] coordinates(Balance balance) {
        double[] rest = new double[columns];
        Arrays.setAll(rest, i -> (double) balance.get(i));
        double[] coordinates = new double[columns];
        for (int first = 0; first < columns; first++) {
            long[] row = rows[first];
            if (row != null) {
                double factor = rest[first] / (double) row[first];
                coordinates[first] = factor;
                Arrays.setAll(rest, i -> rest[i] - factor * (double) row[i]);
            }
        }
        return coordinates;
    }

    /** The exchange that adds the basis vector of a column, or takes it away. */
    Exchange exchange(int column, boolean adding) {
        long[] row = rows[column];
        Exchange exchange = Exchange.NONE;
        for (int i = 0; row != null && i < generators.size(); i++) {
            Generator generator = generators.get(i);
            long factor = row[columns + i];
            Exchange one = factor > 0 == adding ? generator.adding() : generator.takingAway();
            for (long copy = 0; copy < Math.abs(factor) && !one.equals(Exchange.NONE); copy++) {
                exchange = bounded(exchange.and(one));
            }
        }
        return exchange;
    }

    /** The exchange that adds a member of the lattice. */
    Exchange exchange(Balance member) {
        double[] coordinates = coordinates(member);
        Exchange exchange = Exchange.NONE;
        for (int column = 0; column < columns; column++) {
            for (long copy = Math.round(Math.abs(coordinates[column])); copy > 0; copy--) {
                exchange = bounded(exchange.and(exchange(column, coordinates[column] > 0)));
            }
        }
        return exchange;
    }

    private static Exchange bounded(Exchange exchange) {
        if (exchange.added().size() + exchange.removed().size() > LONGEST_EXCHANGE) {
            throw new ArithmeticException("The exchange is too long");
        }
        return exchange;
    }
}
