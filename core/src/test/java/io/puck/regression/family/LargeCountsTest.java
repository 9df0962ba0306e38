package io.puck.regression.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Predictive;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargeCountsTest {
  private static final int DRAWS = 4000;

  /** Each bound is 5 standard errors, so a case fails by chance about once in a million. */
  @ParameterizedTest
  @CsvSource({
    "binomial,2147483647,-1",
    "binomial,5e9,-1",
    "binomial,5e9,-20",
    "binomial(probit),1e14,0.5",
    "poisson,1,20.7944154165",
    "poisson,1,30"
  })
  void drawsHaveTheirMeanAndVariance(String name, double trials, double eta) {
    Family family = Family.parse(name);
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), 0);
    Predictive predictive = new Predictive(Kernels.fastest(), 1, 0, new double[0][], 1);
    predictive.trials = trials;
    predictive.eta[0][0] = eta;
    likelihood.mean(predictive);
    double mean = predictive.means[0];
    double sd = Math.sqrt(family.hasTrials() ? mean * (1 - mean / trials) : mean);
    RandomStream random = RandomStream.of(1, 1);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < DRAWS; i++) {
      double z = (likelihood.draw(predictive, 0, random) - mean) / sd;
      sum += z;
      squares += z * z;
    }
    assertThat(sum / DRAWS).isCloseTo(0, within(5 / Math.sqrt(DRAWS)));
    assertThat(squares / DRAWS).isCloseTo(1, within(5 * Math.sqrt(2.1 / DRAWS)));
  }
}
