package approx.sampling;

import java.math.BigInteger;

/** A {@link Permutation} of a range that does not fit a long. No stream gets past 2^63 positions, so an index does. */
final class WidePermutation {
    private static final int ROUND_PAIRS = 3;
    private static final int WORD_BITS = 62;
    private static final long WORD_MASK = (1L << WORD_BITS) - 1;

    private final BigInteger size;
    private final long seed;
    private final int lowBits;
    private final int highBits;

    WidePermutation(BigInteger size, long seed) {
        this.size = size;
        this.seed = seed;
        int bits = size.subtract(BigInteger.ONE).bitLength();
        lowBits = bits / 2;
        highBits = bits - lowBits;
    }

    BigInteger at(long index) {
        BigInteger value = BigInteger.valueOf(index);
        do {
            BigInteger high = value.shiftRight(lowBits);
            BigInteger low = value.subtract(high.shiftLeft(lowBits));
            for (int round = 0; round < 2 * ROUND_PAIRS; round += 2) {
                high = high.xor(scramble(round, low, highBits));
                low = low.xor(scramble(round + 1, high, lowBits));
            }
            value = high.shiftLeft(lowBits).or(low);
        } while (value.compareTo(size) >= 0);
        return value;
    }

    private BigInteger scramble(int round, BigInteger input, int bits) {
        long state = Mix.of(seed, round);
        for (int shift = 0; shift < highBits; shift += WORD_BITS) {
            state = Mix.of(state, input.shiftRight(shift).longValue() & WORD_MASK);
        }
        BigInteger output = BigInteger.ZERO;
        for (int done = 0; done < bits; done += WORD_BITS) {
            int taken = Math.min(WORD_BITS, bits - done);
            output = output.shiftLeft(taken).or(BigInteger.valueOf(Mix.of(state, done) >>> (Long.SIZE - taken)));
        }
        return output;
    }
}
