package approx.enumerate;

import approx.candidate.Partition;
import approx.oracle.ApproxException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A place in a stream, with all that is needed to go on from there, so that the server keeps nothing.
 *
 * <p>As text it is {@code ac1:} and, in URL-safe Base64, the fields in the order in which they are declared here, then
 * their CRC-32. Numbers have seven bits a byte, low bits first, and a list starts with its length. The 1 is the version.
 * It also covers what a position means: the permutation, the cells of an axis, the split into parts, the stable plan.
 *
 * @param settled the clauses that a violator has settled since the first page began
 * @param position that of the row's candidate, or {@link #END}
 * @param row the ids of the row, in the plan's order
 */
@SuppressWarnings("ArrayRecordComponent")
record StreamCursor(StreamIdentity stream, BitSet settled, long position, long[] row) {
    /** The position behind the last row of a complete stream. */
    static final long END = Long.MAX_VALUE;

    private static final int VERSION = 1;
    private static final Pattern PREFIX = Pattern.compile("ac([1-9][0-9]{0,8}):");
    private static final List<Candidates> KINDS = List.of(Candidates.values());
    private static final int LONGEST = 1 << 20;
    private static final int MOST_CELLS = 1 << 20;

    /**
     * What all cursors of one stream share.
     *
     * @param database a digest of the database's id
     * @param query a digest of the text, the parameters and the hubs that are skipped
     * @param spaces for each part, its axes
     */
    record StreamIdentity(
            long database,
            long query,
            long seed,
            boolean shuffled,
            Partition partition,
            BitSet rejected,
            List<List<PinnedAxis>> spaces) {}

    /** Where a component's candidates come from. A cursor stores the position in this list. */
    enum Candidates {
        ALL_IDS,
        LIST,
        /** It has none: it is looked up from another component. */
        JOINED
    }

    /** @param variable the leader's place in its component */
    record PinnedAxis(int variable, long idBound, Candidates candidates, long cells) {
        static final PinnedAxis JOINED = new PinnedAxis(0, 0, Candidates.JOINED, 0);
    }

    static long digest(String text) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)))
                    .getLong();
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every JDK has SHA-256", impossible);
        }
    }

    static ApproxException ofAnotherQuery() {
        return new ApproxException("The cursor in after belongs to another query. Use it with the same query text,"
                + " params and skipped hubs as the page that gave it, or drop after to start again.");
    }

    private static ApproxException damaged() {
        return new ApproxException("The cursor in after is damaged: it was cut short or changed. Pass the cursor"
                + " column of a row as it is, or drop after to start again.");
    }

    @Override
    public String toString() {
        ByteArrayOutputStream out = new ByteArrayOutputStream(64);
        write(out, stream.database, stream.query, stream.seed, stream.shuffled ? 1 : 0);
        write(out, stream.partition.index(), stream.partition.count());
        writeList(out, stream.rejected.toLongArray());
        write(out, stream.spaces.size());
        for (List<PinnedAxis> axes : stream.spaces) {
            write(out, axes.size());
            axes.forEach(axis -> write(out, axis.variable, axis.idBound, KINDS.indexOf(axis.candidates), axis.cells));
        }
        writeList(out, settled.toLongArray());
        write(out, position);
        writeList(out, row);
        return seal(out.toByteArray());
    }

    /** The text of a cursor with these bytes for its fields. */
    public static String seal(byte[] fields) {
        ByteBuffer sealed =
                ByteBuffer.allocate(fields.length + Integer.BYTES).put(fields).putInt(checksum(fields));
        return "ac" + VERSION + ":" + Base64.getUrlEncoder().withoutPadding().encodeToString(sealed.array());
    }

    private static int checksum(byte[] fields) {
        CRC32 checksum = new CRC32();
        checksum.update(fields);
        return (int) checksum.getValue();
    }

    private static void writeList(ByteArrayOutputStream out, long[] numbers) {
        write(out, numbers.length);
        write(out, numbers);
    }

    private static void write(ByteArrayOutputStream out, long... numbers) {
        for (long number : numbers) {
            long rest = number;
            for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
                out.write((int) (rest & 0x7F) | 0x80);
            }
            out.write((int) rest);
        }
    }

    public static StreamCursor parse(String pasted) {
        String text = pasted.strip();
        Matcher prefix = PREFIX.matcher(text);
        if (!prefix.lookingAt()) {
            throw new ApproxException("The value of after is not a cursor: one starts with 'ac" + VERSION
                    + ":'. Pass the cursor column of a row of approx.enumerate.");
        }
        if (Integer.parseInt(prefix.group(1)) > VERSION) {
            throw new ApproxException("The cursor in after has format version " + prefix.group(1)
                    + ", which is newer than this release reads (" + VERSION + "). Upgrade the plugin.");
        }
        try {
            byte[] sealed = text.length() > LONGEST
                    ? new byte[0]
                    : Base64.getUrlDecoder().decode(text.substring(prefix.end()));
            byte[] fields = Arrays.copyOf(sealed, Math.max(0, sealed.length - Integer.BYTES));
            ByteBuffer in = ByteBuffer.wrap(fields);
            StreamCursor cursor = seal(fields).equals(text) ? read(in) : null;
            if (cursor == null || in.hasRemaining()) {
                throw damaged();
            }
            return cursor;
        } catch (IllegalArgumentException | BufferUnderflowException malformed) {
            throw damaged();
        }
    }

    private static StreamCursor read(ByteBuffer in) {
        long database = readNumber(in);
        long query = readNumber(in);
        long seed = readNumber(in);
        boolean shuffled = readUpTo(in, 1) == 1;
        Partition partition = new Partition(readUpTo(in, Integer.MAX_VALUE), readUpTo(in, Integer.MAX_VALUE));
        if (partition.index() >= partition.count()) {
            throw damaged();
        }
        BitSet rejected = BitSet.valueOf(readList(in));
        List<List<PinnedAxis>> spaces = new ArrayList<>();
        for (long spacesLeft = readUpTo(in, in.remaining()); spacesLeft > 0; spacesLeft--) {
            List<PinnedAxis> axes = new ArrayList<>();
            for (long axesLeft = readUpTo(in, in.remaining()); axesLeft > 0; axesLeft--) {
                axes.add(new PinnedAxis(
                        (int) readUpTo(in, Integer.MAX_VALUE),
                        readUpTo(in, Long.MAX_VALUE),
                        KINDS.get((int) readUpTo(in, KINDS.size() - 1)),
                        readUpTo(in, MOST_CELLS)));
            }
            spaces.add(axes);
        }
        StreamIdentity stream = new StreamIdentity(database, query, seed, shuffled, partition, rejected, spaces);
        return new StreamCursor(stream, BitSet.valueOf(readList(in)), readUpTo(in, END), readList(in));
    }

    private static long[] readList(ByteBuffer in) {
        long[] numbers = new long[(int) readUpTo(in, in.remaining())];
        Arrays.setAll(numbers, index -> readNumber(in));
        return numbers;
    }

    private static long readUpTo(ByteBuffer in, long most) {
        long number = readNumber(in);
        if (number < 0 || number > most) {
            throw damaged();
        }
        return number;
    }

    private static long readNumber(ByteBuffer in) {
        long number = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = in.get();
            number |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return number;
            }
        }
        throw damaged();
    }
}
