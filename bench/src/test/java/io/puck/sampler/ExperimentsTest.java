package io.puck.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The values of Neal's experiments. A rate's tolerance is its rounding plus about five standard
 * errors.
 */
class ExperimentsTest {
  private final Experiments experiments = new Experiments();

  private static double rise(double[][] path) {
    return path[path.length - 1][3] - path[0][3];
  }

  @Test
  void theDrawnTrajectoriesHaveTheirEnergies() {
    assertThat(experiments.trajectory()[0][3]).isCloseTo(2.2051, within(5e-5));
    assertThat(rise(experiments.trajectory())).isCloseTo(0.41106, within(5e-6));
    assertThat(rise(experiments.temperedTrajectory(true))).isCloseTo(0.6906, within(5e-5));
    assertThat(rise(experiments.temperedTrajectory(false))).isCloseTo(-0.1493, within(5e-5));
    assertThat(experiments.stabilityLimit()).isCloseTo(2, within(1e-3));
  }

  /** The rates to three digits are from a separate simulation in NumPy. */
  @Test
  void rejectionRatesHold() {
    assertThat(experiments.rejectionInTwoDimensions(true)).isCloseTo(0.10, within(0.007));
    assertThat(experiments.rejectionInTwoDimensions(false)).isCloseTo(0.37, within(0.009));
    assertThat(experiments.hundredDimensions(true, 5000).rejection())
        .isCloseTo(0.123, within(0.014));
    assertThat(experiments.hundredDimensions(false, 2000).rejection())
        .isCloseTo(0.75, within(0.009));
  }

  @ParameterizedTest
  @CsvSource({"200,0.3,1.04,0.215", "20,0.6,1.5,0.134"})
  void temperedTrajectoriesChangeMode(int steps, double stepSize, double factor, double share) {
    Experiments.Crossing crossing =
        experiments.crossing(Known.twoModes(), steps, stepSize, factor, false, 60_000);
    assertThat(crossing.changes()).isCloseTo(share, within(0.01));
    assertThat(crossing.second()).isCloseTo(0.5, within(0.03));
  }
}
