package approx.spark;

import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Exports a query's rows to Parquet, and counts them from a sample. docs/spark.md describes it. */
public final class ExportJob {
    private static final String USAGE = "Give five arguments: the servers' URLs with commas between, the query,"
            + " its columns as in 'name string, age long', the number of partitions, and a new folder for the rows.";
    private static final double CONFIDENCE = 0.99;

    /** Spark's own default on a cluster. In local mode it would be 1. */
    private static final int ATTEMPTS = 4;

    private ExportJob() {}

    public static void main(String[] arguments) {
        try {
            if (arguments.length != 5 || !arguments[3].matches("[1-9][0-9]{0,5}")) {
                throw new IllegalArgumentException(USAGE);
            }
            Replicas replicas = Replicas.at(List.of(arguments[0].split(",")));
            run(
                    new PartitionedQuery(replicas, arguments[1], Integer.parseInt(arguments[3])),
                    StructType.fromDDL(arguments[2]),
                    arguments[4]);
        } catch (IllegalArgumentException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(1);
        }
    }

    private static void run(PartitionedQuery query, StructType columns, String folder) {
        try (SparkSession spark = SparkSession.builder().config(settings()).getOrCreate()) {
            query.rows(spark, columns).write().parquet(folder);
            System.out.printf(
                    Locale.ROOT,
                    "Exported %d rows to %s%n",
                    spark.read().parquet(folder).count(),
                    folder);

            CountInterval count = query.count(spark, CONFIDENCE);
            System.out.printf(
                    Locale.ROOT,
                    "Counted %.0f, between %.0f and %.0f with confidence %.4f%n",
                    count.estimate(),
                    Math.floor(count.lower()),
                    Math.ceil(count.upper()),
                    1 - count.failure());
            count.warnings().forEach(warning -> System.out.println("Warning: " + warning));
        }
    }

    /** Unless spark-submit has named a master, Spark runs in this JVM and listens on loopback only. */
    private static SparkConf settings() {
        SparkConf settings = new SparkConf().setAppName("approx export");
        if (!settings.contains("spark.master")) {
            settings.setMaster("local[*," + ATTEMPTS + "]")
                    .set("spark.driver.host", "127.0.0.1")
                    .set("spark.driver.bindAddress", "127.0.0.1")
                    .set("spark.ui.enabled", "false");
        }
        return settings;
    }
}
