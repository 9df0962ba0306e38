package io.puck.regression.prior;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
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
  private static final Pattern DISTRIBUTION =
      Pattern.compile(
          "(\\w+)\\s*\\(([^()]*|\\s*c\\s*\\([^()]*\\)\\s*)\\)((?:\\s*,\\s*[lu]b\\s*=[^,]*){0,2})");
  private static final Pattern BOUND = Pattern.compile("([lu]b)\\s*=([^,]*)");

  private final Map<String, Prior> priors = new TreeMap<>();
  private final Map<String, JointPrior> joint = new TreeMap<>();
  private final boolean alone;

  public PriorStatements(List<String> statements) {
    this(statements, false);
  }

  /** If {@code alone}, the likelihood is to be left out. */
  public PriorStatements(List<String> statements, boolean alone) {
    this.alone = alone;
    statements.forEach(this::add);
  }

  public boolean areAlone() {
    return alone;
  }

  private void add(String statement) {
    int tilde = statement.lastIndexOf('~');
    Matcher call = DISTRIBUTION.matcher(statement.substring(tilde + 1).strip());
    if (tilde < 1 || !call.matches()) {
      throw error(statement, "write it like 'b ~ normal(0, 2.5)'");
    }
    List<String> known =
        Stream.concat(
                Arrays.stream(Prior.Distribution.values()).map(Prior.Distribution::label),
                Stream.of("dirichlet", "horseshoe"))
            .toList();
    if (!known.contains(call.group(1))) {
      throw new BadInputException(
          "--prior '"
              + statement
              + "': unknown distribution '"
              + call.group(1)
              + "'. "
              + Spelling.suggest(call.group(1), known));
    }
    String written = statement.substring(0, tilde).strip();
    String name = written.equals("b_Intercept") ? "Intercept" : written;
    String distribution = call.group(1);
    if (distribution.equals("lkj") != (name.equals("cor") || name.startsWith("cor_"))) {
      throw error(statement, "correlations take lkj(eta), and nothing else does");
    }
    if (distribution.equals("dirichlet") != (name.equals("simo") || name.startsWith("simo_"))) {
      throw error(statement, "the shares of mo() take dirichlet(), and nothing else does");
    }
    if (priors.containsKey(name) || joint.containsKey(name)) {
      throw error(statement, written + " has a prior already");
    }
    if (!call.group(3).isEmpty()
        && List.of("lkj", "dirichlet", "horseshoe").contains(distribution)) {
      throw error(statement, distribution + " takes no bounds");
    }
    try {
      switch (distribution) {
        case "dirichlet" -> joint.put(name, JointPrior.Dirichlet.parse(call.group(2)));
        case "horseshoe" -> joint.put(name, JointPrior.Horseshoe.parse(call.group(2)));
        default -> priors.put(name, parse(distribution, call.group(2), call.group(3)));
      }
    } catch (IllegalArgumentException e) {
      throw error(statement, String.valueOf(e.getMessage()));
    }
  }

  private static Prior parse(String distribution, String arguments, String bounds) {
    Map<String, Double> given = new HashMap<>();
    for (Matcher bound = BOUND.matcher(bounds); bound.find(); ) {
      if (given.put(bound.group(1), Cells.number(bound.group(2).strip())) != null) {
        throw new IllegalArgumentException(bound.group(1) + " is given twice");
      }
    }
    return Prior.of(
            Prior.Distribution.valueOf(distribution.toUpperCase(Locale.ROOT)),
            Arrays.stream(arguments.split(",", -1))
                .mapToDouble(argument -> Cells.number(argument.strip()))
                .toArray())
        .within(
            given.getOrDefault("lb", Double.NEGATIVE_INFINITY),
            given.getOrDefault("ub", Double.POSITIVE_INFINITY));
  }

  /** The same as {@link #find}, for a prior on several parameters together. */
  public Optional<JointPrior> findJoint(List<String> names) {
    return names.stream()
        .takeWhile(name -> !priors.containsKey(name))
        .flatMap(name -> Stream.ofNullable(joint.get(name)))
        .findFirst();
  }

  /** Refuses a horseshoe on anything but these classes. */
  public void requireHorseshoesOn(Collection<String> classes) {
    joint.forEach(
        (name, prior) -> {
          if (prior instanceof JointPrior.Horseshoe && !classes.contains(name)) {
            throw error(
                name + " ~ " + prior.label(),
                "a horseshoe goes on a whole class of plain coefficients, such as b");
          }
        });
  }

  private Map<String, String> labels() {
    Map<String, String> labels = new TreeMap<>();
    priors.forEach((name, prior) -> labels.put(name, prior.label()));
    joint.forEach((name, prior) -> labels.put(name, prior.label()));
    return labels;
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
    labels()
        .forEach(
            (name, label) -> {
              if (!targets.contains(name)) {
                throw new BadInputException(
                    "--prior '"
                        + name
                        + " ~ "
                        + label
                        + "': the model has no parameter or class '"
                        + name
                        + "'. "
                        + Spelling.suggest(name, targets));
              }
            });
  }

  /** The statements in one spelling and order. */
  public List<String> canonical() {
    return labels().entrySet().stream()
        .map(entry -> entry.getKey() + " ~ " + entry.getValue())
        .toList();
  }

  private static BadInputException error(String statement, String reason) {
    return new BadInputException("--prior '" + statement + "': " + reason + ".");
  }
}
