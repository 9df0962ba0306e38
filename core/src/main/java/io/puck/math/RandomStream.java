package io.puck.math;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One of a seed's independent streams of xoshiro256++ (Blackman and Vigna, 2021). */
public final class RandomStream implements RandomGenerator {

  private static final int FEW_TRIALS = 32;

  private final Source source;
  private final ZigguratSampler.NormalizedGaussian normal;

  /** The generator, with no state but its four words. */
  private static final class Source extends XoShiRo256PlusPlus {
    Source(long a, long b, long c, long d) {
      super(a, b, c, d);
    }

    @Override
    public int nextInt() {
      return (int) (nextLong() >>> Integer.SIZE);
    }

    @Override
    public boolean nextBoolean() {
      return nextLong() < 0;
    }

    void write(ByteWriter out) {
      out.wide(state0).wide(state1).wide(state2).wide(state3);
    }
  }

  private RandomStream(Source source) {
    this.source = source;
    this.normal = ZigguratSampler.NormalizedGaussian.of(source);
  }

  /** Stream {@code index} of the seed. Chains count from 1; the driver's own work uses the rest. */
  public static RandomStream of(long seed, long index) {
    SplitMix64 bySeed = new SplitMix64(seed);
    SplitMix64 byBoth = new SplitMix64(bySeed.nextLong() ^ new SplitMix64(index).nextLong() * 3);
    return new RandomStream(
        new Source(
            byBoth.nextLong(),
            byBoth.nextLong(),
            byBoth.nextLong(),
            byBoth.nextLong() ^ bySeed.nextLong()));
  }

  @Override
  public long nextLong() {
    return source.nextLong();
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return source.nextDouble();
  }

  public double uniform(double low, double high) {
    return low + (high - low) * uniform();
  }

  /** Uniform on 0 to {@code bound - 1}. */
  public int below(int bound) {
    return source.nextInt(bound);
  }

  public double normal() {
    return normal.sample();
  }

  public void fillNormal(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = normal.sample();
    }
  }

  /** Gamma with unit scale. */
  public double gamma(double shape) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(source, shape, 1).sample();
  }

  /** The log of a gamma draw, which for a small shape could itself underflow. */
  public double logGamma(double shape) {
    return shape < 1
        ? Math.log(gamma(shape + 1)) + Math.log(1 - uniform()) / shape
        : Math.log(gamma(shape));
  }

  /** The mean is at most 2^30. */
  public int poisson(double mean) {
    return mean == 0 ? 0 : PoissonSampler.of(source, mean).sample();
  }

  /** Halves the trials at their median, which is beta distributed (Devroye 1986, X.4.3). */
  public int binomial(int trials, double probability) {
    int successes = 0;
    while (trials > FEW_TRIALS) {
      int half = (trials + 1) / 2;
      double below = gamma(half);
      double median = below / (below + gamma(trials + 1 - half));
      if (median < probability) {
        successes += half;
        trials -= half;
        probability = (probability - median) / (1 - median);
      } else {
        trials = half - 1;
        probability /= median;
      }
    }
    for (int i = 0; i < trials; i++) {
      successes += uniform() < probability ? 1 : 0;
    }
    return successes;
  }

  public void write(ByteWriter out) {
    source.write(out);
  }

  public static RandomStream read(ByteReader in) {
    return new RandomStream(new Source(in.wide(), in.wide(), in.wide(), in.wide()));
  }

  /** Overwrites the array with a random order of its indices (Fisher and Yates). */
  public void fillPermutation(int[] order) {
    for (int i = 0; i < order.length; i++) {
      int j = below(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
  }

  public int[] permutation(int length) {
    int[] order = new int[length];
    fillPermutation(order);
    return order;
  }

  /** One index from each of {@code count} equal stretches of 0 to {@code length - 1}. */
  public int[] sample(int length, int count) {
    int stretch = length / count;
    return IntStream.range(0, count).map(i -> i * stretch + below(stretch)).toArray();
  }
}
