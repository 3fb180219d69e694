package approx.tester.stars;

import approx.tester.stars.Star.End;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The ends of the frequent stars, and their opposites. They are the columns of a {@link Balance}; all others are rare. */
public final class CommonEnds {
    private final List<End> columns = new ArrayList<>();
    private final Map<End, Balance> balances = new HashMap<>();

    CommonEnds(Collection<Star> frequent) {
        frequent.stream().flatMap(star -> star.ends().stream()).forEach(end -> {
            if (!columns.contains(end) && !columns.contains(end.opposite())) {
                columns.add(end);
            }
        });
        for (int column = 0; column < columns.size(); column++) {
            balances.put(columns.get(column).opposite(), unit(column, -1));
            balances.put(columns.get(column), unit(column, 1));
        }
    }

    private Balance unit(int column, long entry) {
        long[] entries = new long[columns.size() + 1];
        entries[column] = entry;
        return new Balance(entries);
    }

    /** One end of each type of relationship. */
    List<End> types() {
        return columns;
    }

    /** The ends that are their own opposites, as those of a relationship whose direction does not matter. */
    List<End> symmetric() {
        return columns.stream().filter(end -> end.equals(end.opposite())).toList();
    }

    /** The balance with the entries of symmetric ends taken modulo a number: 2 leaves their parity, 1 nothing. */
    Balance withSymmetricModulo(Balance balance, int modulus) {
        Balance rest = balance;
        for (End end : symmetric()) {
            long entry = balance.get(columns.indexOf(end));
            rest = rest.plus(Math.floorMod(entry, modulus) - entry, of(end));
        }
        return rest;
    }

    public boolean contains(End end) {
        return balances.containsKey(end);
    }

    public Balance ofNodes(long nodes) {
        return unit(columns.size(), nodes);
    }

    /** Nothing for a rare end. */
    Balance of(End end) {
        Balance balance = balances.get(end);
        return balance == null ? ofNodes(0) : balance;
    }

    public Balance of(Star star) {
        Balance balance = ofNodes(1);
        for (End end : star.ends()) {
            balance = balance.plus(1, of(end));
        }
        return balance;
    }
}
