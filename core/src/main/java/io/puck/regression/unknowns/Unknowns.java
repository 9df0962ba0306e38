package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.model.density.Constraint;
import io.puck.regression.design.Centring;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.likelihood.Link;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Cells;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Lists a regression's parameters, and gives each the user's prior or one that is scaled to the
 * data.
 */
public final class Unknowns {
  /** The default priors' width, in units of the response for each unit of a predictor. */
  private static final double WIDTH = 2.5;

  private static final String DEFAULT = " (default)";
  private static final String CENTRED_DEFAULT = " (default, with the predictors centred)";

  public final List<Unknown> all = new ArrayList<>();
  public final List<TermLayout> terms = new ArrayList<>();
  private final PriorStatements statements;
  private final ResponseScale response;

  /** With no intercept, the coefficients must carry the response's level too. */
  private final double reach;

  /** The same in the units of the response. */
  private final double noise;

  public Unknowns(
      DesignPlan plan,
      PriorStatements statements,
      ResponseScale response,
      Centring centring,
      double[] inflation,
      List<TermColumns> termColumns) {
    this.statements = statements;
    this.response = response;
    this.reach =
        plan.formula().intercept()
            ? response.unit()
            : Math.hypot(response.unit(), response.location());
    this.noise = plan.family().link() == Link.IDENTITY ? reach : response.spread();
    Names names = new Names(plan);
    for (int c = 0; c < names.predictors(); c++) {
      if (names.hasIntercept()) {
        Prior fallback = normal(roundLike(response.location(), response.unit()), response.unit());
        addCoefficient(
            names.intercept(c), "Intercept", fallback, response.location(), response.unit());
      }
      List<String> coefficients = names.coefficients(c);
      for (int j = 0; j < coefficients.size(); j++) {
        double spread =
            centring.spreads()[j] > 0
                ? centring.spreads()[j]
                : Math.max(Math.abs(centring.means()[j]), 1);
        addCoefficient(
            coefficients.get(j), "b", normal(0, reach * inflation[j] / spread), 0, reach / spread);
      }
    }
    if (plan.family().isOrdinal()) {
      addThresholds(names.auxiliaries());
    }
    plan.family().auxiliaries().forEach(this::addAuxiliary);
    for (int c = 0; c < names.predictors(); c++) {
      for (int g = 0; g < plan.groups().size(); g++) {
        GroupTerm term = plan.groups().get(g);
        addGroup(term, names.sds(c, term), names.correlations(c, term), termColumns.get(g));
      }
    }
  }

  /** What {@code --prior} can name. */
  public static Set<String> targets(DesignPlan plan) {
    Names names = new Names(plan);
    Set<String> targets = new LinkedHashSet<>();
    for (int c = 0; c < names.predictors(); c++) {
      if (plan.formula().intercept()) {
        targets.addAll(List.of("Intercept", statementName(names.intercept(c))));
      }
      names.coefficients(c).forEach(name -> targets.addAll(List.of("b", name)));
      targets.addAll(names.auxiliaries());
      for (GroupTerm term : plan.groups()) {
        names.sds(c, term).forEach(name -> targets.addAll(List.of("sd", "sd_" + term.name, name)));
        targets.addAll(term.correlated ? List.of("cor", "cor_" + term.name) : List.of());
      }
    }
    return targets;
  }

  private static String statementName(String name) {
    return name.equals("b_Intercept") ? "Intercept" : name;
  }

  private static String statement(String name, Prior prior, boolean given) {
    return statement(name, prior, given ? "" : DEFAULT);
  }

  private static String statement(String name, Prior prior, String remark) {
    return statementName(name) + " ~ " + prior.label() + remark;
  }

  /** Places the coordinate by the data and the prior together, as if both were normal. */
  private void addCoefficient(
      String name, String priorClass, Prior fallback, double centre, double scale) {
    Optional<Prior> given = statements.find(name, priorClass);
    Prior prior = given.orElse(fallback);
    double shrink = 1 / Math.hypot(1, scale / prior.scale());
    double location = prior.location() + (centre - prior.location()) * shrink * shrink;
    all.add(
        new Unknown(
            name,
            prior,
            statement(name, prior, given.isPresent()),
            Constraint.scalar(prior.lower(), prior.upper(), location, scale * shrink),
            scale));
  }

  private void addThresholds(List<String> names) {
    for (String name : names) {
      Optional<Prior> given = statements.find(name, "Intercept");
      Prior prior = given.orElse(normal(roundLike(-response.location(), 1), 1));
      if (Double.isFinite(prior.lower())) {
        throw new BadInputException(
            "--prior '"
                + statement(name, prior, true)
                + "': a threshold needs a prior on the whole line, such as normal.");
      }
      Constraint constraint =
          name.equals(names.get(0)) ? new Constraint.Ordered(names.size()) : null;
      all.add(new Unknown(name, prior, statement(name, prior, given.isPresent()), constraint, 1));
    }
  }

  private void addAuxiliary(Auxiliary auxiliary) {
    Link link = auxiliary.link();
    Prior fallback = auxiliary.prior() == null ? halfStudent(noise) : auxiliary.prior();
    double typical =
        auxiliary.isScale()
            ? noise
            : Double.isFinite(link.upper())
                ? 1
                : Math.max(1, auxiliary.typical() - Math.max(0, link.lower()));
    addBounded(
        auxiliary.name(),
        statements.find(auxiliary.name()),
        fallback,
        DEFAULT,
        link.lower(),
        link.upper(),
        typical);
  }

  private void addBounded(
      String name,
      Optional<Prior> given,
      Prior fallback,
      String remark,
      double least,
      double most,
      double typical) {
    Prior prior = given.orElse(fallback);
    double lower = Math.max(least, prior.lower());
    double upper = Math.min(most, prior.upper());
    if (lower >= upper) {
      throw new BadInputException(
          "--prior '"
              + statement(name, prior, true)
              + "' allows no value above "
              + Cells.show(least)
              + (Double.isFinite(most) ? " and below " + Cells.show(most) : "")
              + ", where "
              + name
              + " must lie.");
    }
    all.add(
        new Unknown(
            name,
            prior,
            statement(name, prior, given.isPresent() ? "" : remark),
            Constraint.scalar(lower, upper, Double.isFinite(lower) ? lower : 0, typical),
            typical));
  }

  /**
   * Where slopes are correlated with an intercept, the sampler takes that at the columns' means. So
   * do the default priors, and nothing then depends on where a column's zero is. Once the user
   * gives any prior for the term, all of its priors are on the intercept at 0, as in brms.
   */
  private void addGroup(
      GroupTerm term, List<String> sds, List<String> correlations, TermColumns columns) {
    List<Optional<Prior>> givenSds =
        sds.stream().map(name -> statements.find(name, "sd_" + term.name, "sd")).toList();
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
      double unit = reach / columns.spreads()[k] * (k == 0 && asBrms ? columns.leverage() : 1);
      addBounded(
          sds.get(k),
          givenSds.get(k),
          halfStudent(unit),
          k == 0 ? remark : DEFAULT,
          0,
          Double.POSITIVE_INFINITY,
          reach / (centred ? columns.spreads() : columns.sizes())[k] / 2);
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

  private static Prior normal(double location, double unit) {
    return Prior.of(Prior.Distribution.NORMAL, location, round(WIDTH * unit));
  }

  private static Prior halfStudent(double unit) {
    return Prior.of(Prior.Distribution.STUDENT_T, 3, 0, round(WIDTH * unit));
  }

  /** Two digits, so that the prior as printed is the prior as used. */
  private static double round(double value) {
    return new BigDecimal(value, new MathContext(2)).doubleValue();
  }

  private static double roundLike(double value, double unit) {
    return new BigDecimal(value)
        .setScale(
            new BigDecimal(unit, new MathContext(1)).stripTrailingZeros().scale() + 1,
            RoundingMode.HALF_EVEN)
        .doubleValue();
  }
}
