package io.puck.regression.unknowns;

import static io.puck.regression.unknowns.DefaultPriors.DEFAULT;
import static io.puck.regression.unknowns.DefaultPriors.bounded;
import static io.puck.regression.unknowns.DefaultPriors.halfStudent;
import static io.puck.regression.unknowns.DefaultPriors.normal;
import static io.puck.regression.unknowns.DefaultPriors.roundLike;
import static io.puck.regression.unknowns.DefaultPriors.statement;

import io.puck.model.BadInputException;
import io.puck.model.density.Constraint;
import io.puck.regression.design.Centring;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.SpecialTerm;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.likelihood.Link;
import io.puck.regression.prior.JointPrior;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Lists a regression's parameters, and gives each the user's prior or one that is scaled to the
 * data.
 */
public final class Unknowns {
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
    GroupUnknowns groups = new GroupUnknowns(plan, statements, this::reach, all, terms);
    for (int copy = 0; copy < plan.copies(); copy++) {
      for (int g = 0; g < plan.groups().size(); g++) {
        groups.add(copy, plan.groups().get(g), termColumns.get(g));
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
    all.add(
        bounded(
            names.special(predictor, smooth),
            statements.find(new PriorClasses(plan).special(predictor, smooth)),
            halfStudent(unit),
            DEFAULT,
            0,
            Double.POSITIVE_INFINITY,
            unit));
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
    all.add(
        bounded(
            auxiliary.name(),
            statements.find(auxiliary.name()),
            fallback,
            DEFAULT,
            link.lower(),
            link.upper(),
            typical));
  }
}
