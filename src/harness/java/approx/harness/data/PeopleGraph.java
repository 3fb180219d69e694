package approx.harness.data;

import java.io.IOException;
import java.io.Writer;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * The benchmark graph. Every fifth node is a Company; the rest are Persons aged 18 to 79. A Person points to three
 * picks among the next eight ids and to one node anywhere: KNOWS to a Person, WORKS_AT to a Company. Repeats and
 * loops are dropped.
 */
public final class PeopleGraph extends GeneratedGraph {
    public static final String TRIANGLES = "MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c)<-[:KNOWS]-(a)";

    private static final int NEAR_PICKS = 3;
    private static final int NEAR_IDS = 8;

    public PeopleGraph(int size) {
        super("people", size, ":ID,:LABEL,age:int");
    }

    private static boolean isCompany(int id) {
        return id % 5 == 0;
    }

    @Override
    void write(int id, SplittableRandom random, Writer nodes, Writer relationships) throws IOException {
        if (isCompany(id)) {
            nodes.write(id + ",Company,\n");
            return;
        }
        nodes.write(id + ",Person," + random.nextInt(18, 80) + "\n");
        IntArrayList taken = IntArrayList.newListWith(id);
        for (int pick = 0; pick <= NEAR_PICKS; pick++) {
            int target = pick < NEAR_PICKS ? (id + 1 + random.nextInt(NEAR_IDS)) % size : random.nextInt(size);
            if (!taken.contains(target)) {
                taken.add(target);
                relationships.write(id + "," + target + (isCompany(target) ? ",WORKS_AT\n" : ",KNOWS\n"));
            }
        }
    }
}
