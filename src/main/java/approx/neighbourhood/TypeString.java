package approx.neighbourhood;

import approx.oracle.ApproxException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * The envelope of a type string: {@code nt1:}, the number of bytes in the body, a colon, then the body and its CRC-32
 * in URL-safe Base64. The 1 is the version. {@link TypeBody} says what the body holds.
 */
final class TypeString {
    private static final int VERSION = 1;
    private static final Pattern PREFIX = Pattern.compile("nt([1-9][0-9]{0,8}):");
    private static final Pattern LENGTH = Pattern.compile("([0-9]{1,9}):");

    private TypeString() {}

    static String seal(byte[] body) {
        ByteArrayOutputStream sealed = new ByteArrayOutputStream(body.length + Integer.BYTES);
        sealed.writeBytes(body);
        sealed.writeBytes(
                ByteBuffer.allocate(Integer.BYTES).putInt(checksum(body)).array());
        return "nt" + VERSION + ":" + body.length + ":"
                + Base64.getUrlEncoder().withoutPadding().encodeToString(sealed.toByteArray());
    }

    /** The body, if the envelope is whole. */
    static byte[] open(String text) {
        Matcher prefix = PREFIX.matcher(text);
        if (!prefix.lookingAt()) {
            throw new ApproxException("This is not a neighbourhood type: one starts with 'nt" + VERSION
                    + ":'. Get one from approx.typeOf or approx.types.");
        }
        if (Integer.parseInt(prefix.group(1)) > VERSION) {
            throw new ApproxException("This neighbourhood type has format version " + prefix.group(1)
                    + ", which is newer than this release reads (" + VERSION
                    + "). Upgrade the plugin, or get the type again from approx.typeOf.");
        }
        Matcher header = LENGTH.matcher(text).region(prefix.end(), text.length());
        if (!header.lookingAt()) {
            throw damaged(header.hitEnd() ? "it is truncated" : "its length is missing");
        }
        int length = Integer.parseInt(header.group(1));
        long surplus = text.length() - header.end() - (4 * ((long) length + Integer.BYTES) + 2) / 3;
        if (surplus != 0) {
            throw damaged((surplus < 0 ? "it is truncated" : "it is too long") + " by " + Math.abs(surplus)
                    + (Math.abs(surplus) == 1 ? " character" : " characters"));
        }
        byte[] sealed = decode(text.substring(header.end()));
        byte[] body = Arrays.copyOf(sealed, length);
        if (sealed.length != length + Integer.BYTES || ByteBuffer.wrap(sealed).getInt(length) != checksum(body)) {
            throw damaged("its checksum does not match");
        }
        return body;
    }

    private static byte[] decode(String base64) {
        try {
            return Base64.getUrlDecoder().decode(base64);
        } catch (IllegalArgumentException notBase64) {
            throw damaged("it has a character that no type has");
        }
    }

    private static int checksum(byte[] body) {
        CRC32 crc = new CRC32();
        crc.update(body);
        return (int) crc.getValue();
    }

    static ApproxException damaged(String cause) {
        return new ApproxException("This neighbourhood type is damaged: " + cause
                + ". Pass the whole string, unchanged, as approx.typeOf or approx.types gave it.");
    }
}
