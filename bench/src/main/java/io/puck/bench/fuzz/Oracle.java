package io.puck.bench.fuzz;

import io.puck.model.BadInputException;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * What every parser must do: give a result, or a refusal that says where the fault is. Jazzer
 * reports whatever else is thrown, and any input that is slow.
 */
public final class Oracle {
  /** Reads one input to its end. */
  @FunctionalInterface
  public interface Parser {
    void parse(byte[] input) throws IOException;
  }

  private final Pattern located;
  private final Parser parser;

  /** Takes a regular expression for how each of the parser's refusals must start. */
  public Oracle(String located, Parser parser) {
    this.located = Pattern.compile(located, Pattern.DOTALL);
    this.parser = parser;
  }

  /** Throws if the parser breaks the rule on an input, once its {@link Repeats} are expanded. */
  public void check(byte[] input) throws IOException {
    try {
      parser.parse(Repeats.expand(input));
    } catch (BadInputException e) {
      if (!located.matcher(String.valueOf(e.getMessage())).lookingAt()) {
        throw new AssertionError("This refusal does not say where the fault is", e);
      }
    }
  }
}
