package io.puck.spark.input;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** The driver's Hadoop configuration, in a form that a task can carry. */
public record HadoopSettings(Map<String, String> values) implements Serializable {
  public static HadoopSettings of(Configuration configuration) {
    Map<String, String> values = new HashMap<>();
    configuration.forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return new HadoopSettings(values);
  }

  public Configuration configuration() {
    Configuration configuration = new Configuration(false);
    values.forEach(configuration::set);
    return configuration;
  }
}
