package io.puck.stan;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.stan.generate.Generator;
import io.puck.stan.runtime.Compiled;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A further class of a program, which is compiled only when a fit needs it. A program runs without
 * it if there is none.
 */
public final class Variant implements Serializable {
  private static final long serialVersionUID = 1;

  private Generator.@Nullable Generated generated;
  private @Nullable Compiled compiled;

  Variant(Supplier<Optional<Generator.Generated>> java) {
    try {
      generated = java.get().orElse(null);
    } catch (BadInputException tooLarge) {
      generated = null;
    }
  }

  synchronized Optional<Compiled> compile() {
    Generator.Generated java = generated;
    try {
      if (compiled == null && java != null) {
        compiled = StanProgram.onLargeStack(() -> StanProgram.assemble(java));
      }
    } catch (BadInputException tooLarge) {
      generated = null;
    }
    return Optional.ofNullable(compiled);
  }

  /** What {@link #compile} has compiled. */
  synchronized Generator.Generated source() {
    return requireNonNull(generated);
  }
}
