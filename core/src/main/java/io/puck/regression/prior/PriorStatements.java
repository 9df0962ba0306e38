package io.puck.regression.prior;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The user's statements, such as {@code b ~ normal(0, 2.5)}, by the class or parameter named. */
public final class PriorStatements {
  private static final Pattern DISTRIBUTION = Pattern.compile("(\\w+)\\s*\\(([^()]*)\\)");

  private final Map<String, Prior> priors = new TreeMap<>();

  public PriorStatements(List<String> statements) {
    statements.forEach(this::add);
  }

  private void add(String statement) {
    int tilde = statement.lastIndexOf('~');
    Matcher call = DISTRIBUTION.matcher(statement.substring(tilde + 1).strip());
    if (tilde < 1 || !call.matches()) {
      throw error(statement, "write it like 'b ~ normal(0, 2.5)'");
    }
    List<String> known =
        Arrays.stream(Prior.Distribution.values()).map(Prior.Distribution::label).toList();
    if (!known.contains(call.group(1))) {
      throw new BadInputException(
          "--prior '"
              + statement
              + "': unknown distribution '"
              + call.group(1)
              + "'. "
              + Spelling.suggest(call.group(1), known));
    }
    double[] arguments =
        Arrays.stream(call.group(2).split(",", -1))
            .mapToDouble(argument -> Cells.number(argument.strip()))
            .toArray();
    Prior prior;
    try {
      prior =
          new Prior(Prior.Distribution.valueOf(call.group(1).toUpperCase(Locale.ROOT)), arguments);
    } catch (IllegalArgumentException e) {
      throw error(statement, String.valueOf(e.getMessage()));
    }
    String name = statement.substring(0, tilde).strip();
    if ((prior.distribution() == Prior.Distribution.LKJ)
        != (name.equals("cor") || name.startsWith("cor_"))) {
      throw error(statement, "correlations take lkj(eta), and nothing else does");
    }
    if (priors.put(name.equals("b_Intercept") ? "Intercept" : name, prior) != null) {
      throw error(statement, name + " has a prior already");
    }
  }

  /**
   * The prior given to the first of these names that has one: a parameter's, and then its classes'.
   */
  public Optional<Prior> find(String... names) {
    return find(List.of(names));
}

public Optional<Prior> find(List<String> names) {
return names.stream().flatMap(name -> Stream.ofNullable(priors.get(name))).findFirst();
  }

  /** Refuses a statement about something that the model does not have. */
  public void requireTargetsIn(Collection<String> targets) {
    priors.forEach(
        (name, prior) -> {
          if (!targets.contains(name)) {
            throw new BadInputException(
                "--prior '"
                    + name
                    + " ~ "
                    + prior.label()
                    + "': the model has no parameter or class '"
                    + name
                    + "'. "
                    + Spelling.suggest(name, targets));
          }
        });
  }

  /** The statements in one spelling and order. */
  public List<String> canonical() {
    return priors.entrySet().stream()
        .map(entry -> entry.getKey() + " ~ " + entry.getValue().label())
        .toList();
  }

  private static BadInputException error(String statement, String reason) {
    return new BadInputException("--prior '" + statement + "': " + reason + ".");
  }
}
