package io.puck.bench;

import io.puck.math.Kernels;
import io.puck.model.density.Target;
import io.puck.regression.Regression;
import io.puck.regression.design.Block;
import java.util.Collections;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One logistic value and gradient on 1,000,000 rows of 20 columns, beside only reading them. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 5,
    jvmArgs = {
      "--add-modules=jdk.incubator.vector",
      "-XX:+UseParallelGC",
      "-XX:+UseTransparentHugePages",
      "-Xmx2g"
    })
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int BATCH = 32;

  private final Regression regression = new LogisticData(1_000_000).regression();
  private final Target vector = regression.newTarget(Kernels.fastest());
  private final Target scalar = regression.newTarget(Kernels.scalar());
  private final Block[] blocks = regression.design().blocks;
  private final double[] position =
      IntStream.range(0, vector.dimension()).mapToDouble(j -> 0.5 * Math.cos(j)).toArray();
  private final double[] gradient = new double[position.length];
  private final double[][] batch = Collections.nCopies(BATCH, position).toArray(double[][]::new);
  private final double[] values = new double[BATCH];

  @Benchmark
  public double vector() {
    return vector.logDensity(position, gradient);
  }

  @Benchmark
  public double scalar() {
    return scalar.logDensity(position, gradient);
  }

  /**
   * Touches every cache line of the same blocks once, in four streams: the least that a pass must
   * do.
   */
  @Benchmark
  public long read() {
    long bits = 0;
    for (Block block : blocks) {
      bits ^= touch(block.x) ^ touch(block.response);
    }
    return bits;
  }

  private static long touch(double[] values) {
    long bits = 0;
    int quarter = values.length / 4;
    for (int i = 0; i < quarter; i += 8) {
      bits ^=
          Double.doubleToRawLongBits(
              values[i] + values[quarter + i] + values[2 * quarter + i] + values[3 * quarter + i]);
    }
    return bits;
  }

  /**
   * The value alone at 32 points in one pass, as the Gaussian split with no kicks takes it; for
   * each point.
   */
  @Benchmark
  @OperationsPerInvocation(BATCH)
  public double[] batched() {
    vector.logDensities(batch, values);
    return values;
  }
}
