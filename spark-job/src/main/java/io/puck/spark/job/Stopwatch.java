package io.puck.spark.job;

import java.util.LinkedHashMap;
import java.util.Map;

/** The seconds that each phase of a fit took, in order. */
final class Stopwatch {
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private long lapStart = System.nanoTime();

  /** Ends a phase. */
  void lap(String phase) {
    long now = System.nanoTime();
    seconds.merge(phase, Math.round((now - lapStart) / 1e6) / 1e3, Double::sum);
    lapStart = now;
  }

  Map<String, Double> seconds() {
    return seconds;
  }
}
