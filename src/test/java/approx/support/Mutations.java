package approx.support;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** A quick, seeded stand-in for Jazzer: runs a fuzz target on valid inputs with a few bytes changed. */
public final class Mutations {
    private Mutations() {}

    public static void run(Consumer<byte[]> target, List<byte[]> valid, int runs) {
        Random random = new Random(1);
        for (int run = 0; run < runs; run++) {
            byte[] input = RandomMemoryGraphs.pick(random, valid);
            for (int edits = random.nextInt(4); edits > 0; edits--) {
                input = edited(input, RandomMemoryGraphs.pick(random, valid), random);
            }
            byte[] mutated = input;
            assertThatCode(() -> target.accept(mutated))
                    .as(() -> "input " + HexFormat.of().formatHex(mutated))
                    .doesNotThrowAnyException();
        }
    }

    /** Replaces up to two bytes by a random one, by a piece of the donor, or by nothing. */
    private static byte[] edited(byte[] input, byte[] donor, Random random) {
        int from = random.nextInt(input.length + 1);
        int to = Math.min(input.length, from + random.nextInt(3));
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        edited.write(input, 0, from);
        if (random.nextBoolean()) {
            edited.write(random.nextInt(random.nextBoolean() ? 8 : 256));
        } else {
            int start = random.nextInt(donor.length);
            edited.write(donor, start, random.nextInt(Math.min(8, donor.length - start + 1)));
        }
        edited.write(input, to, input.length - to);
        return edited.toByteArray();
    }
}
