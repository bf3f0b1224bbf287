package org.dcadmm.benchmarks;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.dcadmm.api.Matrix;

/** Spark MLlib on local[2], from a cached table. It averages the loss, so its penalty is θ/m. */
final class SparkFitter implements Fitter {
  private static final int CORES = 2;

  /** Local tasks read the shards from here, which saves serialising them. */
  private static final AtomicReference<List<Classification.Shard>> SHARDS =
      new AtomicReference<>(List.of());

  private final Dataset<Row> table;
  private final double penalty;

  SparkFitter(Classification data) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[" + CORES + "]")
            .appName("dcadmm-benchmarks")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate();
    SHARDS.set(data.shards());
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, data.shards().size()).boxed().toList(), CORES)
            .flatMap(SparkFitter::rows);
    StructType schema =
        new StructType()
            .add("label", DataTypes.DoubleType)
            .add("features", SQLDataTypes.VectorType());
    table = spark.createDataFrame(rows, schema).cache();
    penalty = data.theta() / table.count();
  }

  private static Iterator<Row> rows(int index) {
    Classification.Shard shard = Objects.requireNonNull(SHARDS.get()).get(index);
    return IntStream.range(0, shard.features().rows())
        .mapToObj(r -> RowFactory.create(Math.max(0, shard.label(r)), row(shard.features(), r)))
        .iterator();
  }

  private static Vector row(Matrix a, int r) {
    double[] values = Arrays.copyOfRange(a.values(), a.rowStart(r), a.rowStart(r + 1));
    if (!a.isSparse()) {
      return Vectors.dense(values);
    }
    int[] columns =
        IntStream.range(a.rowStart(r), a.rowStart(r + 1)).map(k -> a.column(r, k)).toArray();
    return Vectors.sparse(a.columns(), columns, values);
  }

  @Override
  public double[] fit(double tolerance) {
    return new LogisticRegression()
        .setElasticNetParam(1)
        .setRegParam(penalty)
        .setFitIntercept(false)
        .setStandardization(false) // It still scales internally, but leaves the penalty as given.
        .setMaxIter(10_000)
        .setTol(tolerance)
        .fit(table)
        .coefficients()
        .toArray();
  }
}
