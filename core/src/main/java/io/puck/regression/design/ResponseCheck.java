package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Cells;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks for a response that leaves some parameter with no data. Rows of weight 0 do not count. */
public final class ResponseCheck {
  private final DesignPlan plan;
  private final Shards<Design> design;
  private final String label;

  private ResponseCheck(DesignPlan plan, Shards<Design> design) {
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
      DesignPlan plan, PriorStatements priors, Shards<Design> design, double[] shifts) {
    ResponseCheck check = new ResponseCheck(plan, design);
    Optional<Family.Auxiliary> dispersion = plan.family().dispersion();
    return (dispersion.isPresent()
            ? check.noNoise(dispersion.get(), priors, shifts)
            : plan.calibration().categories().isEmpty()
                ? check.noEvents()
                : check.emptyCategories())
        .stream().toList();
  }

  /** With no residual, a density grows without bound as its noise goes to 0. */
  private Optional<String> noNoise(
      Family.Auxiliary dispersion, PriorStatements priors, double[] shifts) {
    Extent extent = extent(true);
    boolean intercept = plan.formula().intercept();
    boolean hasLevel =
        intercept || plan.formula().groups().stream().anyMatch(group -> group.intercept());
    boolean exact =
        (extent.isConstant() && hasLevel)
            || (shifts.length <= ExactFit.MOST_COLUMNS
                && extent.rows() > shifts.length + (intercept ? 1 : 0)
                && ExactFit.holds(design, intercept, shifts));
    if (!exact) {
      return Optional.empty();
    }
    String name = dispersion.label();
    if (!extent.isConstant()) {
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
            + (plan.formula().offsets().isEmpty() ? "" : ", less its offset,")
            + " is constant"
            + (plan.formula().weights() == null ? "" : " in the rows that have any weight");
    // A single observation has a posterior, since the intercept's prior is proper.
    if (extent.weight() < 2
        || priors.find(name).filter(prior -> bounds(dispersion, prior, extent)).isPresent()) {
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
  private static boolean bounds(Family.Auxiliary dispersion, Prior prior, Extent extent) {
    return dispersion != Family.Auxiliary.SIGMA
        || prior.lower() > 0
        || switch (prior.distribution()) {
          case LOGNORMAL, INV_GAMMA -> true;
          case GAMMA, BETA -> prior.arguments()[0] >= extent.weight();
          default -> false;
        };
  }

  private Optional<String> noEvents() {
    Extent extent = extent(false);
    boolean allEvents = plan.family().isBinary() && extent.least() == 1;
    return extent.most() > 0 && !allEvents
        ? Optional.empty()
        : Optional.of(
            "The response "
                + label
                + " is always "
                + Cells.show(extent.most())
                + ", so the data bound its mean from one side only, and the priors set the rest.");
  }

  private Optional<String> emptyCategories() {
    List<String> categories = plan.calibration().categories();
    int count = categories.size();
    double[] weights = design.sum(shard -> weightByCategory(shard, count));
    int[] empty = IntStream.range(0, count).filter(k -> weights[k] == 0).toArray();
    if (empty.length == 0) {
      return Optional.empty();
    }
    String none = plan.formula().weights() == null ? "No row has " : "No row of any weight has ";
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

  private static double[] weightByCategory(Design shard, int count) {
    double[] weights = new double[count];
    for (Block block : shard.blocks) {
      for (int i = 0; i < block.rows; i++) {
        weights[(int) block.response[i]] += block.weights()[i];
      }
    }
    return weights;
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

  private Extent extent(boolean lessOffset) {
    return design.extract((shard, index) -> Extent.of(shard, lessOffset)).stream()
        .reduce(Extent::plus)
        .orElseThrow();
  }

  /**
   * The range of the stored response.
   *
   * @param offset the size of the largest offset that was taken from it
   */
  private record Extent(double least, double most, double offset, double weight, long rows)
      implements Serializable {
    static Extent of(Design shard, boolean lessOffset) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      double largestOffset = 0;
      double weight = 0;
      long rows = 0;
      for (Block block : shard.blocks) {
        for (int i = 0; i < block.rows; i++) {
          if (block.weights()[i] > 0) {
            double offset = lessOffset ? block.offset(i) : 0;
            least = Math.min(least, block.response[i] - offset);
            most = Math.max(most, block.response[i] - offset);
            largestOffset = Math.max(largestOffset, Math.abs(offset));
            weight += block.weights()[i];
            rows++;
          }
        }
      }
      return new Extent(least, most, largestOffset, weight, rows);
    }

    Extent plus(Extent other) {
      return new Extent(
          Math.min(least, other.least),
          Math.max(most, other.most),
          Math.max(offset, other.offset),
          weight + other.weight,
          rows + other.rows);
    }

    /** But for rounding. */
    boolean isConstant() {
      return most - least <= 4 * Math.ulp(Math.abs(most) + offset);
    }
  }
}
