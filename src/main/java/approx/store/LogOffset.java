package approx.store;

import java.util.OptionalLong;

/** Where the last applied transaction ends in the transaction log. */
public record LogOffset(long file, long bytes) {
    /** For a call that also sees writes of its own, or a server that does not tell. */
    public static final LogOffset UNKNOWN = new LogOffset(-1, 0);

    public boolean isKnown() {
        return file >= 0;
    }

    /** How much the log has grown, if that can be told. */
    public OptionalLong bytesSince(LogOffset earlier) {
        return isKnown() && file == earlier.file && bytes >= earlier.bytes
                ? OptionalLong.of(bytes - earlier.bytes)
                : OptionalLong.empty();
    }
}
