package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.stan.data.StanValues;
import io.puck.stan.data.TableBinding;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.syntax.Block;
import io.puck.table.CsvText;
import io.puck.table.Needs;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataTest {
  private static final String ECHO =
      """
      data { int<lower=0> N; array[N] int<upper=9> k; array[2] matrix[N, 3] x; }
      generated quantities { int last = N > 0 ? k[N] : 0; real picked = N > 0 ? x[2, N, 1] : 0; }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          {"N": 2, "k": [1, 5], "x": [[[1,2,3],[4,5,6]], [[7,8,9],[10,11,12]]]} => 5 => 10
          {"N": 1.0, "k": 5e0, "x": [[[1,2,3]], [["-Inf",8,9]]], "note": {"a": ["inf", null]}} => 5 => -Infinity
          {"N": 1, "k": [true], "x": [[[NaN,-Infinity,-Inf]], [[Inf,"NaN","+infinity"]]]} => 1 => Infinity
          {"N": 0, "k": [], "x": [[], []]} => 0 => 0
          {"N": 0} => 0 => 0
          """)
  void jsonIsReadAsStansInterfacesWriteIt(String json, double last, double picked) {
    assertThat(Programs.outputs(Programs.target(ECHO, json), 0).values())
        .containsExactly(last, picked);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          {"n": 1} => the data have no value for 'N'
          {"N": -1} => N is -1, but must be at least 0
          {"N": 1.5} => data.json, line 1: 'N' must hold ints, but it is 1.5
          {"N": 3000000000} => must hold ints
          {"N": [1]} => is of size [1], but is declared as one number
          {"N": 2000000000, "k": [1]} => is of size [1], but is declared as of size [2000000000]
          {"N": 2, "k": [1, 10]} => k[2] is 10, but must be at most 9
          {"N": 2, "k": [1, null]} => has a missing value
          {"N": 2, "k": [1, "two"]} => which is not a number, at line 1, column 19
          {"N": 2, "k": [1, [2]]} => mixes numbers and arrays
          {"N": 1, "k": [1], "x": [[[1,2,3]], [[1,2]]]} => has rows of both 3 and 2
          {"N": 1, "N": 2} => column 10: 'N' is given twice
          {"N": 1,} => this is not valid JSON: Unexpected character
          {"N": [1 => this is not valid JSON
          [1] => one JSON object
          {"N": 0} {"N": 0} => more after the object ends
          """)
  void badDataAreNamed(String json, String message) {
    assertThatThrownBy(() -> Programs.target(ECHO, json))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void deepJsonIsRefused() {
    assertThatThrownBy(() -> Programs.target(ECHO, "{\"N\": " + "[".repeat(100_000)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nesting");
  }

  @Test
  void theFingerprintIgnoresLayoutButNotValues() {
    List<Declared> declared = Programs.compile(ECHO).declared(Block::isData);
    Function<String, String> of = json -> Programs.values(json, declared).fingerprint(declared);
    assertThat(of.apply("{\"N\":2,\"k\":[1,2]}"))
        .isEqualTo(of.apply("{\"k\": [1.0, 2],\n\"z\": 1, \"N\": 2}"))
        .isNotEqualTo(of.apply("{\"N\":2,\"k\":[2,1]}"));
  }

  private static final String TABULAR =
      """
      data { int N; int K; int G; array[N] int<upper=G> g; matrix[N, K] X; array[N] int y; real scale; }
      generated quantities { array[3] int sizes = {N, K, G}; real picked = scale * X[2, 1] + 10 * g[1] + y[2]; }
      """;

  private static Map<String, Double> fromTable(String csv, String json) {
    StanProgram program = Programs.compile(TABULAR);
    List<Declared> declared = program.declared(Block.DATA::equals);
    StanValues values = Programs.values(json, declared);
    Source source = new CsvText(csv);
    TableBinding binding = new TableBinding(declared, source.columns(), values);
    try (Table table = Table.read(source, Needs.of(binding.columns()))) {
      binding.bind(table, values);
    }
    Globals data = StanPosterior.prepare(program, values, 1);
    return Programs.outputs(
        StanPosterior.of(program, data, Initials.RANDOM, List.of(), 1).newTarget(), 0);
  }

  @Test
  void columnsBindByNameAndGiveTheirSizes() {
    String csv = "y,X_2,g,X_1,unused\n1,2,z,3,\n4,5,a,6,\n7,NA,m,9,\n";
    assertThat(fromTable(csv, "{\"scale\": 100}").values()).containsExactly(2.0, 2.0, 2.0, 624.0);
    assertThatThrownBy(() -> fromTable(csv, "{}")).hasMessageContaining("no value for 'scale'");
    assertThatThrownBy(() -> fromTable(csv, "{\"scale\": 1, \"N\": 3}"))
        .hasMessageContaining("column g: 'g' is of size [2]");
    assertThatThrownBy(() -> fromTable(csv, "{\"y\": [1, 2]}"))
        .hasMessageContaining("'y' is both in the table");
    assertThatThrownBy(() -> fromTable(csv.replace("y,", "Y,"), "{}"))
        .hasMessageContaining("Did you mean 'Y'?");
    assertThatThrownBy(() -> fromTable(csv.replace("4,5", "4.5,5"), "{\"scale\": 1}"))
        .hasMessageContaining("element [2] is 4.5");
  }

  /** The values of one point, given as initial values, must lead back to that point's values. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "vector<lower=b>[3]",
        "vector<upper=b>[3]",
        "vector<lower=b, upper=9>[3]",
        "vector<offset=b, multiplier=2>[3]",
        "vector[3]",
        "simplex[3]",
        "unit_vector[3]",
        "ordered[3]",
        "positive_ordered[3]",
        "sum_to_zero_vector[3]",
        "corr_matrix[3]",
        "cov_matrix[3]",
        "cholesky_factor_corr[3]",
        "cholesky_factor_cov[3, 2]",
        "row_stochastic_matrix[3, 4]",
        "column_stochastic_matrix[3, 4]",
        "sum_to_zero_matrix[3, 4]"
      })
  void initialValuesUndoEachTransform(String type) {
    String code =
        "parameters { real b; array[2] %s x; } transformed parameters { array[2] %s valid = x; } model { target += exp(x[2]); target += x[1, 2]; }"
            .formatted(type, type);
    Target target = Programs.target(code);
    double[] position = StartingPoints.draw(target, RandomStream.of(1, 1));
    GradientCheck.require(target, position);
    Map<String, Double> values = Programs.outputs(target, position);
    Target started =
        Programs.target(
            code, "{}", "{\"b\": " + values.get("b") + ", \"x\": " + json(values, "x[") + "}");
    Programs.outputs(started, StartingPoints.draw(started, RandomStream.of(2, 2)))
        .forEach(
            (name, value) -> assertThat(value).as(name).isCloseTo(values.get(name), within(1e-9)));
  }

  private static String json(Map<String, Double> values, String prefix) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (int i = 1; ; i++) {
      String deeper = prefix + i + ",";
      if (values.containsKey(prefix + i + "]")) {
        array.add(values.get(prefix + i + "]").toString());
      } else if (values.keySet().stream().anyMatch(name -> name.startsWith(deeper))) {
        array.add(json(values, deeper));
      } else {
        return array.toString();
      }
    }
  }

  @Test
  void anInitialValueOutsideItsBoundsIsNamed() {
    Target target = Programs.target("parameters { real<lower=0> s; real t; }", "{}", "{\"s\": -1}");
    assertThatThrownBy(() -> StartingPoints.draw(target, RandomStream.of(1, 1)))
        .hasMessageContaining("s is -1, but must be at least 0");
  }
}
