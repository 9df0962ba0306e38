package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tuples and complex numbers, from the data to the draws. */
class CompositesTest {
  private static final String FUNCTIONS =
      """
      tuple(int, vector) shift(tuple(int, vector) t, real by) { return (t.1 + 1, t.2 + by); }
      real pick(tuple(real, real) t) { return 1; }
      real pick(tuple(real, complex) t) { return 2; }
      real never();
      real unused() { return laplace_marginal(1); }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '#',
      textBlock =
          """
          print(shift(shift((1, [1, 2]'), 1), 2)); @ (3,[4,5])
          int i; vector[1] v; (i, v) = shift((1, [1]'), 1); print(i, v); @ 2[2]
          tuple(real, real) t = (1, 2); t = (t.2, t.1); print(t); @ (2,1)
          vector[1] x = [1]'; vector[1] y = [2]'; (x, y) = (y, x); print(x, y); @ [2][1]
          array[2] tuple(int, tuple(vector[2], real)) a; a[2].2.1[2] = 3; a[2].2.1[2] *= 2; a[1] = a[2]; print(a[1].2.1[2]); @ 6
          for (t in append_array({(1, 2)}, reverse({(3, 4.5), (5, 6)}))[2:]) print(t.2 * t.1 > 20); @ #1\\n0#
          print(size(rep_array((1, 2), 3)), 0 ? (1, 2) : (3.5, 4)); @ 3(3.5,4)
          print(pick((1, 2)), pick((1, 2i))); @ 12
          complex z = 1 + 2i; z *= z; print(z); @ (-3,4)
          complex_matrix[1, 2] w = [[1, 2i]]; w[1, 1] = 3; for (z in w) print(z * 1i); @ #(0,3)\\n(-2,0)#
          """)
  void statementsPrintWhatStanWould(String statements, String expected) {
    assertThat(Programs.printed(FUNCTIONS, statements)).isEqualTo(expected.replace("\\n", "\n"));
  }

  @Test
  void eachLeafIsReadConstrainedAndSavedUnderItsOwnName() {
    String code =
        "functions {"
            + FUNCTIONS
            + """
            }
            data { array[2] tuple(int, vector[2]) d; complex_vector[2] z; vector[2] low; }
            parameters { array[2] tuple(real<lower=0>, vector<lower=low>[2]) t; complex w; }
            model { for (k in 1:2) shift(d[k], t[k].1).2 ~ normal(t[k].2, abs(w * z[k])); }
            generated quantities { tuple(int, complex) g = (d[2].1, z[2] + d[1].2[2]); }
            """;
    String data =
        "{\"d\": [{\"1\": 7, \"2\": [1, 2]}, {\"1\": 8, \"2\": [3, 4]}], \"z\": [[1, 2], [3, 4]],"
            + " \"low\": [10, 20]}";
    Target target = Programs.target(code, data);
    assertThat(Programs.outputs(target, new double[8]))
        .containsEntry("t:1[2]", 1.0)
        .containsEntry("t:2[1,2]", 21.0)
        .containsEntry("w:imag", 0.0)
        .containsEntry("g:1", 8.0)
        .containsEntry("g:2:real", 5.0)
        .containsEntry("g:2:imag", 4.0);
    GradientCheck.require(target, RandomStream.of(1, 1));
    assertThatThrownBy(() -> Programs.target(code, data.replace("\"1\": 8, ", "")))
        .hasMessageContaining("'d:1' is missing from some of the tuples");
    assertThatThrownBy(() -> Programs.target(code, data.replace("[[1, 2], [3, 4]]", "[1, 2, 3]")))
        .hasMessageContaining("as a pair");
  }
}
