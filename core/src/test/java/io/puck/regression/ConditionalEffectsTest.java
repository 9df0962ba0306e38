package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.regression.design.Calibration;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.score.ConditionalEffect;
import io.puck.regression.score.ConditionalEffects;
import io.puck.table.CsvText;
import io.puck.table.Table;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConditionalEffectsTest {
  private static final CsvText DATA =
      CsvText.of(
          "y,x,z,f,g",
          40,
          i -> i % 7 + "," + i + "," + i % 4 + "," + "ab".charAt(i % 2) + "," + i % 5);

  @Test
  void eachPredictorMovesWhileTheOthersAreHeld() {
    String text = "bf(y ~ x * f + z + (1 | g), sigma ~ z)";
    Family family = Family.parse("gaussian");
    List<String> columns = List.of("y", "x", "z", "f", "g");
    Table table = Table.read(DATA, Calibration.needs(Formula.parse(text, columns), family));
    ConditionalEffects effects =
        new ConditionalEffects(Calibration.of(text, family, columns, table), table.extents());
    assertThat(effects.variables())
        .containsExactly(
            "b_Intercept", "b_x", "b_fb", "b_z", "b_x:fb", "b_sigma_Intercept", "b_sigma_z");
    List<ConditionalEffect> all =
        effects.of(new double[][] {{0, 20}, {2, 2}, {3, 3}, {4, 4}, {5, 5}, {0, 0}, {1, 1}});

    assertThat(all.stream().map(each -> each.outcome() + " " + each.column()))
        .containsExactly("y x", "y f", "y z", "sigma z");
    ConditionalEffect.Curve second = all.get(0).curves().get(1);
    assertThat(second.label()).isEqualTo("b");
    assertThat(all.get(0).xs()).startsWith(0).endsWith(39);
    assertThat(second.mean()[50]).isCloseTo(10 + 7 * 39 + 3 + 4 * 1.5, within(1e-9));
    assertThat(second.high()[50] - second.low()[50]).isCloseTo(18, within(1e-9));
    assertThat(all.get(1).curves().get(0).mean())
        .containsExactly(new double[] {10 + 2 * 19.5 + 6, 10 + 7 * 19.5 + 3 + 6}, within(1e-9));
    assertThat(all.get(3).curves().get(0).mean()[50]).isCloseTo(Math.exp(3), within(1e-9));
  }
}
