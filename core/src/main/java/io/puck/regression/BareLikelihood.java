package io.puck.regression;

import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.density.Constraint;
import io.puck.model.density.Posterior;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Collapse;
import io.puck.regression.design.Design;
import io.puck.regression.design.Numbers;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.Rearrangement;
import io.puck.regression.family.Family;
import io.puck.regression.family.ResponseModel;
import io.puck.regression.likelihood.Additions;
import io.puck.regression.prior.Prior;
import io.puck.regression.unknowns.Unknown;
import io.puck.table.Shards;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A regression's likelihood with no priors, for a model that has its own. Its coordinates are any
 * intercept, the coefficients and any auxiliary parameter, as they are, and it offers all the
 * structure that a formula's does.
 */
public final class BareLikelihood {
  private BareLikelihood() {}

  /**
   * Packs the rows.
   *
   * @param shuffle if given, the rows are put in random order, for subsets; otherwise they are
   *     reduced as far as is exact
   */
  public static Posterior<?> of(
      Family family, boolean intercept, Numbers numbers, @Nullable RandomStream shuffle) {
    Design design = numbers.pack();
    Specification model = specify(family, intercept, numbers);
    if (shuffle != null) {
      Rearrangement.shuffle(design, shuffle);
    } else if (family.isNormal()
        && numbers.columns() < Math.min(Regression.MOST_FOR_STATISTICS, numbers.rows())) {
      return new Posterior<>(
          new GaussianStatistics(
              Shards.inMemory(List.of(design)), model.rows(design, Kernels.fastest()), model),
          statistics -> model.target(statistics.newLikelihood()));
    }
    return new Posterior<>(
        shuffle == null ? Collapse.apply(design, model.response()) : design,
        rows -> model.target(model.rows(rows, Kernels.fastest())));
  }

  private static Specification specify(Family family, boolean intercept, Numbers numbers) {
    int columns = numbers.columns();
    ResponseModel response =
        ResponseModel.of(family, Set.of(), Map.of(), new Additions(false, false, false), 0);
    Predictor predictor =
        new Predictor(
            "",
            intercept,
            0,
            columns,
            0,
            columns,
            new int[0],
            numbers.hasOffsets() ? Predictor.MAIN_OFFSET : Predictor.NO_OFFSET,
            0,
            0);
    int size = predictor.size() + response.auxiliaries();
    double[] zeros = new double[columns];
    return new Specification(
        response,
        List.of(predictor),
        new double[] {1},
        1,
        response.auxiliaries(),
        0,
        new CoefficientMap.Recipe(List.of(), List.of(), new double[size], size),
        new Centring(zeros, zeros, zeros),
        Collections.nCopies(size, new Unknown("", Prior.FLAT, "", new Constraint.Free(1), 1)),
        List.of());
  }
}
