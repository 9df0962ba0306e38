package io.puck.spark.input;

import org.apache.spark.Partitioner;

/** Gives each partition a run of consecutive keys, which are longs from 0. */
public final class Runs extends Partitioner {
  private static final long serialVersionUID = 1;

  private final long length;
  private final int count;

  public Runs(long length, int count) {
    this.length = length;
    this.count = count;
  }

  @Override
  public int numPartitions() {
    return count;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((Long) key / length);
  }
}
