package approx.enumerate;

/**
 * A row before its columns are computed.
 *
 * @param position that of its candidate in the stream
 * @param ids one for each of the space's variables
 */
@SuppressWarnings("ArrayRecordComponent")
record RawRow(CandidateSpace space, long position, long[] ids, boolean certain) {}
