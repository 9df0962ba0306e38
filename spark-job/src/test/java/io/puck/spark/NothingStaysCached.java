package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails any test after which the session still caches an RDD, as a notebook's would for good. */
public final class NothingStaysCached implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext context) {
    if (SparkSession.getDefaultSession().isDefined()) {
      JavaSparkContext spark =
          JavaSparkContext.fromSparkContext(SparkSession.getDefaultSession().get().sparkContext());
      List<JavaRDD<?>> cached =
          spark.getPersistentRDDs().values().stream()
              // Delta keeps the state of each table's log, for whoever reads it next.
              .filter(rdd -> !String.valueOf(rdd.name()).startsWith("Delta Table State"))
              .toList();
      cached.forEach(JavaRDD::unpersist);
      assertThat(cached).as("cached RDDs").isEmpty();
    }
  }
}
