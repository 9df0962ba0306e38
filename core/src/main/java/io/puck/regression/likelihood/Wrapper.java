package io.puck.regression.likelihood;

import io.puck.math.RandomStream;
import java.util.List;

/** A likelihood that is another one but for what it overrides. */
public abstract class Wrapper<L extends Likelihood> implements Likelihood {
  protected final L inner;

  protected Wrapper(L inner) {
    this.inner = inner;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return inner.auxiliaries();
  }

  @Override
  public void setAdditions(double[][] columns) {
    inner.setAdditions(columns);
  }

  @Override
  public double constant(double y, double trials) {
    return inner.constant(y, trials);
  }

  @Override
  public void mean(Predictive row) {
    inner.mean(row);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return inner.draw(row, draw, random);
  }
}
