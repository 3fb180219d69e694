package approx.harness.data;

import approx.harness.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** A graph that is written node by node, the same every time. */
public abstract class GeneratedGraph implements GraphSource {
    private static final int PROGRESS_STEPS = 5;

    protected final int size;
    private final String kind;
    private final String nodeHeader;

    GeneratedGraph(String kind, int size, String nodeHeader) {
        this.kind = kind;
        this.size = size;
        this.nodeHeader = nodeHeader;
    }

    /** Writes a node's line, and those of the relationships that start at it. */
    abstract void write(int id, SplittableRandom random, Writer nodes, Writer relationships) throws IOException;

    @Override
    public final String name() {
        return kind + "-" + size;
    }

    @Override
    public final ImportFolder files(Path scratch) throws IOException {
        Files.createDirectories(scratch);
        SplittableRandom random = new SplittableRandom(size);
        try (Writer nodes = Files.newBufferedWriter(scratch.resolve("nodes.csv"));
                Writer relationships = Files.newBufferedWriter(scratch.resolve("rels.csv"))) {
            nodes.write(nodeHeader + "\n");
            relationships.write(":START_ID,:END_ID,:TYPE\n");
            int id = 0;
            for (long step = 1; step <= PROGRESS_STEPS; step++) {
                for (; id < size * step / PROGRESS_STEPS; id++) {
                    write(id, random, nodes, relationships);
                }
                Terminal.say("  generated %,d of %,d nodes", id, size);
            }
        }
        return ImportFolder.of(scratch);
    }
}
