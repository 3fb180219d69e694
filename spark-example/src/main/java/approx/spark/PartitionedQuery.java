package approx.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.neo4j.driver.Result;
import org.neo4j.driver.Value;

/** A query in disjoint parts, one task for each. Spark drops what a failed task gave, and runs its part again. */
record PartitionedQuery(Replicas replicas, String query, int partitions) implements Serializable {
    /** With eps and gamma 0, no part assumes a sentence or gives up. */
    Dataset<Row> rows(SparkSession spark, StructType columns) {
        String call = "CALL approx.enumerate($query, 0, 0, $config) YIELD answer, complete RETURN answer, complete";
        JavaRDD<Row> rows = parts(spark)
                .flatMap(part -> new WholePart(run(call, part, "order", "store")))
                .map(answer -> toRow(answer, columns));
        return spark.createDataFrame(rows, columns);
    }

    /** The parts' chances of failure add up, so each gets an equal share of the whole's. */
    CountInterval count(SparkSession spark, double confidence) {
        String call = "CALL approx.count($query, $config)";
        double ofPart = 1 - (1 - confidence) / partitions;
        return parts(spark)
                .map(part ->
                        CountInterval.of(run(call, part, "confidence", ofPart).single()))
                .reduce(CountInterval::plus);
    }

    private JavaRDD<Integer> parts(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(IntStream.range(0, partitions).boxed().toList(), partitions);
    }

    private Result run(String call, int part, String key, Object value) {
        Map<String, Object> config = Map.of("partition", part, "partitions", partitions, key, value);
        return replicas.run(call, Map.of("query", query, "config", config));
    }

    private static Row toRow(Value answer, StructType columns) {
        return RowFactory.create(Arrays.stream(columns.fieldNames())
                .map(name -> column(answer, name).asObject())
                .toArray());
    }

    private static Value column(Value answer, String name) {
        if (!answer.containsKey(name)) {
            throw new IllegalArgumentException("The query has no column " + name + ", only " + answer.keys() + ".");
        }
        return answer.get(name);
    }
}
