package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * Writes the transforms of parameters, and the checks of other variables against their
 * declarations.
 */
final class Constraining {
  private Constraining() {}

  /** Java for the tensor that a parameter's coordinates give. */
  static String transform(Statement.Declare declare, Frame frame, Sheet sheet) {
    Map<String, Expression> bounds = declare.bounds();
    BinaryOperator<String> bound =
        (key, otherwise) ->
            ", "
                + Optional.ofNullable(bounds.get(key))
                    .map(value -> Values.boxed(value, frame, sheet))
                    .orElse("scalar(" + otherwise + ", 0, false)");
    int index = frame.generator().index(declare.variable());
    String owner = frame.traces() ? "Unrolled." : "Parameters.";
    String call;
    if (bounds.containsKey("lower") || bounds.containsKey("upper")) {
      call =
          owner
              + "bounded(this, "
              + index
              + bound.apply("lower", "Double.NEGATIVE_INFINITY")
              + bound.apply("upper", "Double.POSITIVE_INFINITY");
    } else if (!bounds.isEmpty()) {
      call =
          owner
              + "affine(this, "
              + index
              + bound.apply("offset", "0")
              + bound.apply("multiplier", "1");
    } else if (declare.typeName().isPlain()) {
      call = "Parameters.unbounded(this, " + index;
    } else if (frame.traces()) {
      call =
          "transformed("
              + frame
                  .generator()
                  .leftovers
                  .routine("Parameters.structured(after(a[0]), " + index + ")");
    } else {
      call = "Parameters.structured(this, " + index;
    }
    frame.newSite(sheet);
    return call + ")";
  }

  /** A trace has no messages, and so checks it as a function's argument. */
  static void checkStructure(Statement.Declare declare, Frame frame, Sheet sheet) {
    Variable variable = declare.variable();
    if (frame.traces()) {
      Entry check = Library.named("as_" + declare.typeName() + "__").get(0);
      Values.of(
          new Expression.Builtin(
              variable.type, check, List.of(new Expression.Read(variable)), false),
          frame,
          sheet);
    } else {
      sheet.line("Validity.structure(" + arguments(variable, frame) + ")");
    }
  }

  static void checkBound(Statement.Declare declare, String key, Frame frame, Sheet sheet) {
    String bound = Values.boxed(requireNonNull(declare.bounds().get(key)), frame, sheet);
    frame.newSite(sheet);
    sheet.line(
        (frame.traces() ? "Unrolled" : "Validity")
            + ".bound("
            + arguments(declare.variable(), frame)
            + ", "
            + bound
            + (key.equals("lower") ? ", 1)" : ", -1)"));
  }

  private static String arguments(Variable variable, Frame frame) {
    return "this, "
        + frame.generator().index(variable)
        + ", "
        + frame.variable(variable).boxed(variable.type, frame.isActive(variable));
  }
}
