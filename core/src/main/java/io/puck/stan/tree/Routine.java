package io.puck.stan.tree;

import io.puck.model.BadInputException;
import io.puck.stan.syntax.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function with a body: the user's, or one of the library's for particular argument types. */
public final class Routine {
  public final String name;
  public final Type result;

  /** As they are written. */
  public final List<Variable> declared;

  /** With a variable for each leaf of a tuple or complex one. */
  public final List<Variable> arguments;

  public final boolean fromLibrary;

  /** Set after the routine is made, since it may call itself. */
  public Statement body = new Statement.Group(List.of());

  /** Why no block may reach it, if it uses what is left out. */
  public @Nullable BadInputException refusal;

  public Routine(String name, Type result, List<Variable> arguments, boolean fromLibrary) {
    this.name = name;
    this.result = result;
    this.declared = arguments;
    this.arguments =
        arguments.stream()
            .flatMap(
                each ->
                    each.type.leaves().stream()
                        .map(leaf -> new Variable(each.name, leaf, each.role, null)))
            .toList();
    this.fromLibrary = fromLibrary;
  }

  /** The leaves of a composite result come packed in one array. */
  public Type returned() {
    return result.isComposite() ? Type.REAL.array() : result;
  }

  public List<Type> types() {
    return declared.stream().map(argument -> argument.type).toList();
  }

  public boolean changesTarget() {
    return name.endsWith("_lp") || name.endsWith("_jacobian") || name.endsWith("_jacobian__");
  }

  public boolean isRandom() {
    return name.endsWith("_rng") || name.endsWith("_rng__");
  }

  public boolean isDensity() {
    return name.endsWith("_lpdf") || name.endsWith("_lpmf");
  }
}
