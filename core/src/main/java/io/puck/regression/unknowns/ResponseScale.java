package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.family.Family;
import io.puck.regression.family.Support;
import io.puck.table.Shards;
import java.io.Serializable;

/**
 * Roughly where the linear predictor lies and how far it may move, for default priors and for the
 * sampler's coordinates.
 */
public record ResponseScale(double location, double unit) {

  public static ResponseScale of(Shards<Design> design, Family family) {
    double total = sum(design, (block, i) -> 1);
    if (total == 0) {
      throw new BadInputException("No rows are left: every weight is 0.");
    }
    double offset = sum(design, Block::offset) / total;
    double response = sum(design, (block, i) -> block.response[i]);
    return switch (family.link()) {
      case IDENTITY -> {
        double mean = response / total - offset;
        double variance =
            sum(design, (block, i) -> square(block.response[i] - block.offset(i) - mean)) / total;
        yield new ResponseScale(
            mean, variance > square(8 * Math.ulp(mean)) ? Math.sqrt(variance) : 1);
      }
      case LOGIT, PROBIT -> new ResponseScale(-offset, 1);
      case LOG ->
          new ResponseScale(
              (family.support() == Support.POSITIVE
                      ? response / total
                      : Math.log((response + 0.5) / total))
                  - offset,
              1);
    };
  }

  private interface Cell extends Serializable {
    double at(Block block, int row);
  }

  private static double square(double x) {
    return x * x;
  }

  private static double sum(Shards<Design> design, Cell cell) {
    return design.sum(shard -> new double[] {sum(shard, cell)})[0];
  }

  private static double sum(Design design, Cell cell) {
    double total = 0;
    for (Block block : design.blocks) {
      double[] weights = block.weights();
      double sum = 0;
      for (int i = 0; i < block.rows; i++) {
        sum += weights[i] * cell.at(block, i);
      }
      total += sum;
    }
    return total;
  }
}
