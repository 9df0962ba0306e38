package io.puck.regression.family;

import io.puck.math.Extremes;
import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The arguments in the table are the response, the linear predictor and the auxiliaries. */
class ExtremeLikelihoodTest {
  private static final int TRIALS = 1000;

  static List<Extremes> families() {
    return Extremes.read("families");
  }

  @ParameterizedTest
  @MethodSource("families")
  void valuesAndGradientsAreExact(Extremes extremes) {
    Family family = Family.parse(extremes.title().replace("_PROBIT", "(probit)"));
    for (Kernel kernel : List.of(Kernels.scalar(), Kernels.fastest())) {
      extremes.check((x, slopes) -> logDensity(family, kernel, x, slopes));
    }
  }

  private static double logDensity(Family family, Kernel kernel, double[] x, double[] slopes) {
    Likelihood likelihood = family.newLikelihood(kernel, x.length - 2);
    Likelihood.Terms terms = new Likelihood.Terms(1, x.length - 2);
    int trials = family.hasTrials() ? TRIALS : 1;
    likelihood.setAuxiliaries(x, 2);
    likelihood.evaluate(
        block(family.support().store(x[0])), block(trials), new double[][] {block(x[1])}, terms);
    Arrays.setAll(slopes, i -> i < 2 ? terms.slope()[0] : terms.auxiliarySlopes()[i - 2][0]);
    return terms.logDensity()[0] + likelihood.constant(family.support().store(x[0]), trials);
  }

  private static double[] block(double value) {
    return DoubleStream.generate(() -> value).limit(Kernel.ROWS).toArray();
  }
}
