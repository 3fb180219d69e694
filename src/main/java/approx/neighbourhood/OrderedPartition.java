package approx.neighbourhood;

import java.util.function.IntPredicate;

/**
 * Vertices in a row, cut into cells. A cell is named by the position where it starts. Only the order of the cells
 * means anything, not that within one.
 */
final class OrderedPartition {
    /** The vertex at each position. */
    final int[] order;

    private final int[] position;
    private final int[] cellOf;
    private final int[] ends;
    private int cells;

    /** Takes over the order. The predicate tells which positions after the first begin a new cell. */
    OrderedPartition(int[] order, IntPredicate startsCell) {
        this.order = order;
        position = new int[order.length];
        cellOf = new int[order.length];
        ends = new int[order.length];
        int cell = 0;
        for (int at = 0; at < order.length; at++) {
            if (at == 0 || startsCell.test(at)) {
                cell = at;
                cells++;
            }
            position[order[at]] = at;
            cellOf[order[at]] = cell;
            ends[cell] = at + 1;
        }
    }

    OrderedPartition(OrderedPartition original) {
        order = original.order.clone();
        position = original.position.clone();
        cellOf = original.cellOf.clone();
        ends = original.ends.clone();
        cells = original.cells;
    }

    boolean isDiscrete() {
        return cells == order.length;
    }

    int position(int vertex) {
        return position[vertex];
    }

    int cellOf(int vertex) {
        return cellOf[vertex];
    }

    int end(int cell) {
        return ends[cell];
    }

    int size(int cell) {
        return ends[cell] - cell;
    }

    /** The first of the largest cells. */
    int largestCell() {
        int largest = 0;
        for (int cell = 0; cell < order.length; cell = ends[cell]) {
            if (size(cell) > size(largest)) {
                largest = cell;
            }
        }
        return largest;
    }

    /** Swaps a vertex to another position of its cell. */
    void move(int vertex, int to) {
        int displaced = order[to];
        order[position[vertex]] = displaced;
        position[displaced] = position[vertex];
        order[to] = vertex;
        position[vertex] = to;
    }

    /** Makes the part of a cell from a position onwards a cell of its own. Costs the size of that part. */
    void cut(int cell, int at) {
        ends[at] = ends[cell];
        ends[cell] = at;
        for (int i = at; i < ends[at]; i++) {
            cellOf[order[i]] = at;
        }
        cells++;
    }
}
