package io.puck.stan;

import io.puck.stan.check.HigherOrder;
import io.puck.stan.check.Lifting;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Writes the list of built-in functions from the library's table. */
final class CoveragePage {
  private static final String ACCURACY =
      """

      ## Accuracy

      Densities, tails and truncations work in logs, so they keep their value and gradient where the probability underflows:
      `weibull_lcdf(1e-10 | 40, 1)` is -921.034, and `50.3 ~ normal(mu, 1) T[50, 51]` is finite near `mu = 0`.

      The tests compare them, and the regression families and priors, with mpmath at arguments from 1e-200 to 1e200 and shapes up to 1e18.
      `bench/python/run extremes.py` writes those values. A log density must be within 1e-9 and a slope within 1e-7, relatively, or absolutely
      if it is below 1. The slope by a positive argument is judged by its log, and the slope by a probability by its log odds.

      Less is reached in these regions:

      | Region | What happens |
      |---|---|
      | Counts, trials or mean counts above about a million | The log mass has an absolute error of about 1e-16 n log n, which is 1e-5 at the largest int |
      | Shapes above about 1e9, near the mode | The error is what rounding an argument would cause: 1e-16 times the shape in a slope by a log, and 1e-7 in the value at a shape of 1e18 |
      | A log density below about -1e8 | A slope near 0 has an absolute error of about 1e-16 times the log density |
      | A truncation far in a tail | The density and the mass are separate terms, each good to 16 digits. A million standard deviations out, their difference is good to 1e-4. If either overflows, the point is rejected |
      | `T[L, U]` on a program's own distribution | It is as exact as the program's `_lcdf`, and its `_lccdf` if it has one. A very narrow interval cancels; a built-in density is integrated there |
      | An ordered probit with close cut points | The log mass has an error of about 1e-16 over their gap, times the size of the predictor if that is above 1 |
      | `hmm_marginal` with transition probabilities of 0 | A state whose probability sinks below 1e-308 is lost, even if later observations slowly come to favour it. If one observation alone does, the sum is redone in logs |
      | `hmm_hidden_state_prob`, `hmm_latent_rng` | They are not redone in logs |
      | `wiener` with `sw` or `st0`, and its tails | Their slopes are central differences, good to about 1e-8 |
      | A hypergeometric series | The point is rejected if it takes over a million terms, as near z = 1, or if its terms cancel to 8 digits |
      | `beta_neg_binomial_lccdf` | It is 1 less the lower tail, and so loses digits where it is small |
      | `multi_student_t`, over 1e154 scales from its location | The squared distance overflows, and the point is rejected |

      A program's own arithmetic is not rewritten: `log(Phi(x))` underflows where `std_normal_lcdf(x)` does not.
      """;

  private CoveragePage() {}

  static String text() {
    StringBuilder page =
        new StringBuilder(
            """
            # Stan functions

            Every function and operator that a [Stan program](stan.md) can call. This page is written from the compiler's own table, by
            `mvn test -pl core -Dtest=LibraryTest -Dwrite=true`. Stan's functions reference says what each one means.

            `[]` is an array dimension, and `a|b` is either type. A letter is the same type wherever it appears: `T` is any type, `V` a vector or
            row vector, and `M` one of those or a matrix. `E` is a scalar, or any one container whose elements are taken in turn. A result of
            `reals` or `ints` is an array if any argument is not a scalar. Each `_lpdf` and `_lpmf` also has its `_lupdf` or `_lupmf`, and its `~`.

            """);
    new TreeMap<>(Signature.GROUPS)
        .forEach((name, types) -> page.append("- `" + name + "` is `" + types + "`.\n"));
    page.append(
"""
- `Z` is to complex numbers what `E` is to reals, and `R` is its shape in reals.
- `A` is a vector in any arrays, and `B` a matrix in the same arrays.
- `a&b` is a tuple.
""");
    page.append(ACCURACY);
    Map<String, String> areas = new LinkedHashMap<>();
    Library.entries()
        .filter(entry -> !entry.isInternal())
        .forEach(
            entry ->
                areas.merge(
                    entry.area(),
                    entry.signature().result() + " " + entry.name() + entry.signature() + "\n",
                    String::concat));
    areas.put("Functions that take a function", String.join("\n", HigherOrder.NAMES) + "\n");
    areas.put(
        "Functions that take complex values wherever they take reals",
        String.join("\n", Lifting.names()) + "\n");
    areas.forEach((area, lines) -> page.append("\n## " + area + "\n\n```\n" + lines + "```\n"));
    return page.toString();
  }
}
