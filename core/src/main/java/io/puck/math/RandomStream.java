package io.puck.math;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One of a seed's independent streams of xoshiro256++ (Blackman and Vigna, 2021). */
public final class RandomStream implements RandomGenerator {

  private static final int FEW_TRIALS = 32;
  private static final double LARGEST_POISSON = 0x1p31;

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

    Source copyOfState() {
      return new Source(state0, state1, state2, state3);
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

  /** Uniform on [0, 1): the value at a place in SplitMix64's one long stream. */
  public static double uniformAt(long place) {
    long x = place * 0x9e3779b97f4a7c15L;
    x = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    x = (x ^ (x >>> 27)) * 0x94d049bb133111ebL;
    return (double) ((x ^ (x >>> 31)) >>> 11) * 0x1p-53;
  }

  /** One that goes on as this one will. */
  public RandomStream copy() {
    return new RandomStream(source.copyOfState());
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

  /**
   * Gamma with unit scale (Marsaglia and Tsang, 2000). Commons RNG would make a sampler for each
   * shape.
   */
  public double gamma(double shape) {
    if (!(shape >= 1)) {
      return shape >= 0 ? Math.exp(logGamma(shape)) : Double.NaN;
    }
    double d = shape - 1.0 / 3;
    double c = 1 / Math.sqrt(9 * d);
    while (true) {
      double x = normal();
      double root = 1 + c * x;
      double v = root * root * root;
      double u = uniform();
      if (root > 0
          && (u < 1 - 0.0331 * x * x * x * x
              || Math.log(u) < x * x / 2 + d * (1 - v + Math.log(v)))) {
        return d * v;
      }
    }
  }

  /** The log of a gamma draw, which for a small shape could itself underflow. */
  public double logGamma(double shape) {
    return shape < 1
        ? Math.log(gamma(shape + 1)) + Math.log(1 - uniform()) / shape
        : Math.log(gamma(shape));
  }

  /** The mean is at most 2^30. */
  public int poisson(double mean) {
    return (int) count(mean);
  }

  /**
   * Poisson, of any mean: by inversion, or by Hörmann's transformed rejection (1993), or else as
   * good as normal.
   */
  public double count(double mean) {
    if (mean < 10) {
      double mass = Math.exp(-mean);
      int count = 0;
      for (double left = uniform() - mass; left >= 0 && mass > 0; left -= mass) {
        mass *= mean / ++count;
      }
      return count;
    }
    if (!(mean < LARGEST_POISSON)) {
      return Math.rint(mean * (1 + normal() / Math.sqrt(mean)));
    }
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = uniform() - 0.5;
      double v = uniform();
      double edge = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return count;
      }
      if (count >= 0
          && (edge >= 0.013 || v <= edge)
          && Math.log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b))
              <= count * Math.log(mean) - mean - Special.logGamma(count + 1)) {
        return count;
      }
    }
  }

  public int binomial(int trials, double probability) {
    return (int) successes(trials, probability);
  }

  /**
   * Binomial, of any number of trials. Halves them at their median, which is beta distributed
   * (Devroye 1986, X.4.3).
   */
  public double successes(double trials, double probability) {
    double successes = 0;
    while (trials > FEW_TRIALS) {
      double half = Math.ceil(trials / 2);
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
