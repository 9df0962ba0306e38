package io.puck.model.density;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import io.puck.model.RowModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A user's {@link Model}, set up on its data, as a {@link Density}. */
public final class UserDensity implements Density {
  private final Model model;
  private final List<String> valueNames = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<String> outputNames = new ArrayList<>();
  private final double[] derived;

  /** Null unless the model is a sum over enough rows for threads to share. */
  private final @Nullable SharedRows shared;

  /** The supplier makes a new instance at each call. */
  public UserDensity(Supplier<Model> instances, Data data) {
    this.model = instances.get();
    model.setUp(data);
    model.parameters().forEach(this::declare);
    if (constraints.stream().mapToInt(Constraint::dimension).sum() == 0) {
      throw new BadInputException(model.getClass().getName() + " has no free parameters.");
    }
    outputNames.addAll(valueNames);
    outputNames.addAll(model.derivedNames());
    derived = new double[outputNames.size() - valueNames.size()];
    // A model that updates variables itself may keep what follows from them, which other instances
    // would lack.
    this.shared =
        model instanceof RowModel sum
                && constraints.stream().noneMatch(Constraint.Held.class::isInstance)
            ? SharedRows.of(
                    sum,
                    valueNames.size(),
                    () -> {
                      Model another = instances.get();
                      another.setUp(data);
                      another.parameters();
                      return (RowModel) another;
                    })
                .orElse(null)
            : null;
  }

  private void declare(Parameter parameter) {
    int size = parameter.size();
    for (int i = 1; i <= size; i++) {
      valueNames.add(
          parameter.name() + (parameter.kind() == Parameter.Kind.SCALAR ? "" : "[" + i + "]"));
    }
    if (parameter.start().isPresent()) {
      constraints.addAll(
          Collections.nCopies(size, new Constraint.Held(parameter.start().getAsDouble())));
      return;
    }
    constraints.addAll(
        switch (parameter.kind()) {
          case SCALAR, VECTOR -> {
            double centre = Math.max(parameter.lower(), Math.min(parameter.upper(), 0));
            yield Collections.nCopies(
                size, Constraint.scalar(parameter.lower(), parameter.upper(), centre, 1));
          }
          case ORDERED -> List.of(new Constraint.Ordered(size));
          case SIMPLEX -> List.of(new Constraint.Simplex(size));
        });
  }

  @Override
  public List<String> valueNames() {
    return valueNames;
  }

  @Override
  public List<Constraint> constraints() {
    return constraints;
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    return shared == null
        ? model.logDensity(values, gradient)
        : shared.logDensity(values, gradient);
  }

  @Override
  public void update(double[] values, RandomStream random) {
    model.update(values, random);
  }

  @Override
  public int rows() {
    return model instanceof RowModel sum ? sum.rows() : 0;
  }

  @Override
  public double logPrior(double[] values, double[] gradient) {
    return ((RowModel) model).logPrior(values, gradient);
  }

  @Override
  public double logLikelihood(double[] values, int from, int to, double[] gradient) {
    return ((RowModel) model).logLikelihood(values, from, to, gradient);
  }

  @Override
  public List<String> outputNames() {
    return outputNames;
  }

  @Override
  public void outputs(double[] values, double[] outputs) {
    System.arraycopy(values, 0, outputs, 0, values.length);
    model.derive(values, derived);
    System.arraycopy(derived, 0, outputs, values.length, derived.length);
  }
}
