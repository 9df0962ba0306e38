package io.puck.regression.family;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemainderBoundTest {
  private static double[] block(DoubleSupplier values) {
    return DoubleStream.generate(values).limit(Kernel.ROWS).toArray();
  }

  /**
   * A wrong second derivative leaves a remainder of the second order, which the short reaches show.
   */
  @ParameterizedTest
  @ValueSource(strings = {"binomial", "binomial(probit)", "poisson", "negbinomial", "gamma"})
  void remaindersStayWithinTheirBoundsAndComeNearThem(String name) {
    Family family = Family.parse(name);
    RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
    BoundedLikelihood likelihood = (BoundedLikelihood) family.newLikelihood(Kernels.fastest(), 1);
    Likelihood.Terms here = new Likelihood.Terms(1, 1);
    Likelihood.Terms there = new Likelihood.Terms(1, 1);
    BoundedLikelihood.Hessian second = new BoundedLikelihood.Hessian();
    double[] bounds = new double[Kernel.ROWS];
    double nearest = 0;
    for (int round = 0; round < 400; round++) {
      double[] trials = block(() -> 1 + random.below(3));
      double[] y =
          block(
              () ->
                  name.equals("gamma")
                      ? random.normal()
                      : Math.floor(Math.exp(random.uniform(-2, 5))));
      Arrays.setAll(y, i -> family.hasTrials() ? Math.min(y[i], trials[i]) : y[i]);
      double[] eta = block(() -> random.uniform(-7, 7));
      double[] reach = block(() -> Math.exp(random.uniform(-7, 1)));
      double shape = Math.exp(random.uniform(-3, 5));
      double shapeReach =
          family.auxiliaries().isEmpty() ? 0 : shape * Math.exp(random.uniform(-8, -0.1));
      likelihood.setAuxiliaries(new double[] {shape}, 0);
      likelihood.evaluate(y, trials, new double[][] {eta}, here);
      likelihood.secondDerivatives(y, trials, eta, second);
      likelihood.remainderBounds(y, trials, eta, reach, shapeReach, bounds);
      double fraction = round % 2 == 0 ? 1 : random.uniform();
      double s = (random.nextBoolean() ? fraction : -fraction) * shapeReach;
      double[] moved = new double[Kernel.ROWS];
      Arrays.setAll(moved, i -> eta[i] + (random.nextBoolean() ? fraction : -fraction) * reach[i]);
      likelihood.setAuxiliaries(new double[] {shape + s}, 0);
      likelihood.evaluate(y, trials, new double[][] {moved}, there);
      for (int i = 0; i < Kernel.ROWS; i++) {
        double t = moved[i] - eta[i];
        double remainder =
            there.logDensity()[i]
                - here.logDensity()[i]
                - t * (here.slope()[i] + second.predictor()[i] * t / 2 + second.mixed()[i] * s)
                - s * (here.auxiliarySlopes()[0][i] + second.auxiliary()[i] * s / 2);
        double rounding = 1e-13 * (10 + Math.abs(y[i]) * 10 + Math.abs(here.logDensity()[i]));
        nearest =
            Math.max(
                nearest, (Math.abs(remainder) - rounding) / (bounds[i] * Math.pow(fraction, 3)));
      }
    }
    assertThat(nearest).isBetween(0.95, 1.0);
  }
}
