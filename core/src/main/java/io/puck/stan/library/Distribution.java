package io.puck.stan.library;

import io.puck.math.TailRule;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Declares the vectorised functions of one univariate distribution. */
final class Distribution {
  static final String INFINITY = "positive_infinity()";

  private final Entries library;
  private final String name;
  private final boolean discrete;
  private final String variate;
  private final String parameters;
  private String relations = "";

  /** Arguments are written {@code y:finite}, with {@code ints} before those that are whole. */
  Distribution(Entries library, String name, String variate, String... parameters) {
    this.library = library;
    this.name = name;
    this.discrete = variate.startsWith("ints ");
    this.variate = typed(variate);
    this.parameters =
        Arrays.stream(parameters).map(each -> ", " + typed(each)).collect(Collectors.joining());
  }

  private static String typed(String argument) {
    return argument.startsWith("ints ") ? argument : "reals " + argument;
  }

  /** A check that relates the parameters. */
  Distribution where(String check) {
    relations = " where " + check;
    return this;
  }

  Distribution density(String formula) {
    return density(formula, relations);
  }

  /** With checks that involve the variate. */
  Distribution density(String formula, String checks) {
    library.sum(
        "real " + name + (discrete ? "_lpmf(" : "_lpdf(") + variate + parameters + ")" + checks,
        formula);
    return this;
  }

  /**
   * A density whose textbook terms cancel where the test {@code large} holds. There they are 0, and
   * {@code instead} gives the value; elsewhere it must be 0. The terms stay apart, so that a loop
   * can leave out those that are the same for each element.
   */
  static String unless(String large, List<String> terms, String instead) {
    return terms.stream()
        .map(term -> "(" + large + " ? 0 : " + term + ") + ")
        .collect(Collectors.joining("", "", instead));
  }

  /** The logs of the two tails of a distribution on the whole line. */
  Distribution tails(String lower, String upper) {
    return tails("-" + INFINITY, INFINITY, "0", lower, upper);
  }

  /** The same for the positive numbers, or the counts. */
  Distribution positiveTails(String lower, String upper) {
    return tails(discrete ? "-1" : "0", INFINITY, "1", lower, upper);
  }

  /**
   * The formulas hold strictly between the ends. Elsewhere they are given a safe value, so that
   * their slopes stay finite, and their results go unused.
   */
  Distribution tails(String low, String high, String safe, String lower, String upper) {
    String inside = "(y > " + low + ") * (y < " + high + ")";
    String arguments =
        "(" + (discrete ? "ints y" : "reals y:number") + parameters + ")" + relations;
    String value = "(" + inside + " ? y : " + safe + ")";
    library.sum(
        "real " + name + "_lcdf" + arguments,
        inside + " ? " + lower.replaceAll("\\by\\b", value) + " : require__(y > " + low + ")");
    library.sum(
        "real " + name + "_lccdf" + arguments,
        inside + " ? " + upper.replaceAll("\\by\\b", value) + " : require__(y < " + high + ")");
    return cumulative();
  }

  /** For a count: the lower tail term by term. The upper is the rest, or NAME_above__ if small. */
  Distribution summedTails() {
    List<String> names =
        Stream.concat(
                Stream.of("y"),
                Pattern.compile("\\w+ (\\w+)")
                    .matcher(parameters)
                    .results()
                    .map(match -> match.group(1)))
            .toList();
    String loop =
        """
        real total = 0;
        for (i in 1:abs(COUNT)) {
          real part = negative_infinity();
          for (k in 0:nth__(y, i)) part = log_sum_exp(part, NAME_lpmf(k | REST));
          total += TAIL;
        }
        return total;
        """
            .replace(
                "COUNT",
                names.stream()
                    .map(each -> "count__(" + each + ")")
                    .reduce((a, b) -> "common__(" + a + ", " + b + ")")
                    .orElseThrow());
    String rest =
        names.stream()
            .skip(1)
            .map(each -> "nth__(" + each + ", i)")
            .collect(Collectors.joining(", "));
    UnaryOperator<String> with =
        tail -> loop.replace("TAIL", tail).replace("NAME", name).replace("REST", rest);
    library.define("real " + name + "_lcdf(ints y" + parameters + ")", with.apply("part"));
    library.define(
        "real " + name + "_lccdf(ints y" + parameters + ")",
        with.apply("part < -1e-3 ? log1m_exp(part) : NAME_above__(nth__(y, i), REST)"));
    return cumulative();
  }

  /** The product of the elements' distribution functions, from an {@code _lcdf}. */
  Distribution cumulative() {
    String unchecked = parameters.replaceAll(":\\w+", "");
    String names = unchecked.replaceAll("\\w+ ", "").replaceFirst(",", " |");
    library.macro(
        "real " + name + "_cdf(" + (discrete ? "ints y" : "reals y") + unchecked + ")",
        "exp(" + name + "_lcdf(y" + names + "))");
    sliver(unchecked, names);
    return this;
  }

  /** The log of the mass above one bound and up to another, when their tails differ too little. */
  private void sliver(String unchecked, String names) {
    String sum =
        """
        real total = negative_infinity();
        for (k in start + 1:end) total = log_sum_exp(total, NAME_lpmf(k REST));
        return total;
        """;
    String integral =
        """
        real total = negative_infinity();
        for (k in 1:SIZE) {
          real at = start + (end - start) * rule_node__(k);
          total = log_sum_exp(total, log(rule_weight__(k)) + NAME_lpdf(at REST));
        }
        return total + log(end - start);
        """;
    String bounds = discrete ? "int start, int end" : "real start, real end";
    library.define(
        "real " + name + "_sliver__(" + bounds + unchecked + ")",
        (discrete ? sum : integral)
            .replace("SIZE", Integer.toString(TailRule.SIZE))
            .replace("NAME", name)
            .replace(" REST", names));
  }

  Distribution draw(String formula) {
    library.formula(
        (discrete ? "ints " : "reals ")
            + name
            + "_rng("
            + parameters.replaceFirst(", ", "")
            + ")"
            + relations,
        formula);
    return this;
  }
}
