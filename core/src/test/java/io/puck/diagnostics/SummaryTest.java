package io.puck.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryTest {
  /** AR(1) chains on Lehmer's generator, which R can repeat exactly. */
  private static double[][] chains(int count, int length, double phi, double shift) {
    long state = 12345;
    double[][] chains = new double[count][length];
    for (int c = 0; c < count; c++) {
      double x = 0;
      for (int i = 0; i < length; i++) {
        state = 16807 * state % 2147483647;
        x = phi * x + (state / 2147483647.0 - 0.5);
        chains[c][i] = x + shift * (c + 1);
      }
    }
    return chains;
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    return Arrays.stream(chains)
        .map(chain -> Arrays.stream(chain).map(function).toArray())
        .toArray(double[][]::new);
  }

  /** Expected: sd, q5, mcse_mean, mcse_sd, ess_bulk, ess_tail and rhat from posterior 1.4.0. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "4 200 0 0 0.2896194598501 -0.450642001931855 0.00990413089201888 0.00430852739276614"
            + " 847.436174852027 844.873549967577 0.999441420839371",
        "4 200 0.95 0 0.90128658683423 -1.61040732904887 0.151989968101897 0.090343845715647"
            + " 35.4677900630639 44.5781063806711 1.07258933403639",
        "2 101 -0.8 0 0.54354701197295 -0.860517973366485 0.0253373374070446 0.0401688837837347"
            + " 460.205999132796 214.586722593544 1.03056474177123",
        "3 150 0.3 0.2 0.343719788433862 -0.173921740286605 0.0934641070258279 0.0123370159445558"
            + " 13.3267490180342 58.8557321928101 1.17094570755486",
        "1 51 0.5 0 0.360335960622901 -0.578931074270182 0.0725322582932293 0.0363899813601442"
            + " 23.7804614804623 26.0833275370383 1.07713823770964",
        "2 8 0 0 0.371855225839594 -0.470204590456656 0.131470675905416 0.0352911202048867 8 8"
            + " 0.974850867513309"
      })
  void matchesTheRPackagePosterior(String line) {
    double[] v = Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
    Summary s = Summary.of("x", chains((int) v[0], (int) v[1], v[2], v[3]));
    assertThat(
            new double[] {
              s.sd(), s.q5(), s.mcseMean(), s.mcseSd(), s.essBulk(), s.essTail(), s.rhat()
            })
        .containsExactly(Arrays.copyOfRange(v, 4, 11), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {-700, 700})
  void nothingDependsOnScale(int exponent) {
    double[][] chains = chains(4, 100, 0.5, 0);
    double[] plain = Summary.of("x", chains).figures();
    double[] scaled = Summary.of("x", map(chains, x -> Math.scalb(x, exponent))).figures();
    for (int i = 0; i < plain.length; i++) {
      assertThat(scaled[i]).isEqualTo(i < 7 ? Math.scalb(plain[i], exponent) : plain[i]);
    }
  }

  private static Verdict verdict(ChainHealth health, double[][]... variables) {
    return Verdict.of(
        Arrays.stream(variables).map(chains -> Summary.of("x", chains)).toList(),
        Collections.nCopies(4, health),
        variables[0][0].length);
  }

  @Test
  void eachFaultHasItsWarningAndRemedy() {
    double[][] good = chains(4, 1000, 0, 0);
    ChainHealth healthy = new ChainHealth(1000, 0, 0, 1);
    assertThat(verdict(healthy, good, map(good, x -> 3), map(good, x -> x > 0 ? 1 : 0)))
        .isEqualTo(new Verdict(true, List.of()));
    Map<String, Verdict> failing =
        Map.of(
            "R-hat is above 1.01 for x",
            verdict(healthy, chains(4, 1000, 0, 0.1)),
            "Run longer chains",
            verdict(healthy, chains(4, 50, 0, 0)),
            "below 400",
            verdict(healthy, chains(4, 1, 0, 0)),
            "did not move",
            verdict(healthy, map(good, x -> 3)),
            "8 of 4,000 transitions (0.20%) diverged",
            verdict(new ChainHealth(1000, 2, 0, 1, true), good),
            "4 of 40,000 transitions (0.010%) diverged",
            verdict(new ChainHealth(10_000, 1, 0, 1), good),
            "E-BFMI is below 0.3",
            verdict(new ChainHealth(1000, 0, 0, 0.1), good));
    Map<String, Verdict> passing =
        Map.of(
            "Raise the limit",
            verdict(new ChainHealth(1000, 0, 5, 1), good),
            "So few do not fail a run",
            verdict(new ChainHealth(1000, 1, 0, 1, true), good),
            "not finite",
            verdict(healthy, good, map(good, x -> Math.log(x))));
    Stream.of(failing, passing)
        .forEach(
            cases ->
                cases.forEach(
                    (message, verdict) -> {
                      assertThat(verdict.converged())
                          .as(message)
                          .isEqualTo(passing.containsKey(message));
                      assertThat(String.join("\n", verdict.warnings())).contains(message);
                    }));
  }

  @Test
  void ebfmiIsTwoForIndependentEnergies() {
    assertThat(ChainHealth.ebfmi(chains(1, 10_000, 0, 0)[0])).isCloseTo(2, within(0.1));
  }

  private static StanCsv stan(String text) throws IOException {
    return StanCsv.read("c.csv", new BufferedReader(new StringReader(text)));
  }

  @Test
  void stanCsvDropsWarmupAndRespellsIndices() throws IOException {
    StanCsv chain =
        stan(
            """
            # max_depth = 3
            treedepth__,divergent__,z.1.1,z.2.1,a.b
            9,1,9,9,9
            # Adaptation terminated
            3,1,1,-inf,nan
            2,0,2,4,5

            # done
            """);
    assertThat(chain.names())
        .containsExactly("treedepth__", "divergent__", "z[1,1]", "z[2,1]", "a.b");
    assertThat(chain.columns()[3]).containsExactly(Double.NEGATIVE_INFINITY, 4);
    assertThat(chain.health()).isEqualTo(new ChainHealth(2, 1, 1, Double.NaN));
    assertThatThrownBy(() -> stan("a,b\n1,2\n3,x\n"))
        .hasMessageContaining("c.csv, line 3: column 'b' holds 'x'");
    assertThatThrownBy(() -> StanCsv.join(List.of(stan("a\n1\n"), stan("a\n1\n2\n"))))
        .hasMessageContaining("equal length");
  }
}
