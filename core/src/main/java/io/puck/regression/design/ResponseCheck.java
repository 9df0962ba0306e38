package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.likelihood.Support;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Cells;
import io.puck.table.Shards;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks for a response that leaves some parameter with no data. Rows of weight 0 do not count. */
public final class ResponseCheck {
  private final DesignPlan plan;
  private final Shards<Design> design;
  private final Moments moments;
  private final ResponseMoments response;
  private final String label;

  private ResponseCheck(DesignPlan plan, Shards<Design> design, Moments moments) {
    this.moments = moments;
    this.response = moments.response();
    this.plan = plan;
    this.design = design;
    this.label = plan.formula().response().label();
  }

  /**
   * Says what rests on the priors alone.
   *
   * @param shifts what centring has taken from each column
   * @throws BadInputException if the response is constant, and nothing keeps its noise from 0
   */
  public static List<String> warnings(
      DesignPlan plan,
      PriorStatements priors,
      Shards<Design> design,
      Moments moments,
      double[] shifts) {
    ResponseCheck check = new ResponseCheck(plan, design, moments);
    Optional<Auxiliary> dispersion =
        plan.family()
            .dispersion()
            .filter(
                each ->
                    !plan.response().fixed().containsKey(each.name())
                        && !plan.response().additions().hasErrors());
    Support support = plan.family().support();
    return (dispersion.isPresent()
            ? check.noNoise(dispersion.get(), priors, shifts)
            : !support.isDiscrete()
                ? Optional.<String>empty()
                : plan.calibration().categories().isEmpty()
                    ? check.noEvents()
                    : check.emptyCategories())
        .stream().toList();
  }

  /** With no residual, a density grows without bound as its noise goes to 0. */
  private Optional<String> noNoise(Auxiliary dispersion, PriorStatements priors, double[] shifts) {
    boolean intercept = plan.formula().mean().intercept();
    boolean hasLevel =
        intercept || plan.formula().groups().stream().anyMatch(group -> group.intercept());
    boolean exact =
        (response.isConstant() && hasLevel)
            || (plan.response().isPlain()
                && plan.family().link() == plan.family().defaultLink()
                && shifts.length <= ExactFit.MOST_COLUMNS
                && response.rows() > shifts.length + (intercept ? 1 : 0)
                && ExactFit.holds(design, moments.sample(), intercept, shifts));
    if (!exact) {
      return Optional.empty();
    }
    String name = dispersion.name();
    if (!response.isConstant()) {
      return Optional.of(
          "The predictors give the response "
              + label
              + " exactly, so there is no noise from which to estimate "
              + name
              + ". Check that none of them is made from the response.");
    }
    String constant =
        "The response "
            + label
            + (plan.formula().mean().offsets().isEmpty() ? "" : ", less its offset,")
            + " is constant"
            + (!plan.formula().isWeighted() ? "" : " in the rows that have any weight");
    // A single observation has a posterior, since the intercept's prior is proper.
    if (response.weight() < 2
        || priors.find(name).filter(prior -> bounds(dispersion, prior)).isPresent()) {
      return Optional.of(constant + ", so only its prior sets " + name + ".");
    }
    throw new BadInputException(
        constant
            + ", so --family "
            + plan.family().label()
            + " has no noise from which to estimate "
            + name
            + ". Check the column, and any filter on the rows.");
  }

  /**
   * Whether a prior that the user chose gives a posterior. The likelihood grows as a power of 1 /
   * sigma, so sigma's must vanish faster at 0.
   */
  private boolean bounds(Auxiliary dispersion, Prior prior) {
    return !dispersion.isScale()
        || prior.lower() > 0
        || switch (prior.distribution()) {
          case LOGNORMAL, INV_GAMMA -> true;
          case GAMMA, BETA -> prior.arguments()[0] >= response.weight();
          default -> false;
        };
  }

  private Optional<String> noEvents() {
    boolean allEvents = plan.family().isBinary() && response.least() == 1;
    return response.most() > 0 && !allEvents
        ? Optional.empty()
        : Optional.of(
            "The response "
                + label
                + " is always "
                + Cells.show(response.most())
                + ", so the data bound its mean from one side only, and the priors set the rest.");
  }

  private Optional<String> emptyCategories() {
    List<String> categories = plan.calibration().categories();
    int count = categories.size();
    double[] weights = response.categories();
    int[] empty = IntStream.range(0, count).filter(k -> weights[k] == 0).toArray();
    if (empty.length == 0) {
      return Optional.empty();
    }
    String none = !plan.formula().isWeighted() ? "No row has " : "No row of any weight has ";
    String which = empty.length == 1 ? "category " : "categories ";
    if (!plan.family().isOrdinal()) {
      return Optional.of(
          none
              + which
              + Spelling.list(
                  IntStream.of(empty).mapToObj(categories::get).map(Cells::quote).toList())
              + " of "
              + label
              + ", so the priors set the odds. Remove those rows.");
    }
    return Optional.of(
        none
            + which
            + Spelling.list(runs(empty))
            + " of "
            + label
            + ", but its largest value, "
            + count
            + ", makes "
            + (count - 1)
            + " thresholds. Their priors then bend the other estimates. Number the categories 1, 2,"
            + " 3 and so on, and give any code for no answer in --missing.");
  }

  /** Rising positions from 0 as numbers from 1, with consecutive ones joined as in "6 to 98". */
  private static List<String> runs(int[] positions) {
    List<String> runs = new ArrayList<>();
    int from = 0;
    for (int to = 0; to < positions.length; to++) {
      if (to + 1 == positions.length || positions[to + 1] > positions[to] + 1) {
        runs.add((positions[from] + 1) + (to == from ? "" : " to " + (positions[to] + 1)));
        from = to + 1;
      }
    }
    return runs;
  }
}
