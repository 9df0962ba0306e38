package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.regression.family.Family;
import io.puck.stan.generate.LinearLikelihood.Condition;
import io.puck.stan.generate.LinearLikelihood.Term;
import io.puck.stan.library.Library;
import io.puck.stan.library.LinearModels;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks for a {@link LinearLikelihood} in the model block. */
final class LinearSearch {
  /**
   * The places among a density's arguments of the trials, the linear predictor and the auxiliary;
   * -1 for none.
   */
  private record Form(String family, int trials, int predictor, int auxiliary) {}

  private static final Map<String, Form> DENSITIES =
      Map.of(
          "bernoulli_logit_lpmf", new Form("bernoulli", -1, 1, -1),
          "binomial_logit_lpmf", new Form("binomial", 1, 2, -1),
          "poisson_log_lpmf", new Form("poisson", -1, 1, -1),
          "neg_binomial_2_log_lpmf", new Form("negbinomial", -1, 1, 2),
          "normal_lpdf", new Form("gaussian", -1, 1, 2));

  private final Constants constants = new Constants();
  private final Statement model;
  private final List<Condition> conditions = new ArrayList<>();

  // Of the statement that is being tried.
  private final List<Term> terms = new ArrayList<>();
  private final Set<Statement> dropped = Collections.newSetFromMap(new IdentityHashMap<>());
  private @Nullable Variable row;

  private LinearSearch(Statement model) {
    this.model = model;
  }

  /**
   * The first that there is. A program that reads the target, itself or through a function, has
   * none.
   */
  static Optional<LinearLikelihood> in(Statement model) {
    boolean mayReadTarget =
        model.contains(
            part ->
                part instanceof Expression.Target
                    || (part instanceof Expression.Call call && call.routine().changesTarget()));
    return mayReadTarget ? Optional.empty() : new LinearSearch(model).search(model);
  }

  private Optional<LinearLikelihood> search(Statement statement) {
    if (statement instanceof Statement.At at) {
      return search(at.statement());
    }
    if (statement instanceof Statement.Group group) {
      return group.parts().stream().map(this::search).flatMap(Optional::stream).findFirst();
    }
    if (statement instanceof Statement.If branch && isData(branch.test())) {
      return under(branch.test(), true, branch.yes())
          .or(() -> under(branch.test(), false, branch.no()));
    }
    terms.clear();
    dropped.clear();
    dropped.add(statement);
    Statement body = statement;
    List<Expression> range = List.of();
    row = null;
    if (statement instanceof Statement.For loop && isData(loop.from()) && isData(loop.to())) {
      row = loop.variable();
      range = List.of(loop.from(), loop.to());
      body = only(loop.body());
    }
    return body instanceof Statement.Increment increment
        ? likelihood(increment.value(), range)
        : Optional.empty();
  }

  private Optional<LinearLikelihood> under(Expression test, boolean holds, Statement body) {
    conditions.add(new Condition(test, holds));
    Optional<LinearLikelihood> found = search(body);
    conditions.remove(conditions.size() - 1);
    return found;
  }

  private static Statement only(Statement body) {
    boolean wraps =
        (body instanceof Statement.At || body instanceof Statement.Group)
            && body.parts().size() == 1;
    return wraps ? only((Statement) body.parts().get(0)) : body;
  }

  private Optional<LinearLikelihood> likelihood(Expression given, List<Expression> range) {
    if (!(resolve(given) instanceof Expression.Builtin density)) {
      return Optional.empty();
    }
    List<Expression> parts = density.parts().stream().map(this::resolve).toList();
    if ((is(density, "+", 2) || is(density, "-", 2)) && constants.isConstant(parts.get(1))) {
      return likelihood(parts.get(0), range);
    }
    Optional<String> glm = LinearModels.family(density.entry());
    if (glm.isPresent() && row == null) {
      boolean hasAuxiliary = !Family.of(glm.get()).auxiliaries().isEmpty();
      return addTerms(parts.get(3), 1) && addProduct(parts.get(2), parts.get(4), 1)
          ? found(
              glm.get(),
              range,
              parts.get(0),
              glm.get().equals("binomial") ? parts.get(1) : null,
              hasAuxiliary ? parts.get(5) : null)
          : Optional.empty();
    }
    Form form = DENSITIES.get(density.entry().name());
    return form != null && addTerms(parts.get(form.predictor()), 1)
        ? found(
            form.family(),
            range,
            parts.get(0),
            form.trials() < 0 ? null : parts.get(form.trials()),
            form.auxiliary() < 0 ? null : parts.get(form.auxiliary()))
        : Optional.empty();
  }

  private Optional<LinearLikelihood> found(
      String family,
      List<Expression> range,
      Expression y,
      @Nullable Expression trials,
      @Nullable Expression auxiliary) {
    Expression response = column(y);
    Expression counts = trials == null || isData(trials) ? trials : column(trials);
    boolean suits =
        response != null
            && (trials == null || counts != null)
            && (auxiliary == null || (auxiliary.type().isScalar() && isGlobal(auxiliary)))
            && terms.stream().anyMatch(term -> term.data() != null && term.coefficients() != null);
    return suits
        ? Optional.of(
            new LinearLikelihood(
                family,
                List.copyOf(conditions),
                range,
                requireNonNull(response),
                counts,
                List.copyOf(terms),
                auxiliary,
                without(model)))
        : Optional.empty();
  }

  /** False unless it is a linear predictor. */
  private boolean addTerms(Expression given, int sign) {
    Expression value = resolve(given);
    Expression offset = value.type().isScalar() && isData(value) ? value : column(value);
    if (offset != null) {
      return terms.add(new Term(sign, offset, null));
    }
    if (value.type().isScalar() && isGlobal(value)) {
      return terms.add(new Term(sign, null, value));
    }
    if (value instanceof Expression.Read read) {
      return definition(read.variable()).filter(each -> addTerms(each, sign)).isPresent();
    }
    if (!(value instanceof Expression.Builtin builtin)) {
      return false;
    }
    List<Expression> parts = builtin.parts();
    if (is(builtin, "+", 2) || is(builtin, "-", 2)) {
      return addTerms(parts.get(0), sign)
          && addTerms(parts.get(1), is(builtin, "+", 2) ? sign : -sign);
    }
    if (is(builtin, "-", 1)) {
      return addTerms(parts.get(0), -sign);
    }
    return Set.of("*", ".*", "dot_product").contains(builtin.entry().name())
        && (addProduct(parts.get(0), parts.get(1), sign)
            || addProduct(parts.get(1), parts.get(0), sign));
  }

  /** A column times a scalar, or a matrix or its row times a vector. */
  private boolean addProduct(Expression left, Expression right, int sign) {
    Expression data = column(resolve(left));
    Expression coefficients = resolve(right);
    return data != null
        && isGlobal(coefficients)
        && coefficients.type().rank() == data.type().rank() - 1
        && (row != null || !coefficients.type().equals(Type.ROW_VECTOR))
        && terms.add(new Term(sign, data, coefficients));
  }

  /** The data that give it a value or a row of values for each row, if there are such. */
  private @Nullable Expression column(Expression value) {
    if (row == null) {
      return !value.type().isScalar() && isData(value) ? value : null;
    }
    return value instanceof Expression.Indexed indexed
            && indexed.indices().size() == 1
            && indexed
                .indices()
                .get(0)
                .equals(new Expression.Index(false, new Expression.Read(row), null))
            && isData(indexed.base())
        ? indexed.base()
        : null;
  }

  /**
   * The value of a local variable that is set where it is declared, and read only once. Its
   * declaration is dropped.
   */
  private Optional<Expression> definition(Variable variable) {
    List<Part> mentions = new ArrayList<>();
    model.walk(
        part -> {
          if ((part instanceof Statement.Declare declare && declare.variable() == variable)
              || (part instanceof Statement.Assign assign && assign.variable() == variable)
              || (part instanceof Expression.Read read && read.variable() == variable)) {
            mentions.add(part);
          }
        });
    if (mentions.size() != 2 || !(mentions.get(0) instanceof Statement.Declare declare)) {
      return Optional.empty();
    }
    dropped.add(declare);
    return Optional.ofNullable(declare.value());
  }

  /** Without the checks and temporaries that the compiler has put around it. */
  private Expression resolve(Expression value) {
    if (value instanceof Expression.With with && !isData(value)) {
      return resolve(with.value());
    }
    if (value instanceof Expression.Promote promote) {
      return resolve(promote.ints());
    }
    if (value instanceof Expression.Conditional branch
        && branch.test() instanceof Expression.Kept) {
      return resolve(branch.yes());
    }
    return value instanceof Expression.Read read && read.variable().definition != null
        ? resolve(read.variable().definition)
        : value;
  }

  private static boolean is(Expression.Builtin builtin, String operator, int arguments) {
    return builtin.entry().body().equals(Library.scalar(operator, arguments).body());
  }

  private boolean isData(Expression value) {
    return constants.isConstant(value) && isGlobal(value);
  }

  /** Whether it can be evaluated anywhere in the block, with the same result and no effect. */
  private boolean isGlobal(Expression value) {
    Set<Variable> own = new HashSet<>();
    value.walk(
        part -> {
          if (part instanceof Statement.Let let) {
            own.add(let.variable());
          }
        });
    return !value.contains(
        part ->
            constants.hasEffect(part)
                || (part instanceof Expression.Read read
                    && read.variable().role != Variable.Role.GLOBAL
                    && !own.contains(read.variable())));
  }

  private Statement without(Statement statement) {
    if (dropped.contains(statement)) {
      return new Statement.Group(List.of());
    }
    if (statement instanceof Statement.At at) {
      return new Statement.At(at.place(), without(at.statement()));
    }
    if (statement instanceof Statement.If branch) {
      return new Statement.If(branch.test(), without(branch.yes()), without(branch.no()));
    }
    return statement instanceof Statement.Group group
        ? new Statement.Group(group.parts().stream().map(this::without).toList())
        : statement;
  }
}
