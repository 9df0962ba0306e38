package io.puck.regression.formula;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The left side of a formula.
 *
 * @param additions those that are given
 * @param keepsSigma whether sigma is estimated, as it is unless {@code se()} takes its place
 */
public record Response(Expression variable, Map<Addition, Expression> additions, boolean keepsSigma)
    implements Serializable {
  /** What may be said of each row besides its response. */
  public enum Addition {
    TRIALS("trials"),
    WEIGHTS("weights"),
    STANDARD_ERROR("se"),
    CENSORING("cens"),
    /** Of an interval that is censored. */
    END("cens"),
    LOWER_BOUND("trunc"),
    UPPER_BOUND("trunc");

    private final String function;

    Addition(String function) {
      this.function = function;
    }

    public String function() {
      return function;
    }

    boolean isNeededToPredict() {
      return this != WEIGHTS && this != CENSORING && this != END;
    }
  }

  public @Nullable Expression get(Addition addition) {
    return additions.get(addition);
  }

  public boolean has(Addition addition) {
    return additions.containsKey(addition);
  }

  /** In the order of their kinds. */
  Stream<Expression> additions(Predicate<Addition> wanted) {
    return Arrays.stream(Addition.values())
        .filter(wanted)
        .flatMap(each -> Stream.ofNullable(get(each)));
  }
}
