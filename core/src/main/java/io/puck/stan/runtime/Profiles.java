package io.puck.stan.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The time spent in each {@code profile} block, by the number of its name among the program's
 * texts.
 */
public final class Profiles {
  private long[] entered = {};
  private long[] nanos = {};

  Profiles() {}

  /** Until this is called, nothing is timed. */
  void start(int texts) {
    entered = new long[texts];
    nanos = new long[texts];
  }

  public void enter(int name) {
    if (name < nanos.length) {
      entered[name] = System.nanoTime();
    }
  }

  public void leave(int name) {
    if (name < nanos.length) {
      nanos[name] += Math.max(1, System.nanoTime() - entered[name]);
    }
  }

  /** Of the blocks that have run. Those with one name are added up. */
  Map<String, Double> seconds(List<String> texts) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    IntStream.range(0, nanos.length)
        .filter(i -> nanos[i] > 0)
        .forEach(i -> seconds.merge(texts.get(i), nanos[i] / 1e9, Double::sum));
    return seconds;
  }
}
