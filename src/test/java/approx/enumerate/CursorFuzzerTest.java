package approx.enumerate;

import approx.support.Mutations;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CursorFuzzerTest {
    @Test
    void theFuzzTargetSurvivesMutations() {
        Random random = new Random(1);
        // One replaced byte near the end, where the axes, the position and the row are.
        List<byte[]> edits = IntStream.range(0, 1000)
                .mapToObj(start -> new byte[] {(byte) start, (byte) random.nextInt(24), 1, (byte) random.nextInt(40)})
                .toList();
        Mutations.run(CursorFuzzer::fuzzerTestOneInput, edits, 4000);
    }
}
