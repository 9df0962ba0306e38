package io.puck.diagnostics;

import io.puck.model.BadInputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The quantiles that an answer is to have, beside its mean and standard deviation. */
public record Quantiles(List<Double> probabilities) implements Serializable {
  public static final Quantiles USUAL = new Quantiles(List.of(0.05, 0.95));
  private static final int MOST = 100;

  /** Puts them in order, each once. */
  public Quantiles {
    probabilities = probabilities.stream().distinct().sorted().toList();
    if (probabilities.isEmpty()
        || probabilities.size() > MOST
        || !probabilities.stream().allMatch(p -> p >= 1e-6 && p <= 1 - 1e-6)) {
      throw new BadInputException(
          "--probs needs from 1 to "
              + MOST
              + " probabilities between 0 and 1, such as 0.025,0.975.");
    }
  }

  public static Quantiles of(double... probabilities) {
    return new Quantiles(Arrays.stream(probabilities).boxed().toList());
  }

  /** In per cent, with an underscore for the point, which Spark SQL would misread: q5 and q97_5. */
  public List<String> names(String prefix) {
    return probabilities.stream()
        .map(p -> BigDecimal.valueOf(p).movePointRight(2).stripTrailingZeros().toPlainString())
        .map(percent -> prefix + "q" + percent.replace('.', '_'))
        .toList();
  }

  /** The names of the figures of {@link #summarise}. */
  public List<String> columns() {
    return Stream.concat(Stream.of("mean", "sd"), names("").stream()).toList();
  }

  /** The mean, the standard deviation and then the quantiles. */
  public double[] summarise(double[] draws) {
    double mean = SplitChains.mean(draws);
    return DoubleStream.concat(
            DoubleStream.of(mean, Math.sqrt(SplitChains.variance(draws))),
            Arrays.stream(among(draws)))
        .toArray();
  }

  private double[] among(double[] draws) {
    double[] sorted = Arrays.stream(draws).sorted().toArray();
    return probabilities.stream().mapToDouble(p -> Summary.quantile(sorted, p)).toArray();
  }
}
