package io.puck.model.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintTest {
  private final RandomStream random = RandomStream.of(3, 1);

  static Stream<Constraint> constraints() {
    double infinity = Double.POSITIVE_INFINITY;
    return Stream.of(
        Constraint.scalar(-infinity, infinity, 5, 2),
        Constraint.scalar(1, infinity, 0, 3),
        Constraint.scalar(-infinity, 1, 0, 3),
        Constraint.scalar(-2, 7, 0, 1),
        new Constraint.Ordered(4),
        new Constraint.Simplex(5));
  }

  private static double[] values(Constraint constraint, double[] free) {
    double[] values = new double[constraint.size()];
    constraint.constrain(free, 0, values, 0);
    return values;
  }

  @ParameterizedTest
  @MethodSource("constraints")
  void logJacobianIsThatOfTheMapUpToAConstant(Constraint constraint) {
    double[] gaps = new double[5];
    for (int i = 0; i < gaps.length; i++) {
      double[] free = new double[constraint.dimension()];
      random.fillNormal(free);
      double claimed = constraint.constrain(free, 0, new double[constraint.size()], 0);
      gaps[i] = claimed - Math.log(Math.abs(Targets.jacobian(q -> values(constraint, q), free)));
      assertThat(gaps[i]).isCloseTo(gaps[0], within(1e-7));
    }
  }

  @ParameterizedTest
  @MethodSource("constraints")
  void gradientMatchesFiniteDifferences(Constraint constraint) {
    Target target =
        Targets.of(
            constraint.dimension(),
            (q, gradient) -> {
              double[] values = new double[constraint.size()];
              double logJacobian = constraint.constrain(q, 0, values, 0);
              double[] slopes =
                  IntStream.range(0, values.length)
                      .mapToDouble(i -> Math.cos(values[i] + i))
                      .toArray();
              constraint.pullBack(q, 0, values, slopes, 0, gradient);
              return logJacobian
                  + IntStream.range(0, values.length)
                      .mapToDouble(i -> Math.sin(values[i] + i))
                      .sum();
            });
    assertThatCode(() -> GradientCheck.require(target, random)).doesNotThrowAnyException();
  }

  @Test
  void valuesLieInTheirSets() {
    double[] free = {3, -40, 0.5, -1};
    assertThat(Arrays.stream(values(new Constraint.Simplex(5), free)).sum())
        .isCloseTo(1, within(1e-15));
    assertThat(values(new Constraint.Simplex(5), new double[4]))
        .containsExactly(new double[] {0.2, 0.2, 0.2, 0.2, 0.2}, within(1e-15));
    assertThat(values(new Constraint.Ordered(4), free)).isSorted();
    assertThat(values(new Constraint.Interval(-1, 0), new double[] {100})[0]).isNegative();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1, 1e7})
  void gradientCheckPassesATrueGradientAndCatchesAFalseOneAtAnyScale(double scale) {
    Target right = Targets.normal(0, scale, scale);
    Target wrong =
        Targets.of(
            2,
            (q, gradient) -> {
              double logDensity = right.logDensity(q, gradient);
              gradient[1] = 1.01 * gradient[1] + 1e-7;
              return logDensity;
            });
    GradientCheck.require(right, random);
    assertThatThrownBy(() -> GradientCheck.require(wrong, random))
        .hasMessageContaining("The gradient for 'x1' is wrong");
  }

  @Test
  void aDensityThatIsNowhereFiniteOrIsRandomIsRefused() {
    assertThatThrownBy(() -> GradientCheck.require(Targets.of(1, (q, g) -> Double.NaN), random))
        .hasMessageContaining("no point to start from");
    assertThatThrownBy(
            () -> GradientCheck.require(Targets.of(1, (q, g) -> random.uniform()), random))
        .hasMessageContaining("two different answers");
  }
}
