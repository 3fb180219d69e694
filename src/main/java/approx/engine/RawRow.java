package approx.engine;

/**
 * A row before its columns are computed.
 *
 * @param position that of its candidate in the stream
 * @param ids one for each of the grid's variables
 */
@SuppressWarnings("ArrayRecordComponent")
record RawRow(Grid grid, long position, long[] ids, boolean certain) {}
