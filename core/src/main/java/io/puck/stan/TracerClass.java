package io.puck.stan;

import io.puck.model.BadInputException;
import io.puck.stan.generate.Generator;
import io.puck.stan.runtime.Compiled;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Place;
import io.puck.stan.tree.Statement;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Java of a program's tracer, which is compiled only when a fit needs it. */
public final class TracerClass implements Serializable {
  private static final long serialVersionUID = 1;

  /** Null if it is too large. */
  private Generator.@Nullable Generated generated;

  private @Nullable Compiled compiled;

  TracerClass(Map<Block, Statement.Group> blocks, Place start) {
    try {
      generated = Generator.generateTracer(blocks, start);
    } catch (BadInputException tooLarge) {
      generated = null;
    }
  }

  /** Empty if it is too large, and then the program runs without a trace. */
  synchronized Optional<Compiled> compile() {
    Generator.Generated pending = generated;
    generated = null;
    try {
      compiled =
          pending == null
              ? compiled
              : StanProgram.onLargeStack(() -> StanProgram.assemble(pending));
    } catch (BadInputException tooLarge) {
      compiled = null;
    }
    return Optional.ofNullable(compiled);
  }
}
