package io.puck.stan.syntax;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A program as it is written.
 *
 * @param digest identifies its lexemes, whatever the spacing and comments
 */
public record ProgramText(
    List<Definition> functions,
    Map<Block, List<Stmt>> blocks,
    List<String> warnings,
    String digest) {

  /** A function, or with no body its forward declaration. */
  public record Definition(
      Place place, Type result, String name, List<Argument> arguments, @Nullable Stmt body) {
    public List<Type> types() {
      return arguments.stream().map(Argument::type).toList();
    }
  }

  /** An argument of a function. */
  public record Argument(Place place, String name, Type type, boolean dataOnly) {}
}
