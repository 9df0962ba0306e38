package io.puck.regression.unknowns;

import static io.puck.regression.unknowns.DefaultPriors.DEFAULT;
import static io.puck.regression.unknowns.DefaultPriors.bounded;
import static io.puck.regression.unknowns.DefaultPriors.halfStudent;
import static io.puck.regression.unknowns.DefaultPriors.statement;

import io.puck.model.density.Constraint;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Adds group terms' standard deviations and correlations to a regression's parameters. */
final class GroupUnknowns {
  private static final String CENTRED_DEFAULT = " (default, with the predictors centred)";

  private final DesignPlan plan;
  private final Names names;
  private final PriorStatements statements;
  private final ToDoubleFunction<Predictor> reach;
  private final List<Unknown> all;
  private final List<TermLayout> terms;

  /** {@code reach} is how far a linear predictor's coefficients may have to move it. */
  GroupUnknowns(
      DesignPlan plan,
      PriorStatements statements,
      ToDoubleFunction<Predictor> reach,
      List<Unknown> all,
      List<TermLayout> terms) {
    this.plan = plan;
    this.names = new Names(plan);
    this.statements = statements;
    this.reach = reach;
    this.all = all;
    this.terms = terms;
  }

  /**
   * Where slopes are correlated with an intercept, the sampler takes that at the columns' means. So
   * do the default priors, and nothing then depends on where a column's zero is. Once the user
   * gives any prior for the term, all of its priors are on the intercept at 0, as in brms.
   */
  void add(int copy, GroupTerm term, TermColumns columns) {
    List<String> sds = names.sds(copy, term);
    List<String> correlations = names.correlations(copy, term);
    List<Optional<Prior>> givenSds =
        IntStream.range(0, sds.size())
            .mapToObj(k -> statements.find(new PriorClasses(plan).sd(copy, term, k)))
            .toList();
    Optional<Prior> givenCor = statements.find("cor_" + term.name, "cor");
    Prior lkj = givenCor.orElse(Prior.of(Prior.Distribution.LKJ, 1));
    boolean offCentre =
        term.correlated && term.coefficients.get(0).equals("Intercept") && columns.leverage() > 1;
    boolean asBrms =
        offCentre && (givenCor.isPresent() || givenSds.stream().anyMatch(Optional::isPresent));
    // Bounds on the intercepts' sd must stay the bounds of its coordinate.
    boolean centred =
        offCentre
            && givenSds
                .get(0)
                .filter(prior -> prior.lower() > 0 || Double.isFinite(prior.upper()))
                .isEmpty();
    String remark = offCentre && !asBrms ? CENTRED_DEFAULT : DEFAULT;
    int scales = all.size();
    for (int k = 0; k < sds.size(); k++) {
      double reach = this.reach.applyAsDouble(names.predictor(copy, term, k));
      double unit = reach / columns.spreads()[k] * (k == 0 && asBrms ? columns.leverage() : 1);
      all.add(
          bounded(
              sds.get(k),
              givenSds.get(k),
              halfStudent(unit),
              k == 0 ? remark : DEFAULT,
              0,
              Double.POSITIVE_INFINITY,
              reach / (centred ? columns.spreads() : columns.sizes())[k] / 2));
    }
    addCorrelations(
        term,
        correlations,
        lkj,
        statement("cor_" + term.name, lkj, givenCor.isPresent() ? "" : remark));
    terms.add(
        new TermLayout(
            term.grouping.size(),
            term.width(),
            term.correlated,
            scales,
            terms.stream().mapToInt(TermLayout::size).sum(),
            centred ? columns.means() : new double[0],
            centred && asBrms
                ? new TermLayout.UncentredPrior(all.get(scales).prior(), lkj.arguments()[0])
                : null));
  }

  /**
   * Under LKJ the partial correlations are independent, each a stretched beta (Lewandowski et al.,
   * 2009).
   */
  private void addCorrelations(
      GroupTerm term, List<String> correlations, Prior whole, String wholeStatement) {
    int next = 0;
    for (int i = 1; term.correlated && i < term.width(); i++) {
      for (int j = 0; j < i; j++) {
        Prior partial =
            Prior.of(Prior.Distribution.LKJ, whole.arguments()[0] + (term.width() - 2 - j) / 2.0);
        String statement = next == 0 ? wholeStatement : "";
        all.add(
            new Unknown(
                correlations.get(next++), partial, statement, new Constraint.Interval(-1, 1), 1));
      }
    }
  }
}
