package io.puck.regression.prior;

import io.puck.table.Cells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A prior on several parameters together. */
public sealed interface JointPrior extends Serializable {
  /** As {@code --prior} would take it. */
  String label();

  /** Of a monotonic term's shares, with one concentration for all or one for each. */
  record Dirichlet(List<Double> concentrations) implements JointPrior {
    static Dirichlet parse(String arguments) {
      List<Double> values =
          Arrays.stream(arguments.strip().replaceFirst("^c\\s*\\((.*)\\)$", "$1").split(",", -1))
              .map(each -> Cells.number(each.strip()))
              .toList();
      if (!values.stream().allMatch(value -> value > 0 && Double.isFinite(value))) {
        throw new IllegalArgumentException("its concentrations must be finite numbers above 0");
      }
      return new Dirichlet(values);
    }

    @Override
    public String label() {
      return concentrations.stream()
          .map(Cells::show)
          .collect(Collectors.joining(", ", "dirichlet(", ")"));
    }
  }

  /**
   * The regularised horseshoe (Piironen and Vehtari, 2017), with the arguments that brms gives it.
   */
  record Horseshoe(Map<String, Double> given) implements JointPrior {
    private static final List<String> ARGUMENTS =
        List.of(
            "df", "scale_global", "df_global", "scale_slab", "df_slab", "par_ratio", "autoscale");
    private static final Map<String, Double> DEFAULTS = Map.of("scale_slab", 2.0, "df_slab", 4.0);

    static Horseshoe parse(String arguments) {
      Map<String, Double> given = new HashMap<>();
      for (String argument :
          arguments.isBlank() ? new String[0] : arguments.replaceAll("\\s", "").split(",", -1)) {
        int equals = argument.indexOf('=');
        String name =
            equals >= 0
                ? argument.substring(0, equals)
                : ARGUMENTS.stream()
                    .filter(each -> !given.containsKey(each))
                    .findFirst()
                    .orElse("");
        String text = argument.substring(equals + 1);
        boolean logical = name.equals("autoscale");
        double value =
            !logical
                ? Cells.number(text)
                : text.matches("T(RUE)?") ? 1 : text.matches("F(ALSE)?") ? 0 : Double.NaN;
        if (!ARGUMENTS.contains(name) || given.put(name, value) != null) {
          throw new IllegalArgumentException(
              "it takes " + String.join(", ", ARGUMENTS) + ", each once");
        }
        if (!Double.isFinite(value) || !(logical || value > 0)) {
          throw new IllegalArgumentException(
              "its "
                  + name
                  + (logical ? " must be TRUE or FALSE" : " must be a finite number above 0"));
        }
      }
      return new Horseshoe(Map.copyOf(given));
    }

    public double get(String argument) {
      return given.getOrDefault(argument, DEFAULTS.getOrDefault(argument, 1.0));
    }

    /** The scale of the global parameter's prior, before any sigma multiplies it. */
    public double globalScale(int rows) {
      return given.containsKey("par_ratio")
          ? get("par_ratio") / Math.sqrt(rows)
          : get("scale_global");
    }

    @Override
    public String label() {
      return ARGUMENTS.stream()
          .filter(given::containsKey)
          .map(
              name ->
                  name
                      + " = "
                      + (!name.equals("autoscale")
                          ? Cells.show(get(name))
                          : get(name) == 1 ? "TRUE" : "FALSE"))
          .collect(Collectors.joining(", ", "horseshoe(", ")"));
    }
  }
}
