package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DumpTest {
  private static final String CODE =
      """
      data { int N; array[N] int k; matrix[2, 3] m; array[2, 1, 2] real a; vector[0] none; vector[1] one; real top; }
      generated quantities { vector[6] x = [k[3], m[1, 2], m[2, 3], a[1, 1, 2], one[1], top]'; }
      """;

  private static final String DUMP =
      """
      # Written by R
      "N" <-
      3L
      k <- 5:3; `m` <- structure(c(1, 2, -3e-1, 4, 5, 6),
        .Dim = 2:3, .Dimnames = list(c("a", "b"), NULL))
      a <- structure(1:4, dim = c(2L, 1L, 2L))
      none <- numeric(0)
      one <- c(first = TRUE)
      top = Inf
      unused <- c("text", NA)
      """;

  @Test
  void valuesAreByColumns() {
    assertThat(Programs.outputs(Programs.target(CODE, DUMP.replace("\n", "\r\n")), 0).values())
        .containsExactly(3.0, -0.3, 6.0, 3.0, 1.0, Double.POSITIVE_INFINITY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      value = {
        "5:3; c(1, NA, 3); line 4: 'k' has a missing value",
            "2:3; 2:4; has 6 values, but dimensions [2, 3, 4]",
            "5:3; 1:2000000000; may stand for at most",
        "5:3; c(1 2); line 4: expected ','", "top = Inf; N <- 1; 'N' is given twice",
            "3L; sqrt(9); is made by 'sqrt'"
      })
  void aFaultIsNamedWithItsLine(String good, String bad, String message) {
    assertThatThrownBy(() -> Programs.target(CODE, DUMP.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
