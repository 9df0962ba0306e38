package io.puck.stan.library;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How functions go into a {@link io.puck.stan.trace.Trace}. Any that is not here is recorded whole:
 * a primitive as a function that is called for each element, and a call of the runtime as a call.
 */
public final class TracedForms {
  private static final Map<Body, String> OPERATIONS = new HashMap<>();
  private static final Map<Body, String> FORMULAS = new HashMap<>();
  private static final Map<Body, String> UNROLLED = new HashMap<>();

  /** These only move elements about, with their slots, and so need no other form. */
  private static final String MOVES =
      "' append_array append_col append_row as_matrices__ as_vectors__ columns__ copy__ diagonal"
          + " dims pack__ rep_array rep_matrix rep_row_vector rep_vector split__ split_reals__"
          + " stack__ to_array_1d to_matrix to_row_vector to_vector unpack__ unpack_int__"
          + " unpack_ints__";

  static {
    operation("+", 2, "plus($x, $y)");
    operation("-", 2, "minus($x, $y)");
    operation("-", 1, "scale(-1, $x)");
    operation("*", 2, "times($x, $y)");
    operation("/", 2, "over($x, $y)");
    operation("pow", 2, "pow($x, $y)");
    operation("weigh__", 2, "weigh($w, $x)");
    operation("log_sum_exp", 2, "apply(Op.LOG_SUM_EXP, $x, $y)");
    operation("sigmoid__", 2, "apply(Op.INV_LOGIT, $x)");
    operation("softplus__", 2, "apply(Op.LOG1P_EXP, $x)");
    for (String name : List.of("square", "inv", "sqrt", "abs", "exp", "log", "log1p")) {
      operation(name, 1, "apply(Op." + name.toUpperCase(Locale.ROOT) + ", $x)");
    }
    formula("bernoulli__", 2, "n != 0 ? log(p) : log1m(p)");
    formula("weigh_log__", 3, "weigh__(w, l)");
    formula("flat__", 2, "l");
    formula("log_or_zero__", 1, "log(x)");
    formula("close_logs__", 3, "difference");
    formula("log1p_square__", 2, "log1p(square(x) * w)");
    formula("mix__", 5, "log_sum_exp(x + log_p, y + log_rest)");
    unrolled("*", "Unrolled.multiply(this, $routine, $x, $y)");
    unrolled("max", "Unrolled.extreme(this, $x, 1)");
    unrolled("min", "Unrolled.extreme(this, $x, -1)");
    unrolled("shift__", "Unrolled.shift(this, $x)");
    unrolled("log_sum_exp", "Unrolled.logSumExp(this, $x)");
    unrolled("as_simplex__", "Unrolled.simplex(this, $x)");
    unrolled("as_ordered__", "Unrolled.ordered(this, $x)");
    Arrays.stream(MOVES.split(" "))
        .flatMap(TracedForms::runtimeCalls)
        .forEach(body -> UNROLLED.put(body, body.java()));
  }

  private TracedForms() {}

  private static void operation(String name, int arguments, String java) {
    OPERATIONS.put(Library.scalar(name, arguments).body(), java);
  }

  private static void formula(String name, int arguments, String text) {
    FORMULAS.put(Library.scalar(name, arguments).body(), text);
  }

  private static void unrolled(String name, String java) {
    runtimeCalls(name).forEach(body -> UNROLLED.put(body, java));
  }

  private static Stream<Body.Native> runtimeCalls(String name) {
    return Library.named(name).stream()
        .map(Entry::body)
        .filter(Body.Native.class::isInstance)
        .map(Body.Native.class::cast);
  }

  /** The method of the trace that records a primitive. */
  public static Optional<String> operation(Entry entry) {
    return Optional.ofNullable(OPERATIONS.get(entry.body()));
  }

  /** A primitive in terms of such operations, without its care at the extremes. */
  public static Optional<String> formula(Entry entry) {
    return Optional.ofNullable(FORMULAS.get(entry.body()));
  }

  /** Java for a call of the runtime, in which {@code $routine} numbers its usual form. */
  public static Optional<String> unrolled(Entry entry) {
    return Optional.ofNullable(UNROLLED.get(entry.body()));
  }
}
