package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.model.density.Constraint;
import io.puck.regression.design.Centring;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.SpecialTerm;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.likelihood.Link;
import io.puck.regression.prior.JointPrior;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Cells;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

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

  /** For each linear predictor, a change in it that would matter. */
  public final double[] units;

  public final List<Shrinkage> shrinkages = new ArrayList<>();

  /** Those that come after the auxiliaries, and before any group term's. */
  public final int hyperparameters;

  private final DesignPlan plan;
  private final Names names;
  private final PriorStatements statements;
  private final ResponseScale response;

  public Unknowns(
      DesignPlan plan,
      PriorStatements statements,
      ResponseScale response,
      Centring centring,
      double[] inflation,
      List<TermColumns> termColumns,
      int rows) {
    this.plan = plan;
    this.names = new Names(plan);
    this.statements = statements;
    this.response = response;
    this.units = plan.predictors().stream().mapToDouble(each -> scale(each).unit()).toArray();

    for (int c = 0; c < units.length; c++) {
      addCoefficients(plan.predictors().get(c), centring, inflation);
    }
    addThresholds(names.auxiliaries().subList(0, plan.response().thresholds()));
    plan.response().estimated().forEach(this::addAuxiliary);
    int before = all.size();
    for (Predictor predictor : plan.predictors()) {
      plan.specials(predictor).stream()
          .filter(each -> !each.monotonic())
          .forEach(smooth -> addSmooth(predictor, smooth));
      horseshoe(predictor).ifPresent(horseshoe -> addHorseshoe(predictor, horseshoe, rows));
    }
    this.hyperparameters = all.size() - before;
    for (int copy = 0; copy < plan.copies(); copy++) {
      for (int g = 0; g < plan.groups().size(); g++) {
        addGroup(copy, plan.groups().get(g), termColumns.get(g));
      }
    }
  }

  private ResponseScale scale(Predictor predictor) {
    return plan.family().auxiliaries().stream()
        .filter(each -> each.name().equals(predictor.tag()))
        .findFirst()
        .map(each -> response.of(each, plan.family().link(each)))
        .orElse(response);
  }

  /** With no intercept, the coefficients must carry the predictor's level too. */
  private double reach(Predictor predictor) {
    ResponseScale scale = scale(predictor);
    return predictor.intercept() || plan.family().isOrdinal()
        ? scale.unit()
        : Math.hypot(scale.unit(), scale.location());
  }

  private void addCoefficients(Predictor predictor, Centring centring, double[] inflation) {
    PriorClasses classes = new PriorClasses(plan);
    ResponseScale scale = scale(predictor);
    if (predictor.intercept()) {
      Prior fallback = normal(roundLike(scale.location(), scale.unit()), scale.unit());
      addCoefficient(
          names.intercept(predictor),
          classes.intercept(predictor),
          fallback,
          scale.location(),
          scale.unit());
    }
    double reach = reach(predictor);
    List<String> coefficients = names.coefficients(predictor);
    for (int k = 0; k < coefficients.size(); k++) {
      int j = predictor.from() + k;
      double spread =
          centring.spreads()[j] > 0
              ? centring.spreads()[j]
              : Math.max(Math.abs(centring.means()[j]), 1);
      String name = coefficients.get(k);
      String kind = plan.classOf(j);
      if (kind.equals("s") || (kind.equals("b") && horseshoe(predictor).isPresent())) {
        if (statements.find(PriorClasses.key(name)).isPresent()) {
          throw new BadInputException(
              "--prior gives " + name + " both a horseshoe and a prior of its own. Remove one.");
        }
        all.add(new Unknown(name, Prior.FLAT, "", new Constraint.Affine(0, 1), reach / spread));
      } else if (kind.equals("bsp")) {
        SpecialTerm term =
            plan.specials(predictor).stream()
                .filter(each -> each.from() == j)
                .findFirst()
                .orElseThrow();
        // All the steps together may be as large as the effect of a column of 0 and 1.
        double step = 2 * reach / (term.size() - 1);
        addCoefficient(name, classes.coefficient(predictor, name), normal(0, step), 0, step);
        addShares(predictor, term, coefficients.subList(k + 1, k + term.size()));
      } else if (!kind.equals("simo")) {
        addCoefficient(
            name,
            classes.coefficient(predictor, name),
            normal(0, reach * inflation[j] / spread),
            0,
            reach / spread);
      }
    }
  }

  /** Each is a gamma variate, and its share of their sum is what counts. */
  private void addShares(Predictor predictor, SpecialTerm term, List<String> shares) {
    Optional<JointPrior> given =
        statements.findJoint(new PriorClasses(plan).special(predictor, term));
    JointPrior.Dirichlet prior =
        (JointPrior.Dirichlet) given.orElse(new JointPrior.Dirichlet(List.of(1.0)));
    String statement = names.special(predictor, term) + " ~ " + prior.label();
    int count = prior.concentrations().size();
    if (count != 1 && count != shares.size()) {
      throw new BadInputException(
          "--prior '" + statement + "' needs one concentration, or " + shares.size() + ".");
    }
    for (int k = 0; k < shares.size(); k++) {
      double concentration = prior.concentrations().get(k % count);
      all.add(
          new Unknown(
              shares.get(k),
              Prior.of(Prior.Distribution.GAMMA, concentration, 1),
              statement + (given.isPresent() ? "" : DEFAULT),
              new Constraint.HalfLine(0, concentration),
              1));
    }
  }

  private void addSmooth(Predictor predictor, SpecialTerm smooth) {
    double unit = scale(predictor).unit();
    shrinkages.add(
        new Shrinkage.Shared(predictor.value(smooth.from()), smooth.size(), all.size(), unit));
    addBounded(
        names.special(predictor, smooth),
        statements.find(new PriorClasses(plan).special(predictor, smooth)),
        halfStudent(unit),
        DEFAULT,
        0,
        Double.POSITIVE_INFINITY,
        unit);
  }

  private Optional<JointPrior.Horseshoe> horseshoe(Predictor predictor) {
    return statements
        .findJoint(new PriorClasses(plan).coefficients(predictor))
        .map(JointPrior.Horseshoe.class::cast);
  }

  private void addHorseshoe(Predictor predictor, JointPrior.Horseshoe horseshoe, int rows) {
    if (!plan.specials(predictor).isEmpty()) {
      throw new BadInputException(
          "As in brms, a horseshoe does not go with s() or mo() in the same formula.");
    }
    int from = predictor.value(predictor.from());
    int sigma =
        horseshoe.get("autoscale") == 1 && predictor.tag().isEmpty()
            ? all.stream().map(Unknown::name).toList().indexOf("sigma")
            : -1;
    Prior global =
        Prior.of(
            Prior.Distribution.STUDENT_T,
            horseshoe.get("df_global"),
            0,
            horseshoe.globalScale(rows));
    shrinkages.add(
        new Shrinkage.Horseshoe(
            from,
            all.size(),
            horseshoe.get("scale_slab"),
            global,
            sigma,
            all.subList(from, from + predictor.coefficients()).stream()
                .mapToDouble(Unknown::scale)
                .toArray()));
    String tag = predictor.tag().isEmpty() ? "" : "_" + predictor.tag();
    for (int k = 1; k <= predictor.coefficients(); k++) {
      addScale(
          "hs_local" + tag + "[" + k + "]",
          Prior.of(Prior.Distribution.STUDENT_T, horseshoe.get("df"), 0, 1),
          "",
          1);
    }
    addScale(
        "hs_global" + tag,
        Prior.FLAT,
        "b" + tag + " ~ " + horseshoe.label(),
        global.scale() * (sigma < 0 ? 1 : all.get(sigma).scale()));
    addScale(
        "hs_slab" + tag,
        Prior.of(
            Prior.Distribution.INV_GAMMA,
            horseshoe.get("df_slab") / 2,
            horseshoe.get("df_slab") / 2),
        "",
        1);
  }

  private void addScale(String name, Prior prior, String statement, double typical) {
    all.add(new Unknown(name, prior, statement, new Constraint.HalfLine(0, typical), typical));
  }

  private static String statement(String name, Prior prior, boolean given) {
    return statement(name, prior, given ? "" : DEFAULT);
  }

  private static String statement(String name, Prior prior, String remark) {
    return PriorClasses.key(name) + " ~ " + prior.label() + remark;
  }

  /** Places the coordinate by the data and the prior together, as if both were normal. */
  private void addCoefficient(
      String name, List<String> classes, Prior fallback, double centre, double scale) {
    Optional<Prior> given = statements.find(classes);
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

  private void addThresholds(List<String> thresholds) {
    for (String name : thresholds) {
      Optional<Prior> given = statements.find(name, "Intercept");
      Prior prior = given.orElse(normal(roundLike(-response.location(), 1), 1));
      if (Double.isFinite(prior.lower()) || Double.isFinite(prior.upper())) {
        throw new BadInputException(
            "--prior '"
                + statement(name, prior, true)
                + "': a threshold needs a prior on the whole line, such as normal.");
      }
      Constraint constraint =
          name.equals(thresholds.get(0)) ? new Constraint.Ordered(thresholds.size()) : null;
      all.add(new Unknown(name, prior, statement(name, prior, given.isPresent()), constraint, 1));
    }
  }

  private void addAuxiliary(Auxiliary auxiliary) {
    Link link = auxiliary.link();
    double noise =
        plan.family().link() == Link.IDENTITY ? reach(plan.predictors().get(0)) : response.spread();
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
  private void addGroup(int copy, GroupTerm term, TermColumns columns) {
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
      double reach = reach(names.predictor(copy, term, k));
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
