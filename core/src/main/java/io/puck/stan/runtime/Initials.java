package io.puck.stan.runtime;

import io.puck.stan.syntax.Block;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where the chains start.
 *
 * @param values for some of the parameters, by name; the chains take these in turn
 * @param radius the others start within this distance of 0, on the unconstrained scale
 * @param given whether the user has said so, even if it is what is usual
 */
public record Initials(List<Map<String, Tensor>> values, double radius, boolean given)
    implements Serializable {
  static final double USUAL_RADIUS = 2;
  public static final Initials RANDOM = new Initials(List.of(Map.of()), USUAL_RADIUS, false);

  public static Initials within(double radius) {
    return new Initials(List.of(Map.of()), radius, true);
  }

  /** Reads whichever parameters have values. */
  public static Initials read(List<? extends Machine.Inputs> each, Compiled program, Globals data) {
    List<Map<String, Tensor>> values =
        each.stream().map(inputs -> values(inputs, program, data)).toList();
    return values.stream().allMatch(Map::isEmpty)
        ? RANDOM
        : new Initials(values, USUAL_RADIUS, true);
  }

  private static Map<String, Tensor> values(Machine.Inputs inputs, Compiled program, Globals data) {
    Map<String, Tensor> values = new HashMap<>();
    for (int i = 0; i < program.declared().size(); i++) {
      Declared variable = program.declared().get(i);
      if (variable.block() == Block.PARAMETERS) {
        inputs
            .read(variable, data.variables[i])
            .ifPresent(value -> values.put(variable.name(), value));
      }
    }
    return values;
  }
}
