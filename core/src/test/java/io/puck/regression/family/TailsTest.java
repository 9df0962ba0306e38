package io.puck.regression.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Targets;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.Tails;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each distribution function against the family's own density, added up or integrated. */
class TailsTest {
  private static final int TRIALS = 12;

  static Stream<Family> families() {
    return Stream.concat(Family.all().stream(), Stream.of(Family.parse("binomial(probit)")))
        .filter(
            family ->
                !family.isBinary() && family.newLikelihood(Kernels.scalar(), 1) instanceof Tails);
  }

  private static Interval interval(Family family, double low, double high, double[] p) {
    Interval interval =
        new Interval((Tails) family.newLikelihood(Kernels.scalar(), 0), family.support());
    interval.low = Double.isNaN(low) ? low : family.support().store(low);
    interval.high = Double.isNaN(high) ? high : family.support().store(high);
    interval.point.trials = TRIALS;
    interval.point.eta = p[0];
    System.arraycopy(p, 1, interval.point.auxiliaries, 0, p.length - 1);
    return interval;
  }

  /** Of a power of the response, above one value and up to another. */
  private static double moment(Family family, double low, double high, double[] p, int power) {
    DoubleUnaryOperator term =
        y -> Math.pow(y, power) * Math.exp(References.logDensity(family, y, TRIALS, p));
    if (family.support().isDiscrete()) {
      return IntStream.rangeClosed((int) low + 1, (int) high).asDoubleStream().map(term).sum();
    }
    // Gauss's rule of two points, on each of many steps.
    double step = (high - low) / 5000;
    return step
        / 2
        * IntStream.range(0, 10_000)
            .mapToDouble(i -> low + step * ((i >> 1) + 0.5 + (i % 2 - 0.5) / Math.sqrt(3)))
            .map(term)
            .sum();
  }

  /** The last lies far out in the upper tail. */
  private static double[] edges(Family family) {
    return family.support().isDiscrete()
        ? new double[] {0, 1, 3, 9, 11}
        : Double.isFinite(family.defaultLink().upper())
            ? new double[] {0.01, 0.2, 0.7, 0.98, 0.99}
            : new double[] {0.05, 0.4, 1.5, 40, 41};
  }

  @ParameterizedTest
  @MethodSource("families")
  void massesAndMeansAreThoseOfTheDensityAndSlopesMatchDifferences(Family family) {
    double[] p = References.typical(family);
    double[] edges = edges(family);
    for (int k = 0; k + 1 < edges.length; k++) {
      double low = edges[k];
      double high = edges[k + 1];
      double mass = moment(family, low, high, p, 0);
      assertThat(interval(family, low, high, p).logMass()).isCloseTo(Math.log(mass), within(1e-6));
      double mean =
          ((Tails) family.newLikelihood(Kernels.scalar(), 0))
              .truncatedMean(interval(family, low, high, p));
      if (!Double.isNaN(mean)) {
        assertThat(mean).isCloseTo(moment(family, low, high, p, 1) / mass, within(1e-5));
      }
      assertThat(
              Math.exp(interval(family, Double.NaN, low, p).logMass())
                  + Math.exp(interval(family, low, Double.NaN, p).logMass()))
          .isCloseTo(1, within(1e-12));
      for (double[] ends : new double[][] {{low, high}, {Double.NaN, low}, {low, Double.NaN}}) {
        GradientCheck.require(
            Targets.of(
                p.length,
                (q, gradient) -> {
                  Interval interval = interval(family, ends[0], ends[1], q);
                  double value = interval.logMass();
                  Vectors.copy(interval.point.slopes, gradient);
                  return value;
                }),
            p);
      }
    }
  }

  /** Rejection fails there, so the draws come from inversion. The bound is 5 standard errors. */
  @ParameterizedTest
  @MethodSource("families")
  void drawsFromAFarIntervalHaveItsMean(Family family) {
    double[] p = References.typical(family);
    double[] edges = edges(family);
    Predictive row =
        new Predictive(
            Kernels.scalar(),
            1,
            0,
            Arrays.stream(p)
                .skip(1)
                .mapToObj(value -> new double[] {value})
                .toArray(double[][]::new),
            1);
    row.trials = TRIALS;
    row.eta[0][0] = p[0];
    Interval interval = interval(family, edges[3], edges[4], p);
    RandomStream random = RandomStream.of(1, 1);
    double[] draws =
        DoubleStream.generate(() -> interval.draw(row, 0, random)).limit(400).toArray();
    assertThat(Arrays.stream(draws).allMatch(y -> y > edges[3] && y <= edges[4])).isTrue();
    double[] moments =
        IntStream.range(0, 3)
            .mapToDouble(power -> moment(family, edges[3], edges[4], p, power))
            .toArray();
    double mean = moments[1] / moments[0];
    assertThat(Arrays.stream(draws).average().orElseThrow())
        .isCloseTo(
            mean, within(5 * Math.sqrt((moments[2] / moments[0] - mean * mean) / draws.length)));
  }

  /** The values are from R, whose tails keep their logs. */
  @ParameterizedTest
  @CsvSource({
    "gaussian,500,0,1,true,-125007.133550632",
    "lognormal,1e-200,0,2,false,-26515.8487124167",
    "student,1e+90,0,2,true,-825.059432466948",
    "gamma,5000,0,3,true,-14981.4614028871",
    "gamma,1e-200,0,3,false,-1380.04697839965",
    "weibull,1e-250,0,2,false,-1151.53411097229",
    "poisson,900,0,0,true,-5234.27791149585",
    "poisson,2,9,0,false,-8085.77682793634",
    "negbinomial,5000,0,2,true,-5486.04782767087",
    "beta,1e-100,0,20,false,-2291.15144886",
  })
  void tailsAreExactFarOut(
      String name, double y, double eta, double auxiliary, boolean upper, double expected) {
    Family family = Family.parse(name);
    double[] p = Arrays.copyOf(new double[] {eta, auxiliary, 4}, 1 + family.auxiliaries().size());
    assertThat(interval(family, upper ? y : Double.NaN, upper ? Double.NaN : y, p).logMass())
        .isCloseTo(expected, within(-1e-11 * expected));
  }

  /** The values are those of mgcv's ldTweedie. */
  @ParameterizedTest
  @CsvSource({
    "0,2,1,1.5,-2.828427124746",
    "0.001,2,1,1.5,-1.441547643411",
    "3,2,0.5,1.05,-1.574583377754",
    "3,2,2,1.95,-2.541292089917",
    "5000,300,40,1.6,-13.99482942242",
    "900,1000,0.01,1.3,-68.87985570677",
  })
  void tweedieHasTheDensityOfMgcv(
      double y, double mean, double phi, double power, double expected) {
    assertThat(FamilyTest.value(Family.of("tweedie"), y, 1, Math.log(mean), phi, power))
        .isCloseTo(expected, within(1e-8));
  }
}
