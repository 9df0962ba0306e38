package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A target that can be drawn from exactly. */
public record Known(
    @Override int dimension,
    ToDoubleBiFunction<double[], double[]> density,
    Function<RandomStream, double[]> source,
    Predicate<double[]> secondMode)
    implements Target {
  /** Independent, with mean 0. */
  public static Known normal(double... sds) {
    return new Known(
        sds.length,
        (q, gradient) -> {
          double sum = 0;
          for (int i = 0; i < q.length; i++) {
            gradient[i] = -q[i] / (sds[i] * sds[i]);
            sum += q[i] * gradient[i] / 2;
          }
          return sum;
        },
        random -> Arrays.stream(sds).map(sd -> sd * random.normal()).toArray(),
        q -> false);
  }

  static Known correlated(double correlation) {
    double rest = 1 - correlation * correlation;
    return new Known(
        2,
        (q, gradient) -> {
          Arrays.setAll(gradient, i -> (correlation * q[1 - i] - q[i]) / rest);
          return Vectors.dot(q, gradient) / 2;
        },
        random -> {
          double first = random.normal();
          return new double[] {first, correlation * first + Math.sqrt(rest) * random.normal()};
        },
        q -> false);
  }

  /** That of Neal's Figure 9. */
  public static Known twoModes() {
    return mixture(2, 10, Math.sqrt(2));
  }

  /** Equal parts of a standard normal, and of one with this mean and sd in every coordinate. */
  public static Known mixture(int dimension, double mean, double sd) {
    ToDoubleFunction<double[]> logOdds =
        q -> {
          double sum = -dimension * Math.log(sd);
          for (double x : q) {
            sum += (x * x - (x - mean) * (x - mean) / (sd * sd)) / 2;
          }
          return sum;
        };
    return new Known(
        dimension,
        (q, gradient) -> {
          double odds = logOdds.applyAsDouble(q);
          double second = Special.sigmoid(odds);
          Arrays.setAll(gradient, i -> (second - 1) * q[i] + second * (mean - q[i]) / (sd * sd));
          return Special.softplus(odds) - Vectors.dot(q, q) / 2;
        },
        random -> {
          boolean second = random.uniform() < 0.5;
          return DoubleStream.generate(random::normal)
              .limit(dimension)
              .map(z -> second ? mean + sd * z : z)
              .toArray();
        },
        q -> logOdds.applyAsDouble(q) > 0);
  }

  double[] draw(RandomStream random) {
    return source.apply(random);
  }

  boolean isInSecondMode(double[] position) {
    return secondMode.test(position);
  }

  @Override
  public double logDensity(double[] position, double[] gradient) {
    return density.applyAsDouble(position, gradient);
  }

  @Override
  public String coordinateName(int coordinate) {
    return "q[" + (coordinate + 1) + "]";
  }

  @Override
  public List<String> outputNames() {
    return IntStream.range(0, dimension).mapToObj(this::coordinateName).toList();
  }

  @Override
  public void outputs(double[] position, double[] outputs) {
    Vectors.copy(position, outputs);
  }
}
