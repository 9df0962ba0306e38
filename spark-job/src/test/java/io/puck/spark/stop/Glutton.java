package io.puck.spark.stop;

import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;

/** A standard normal whose classes fill the heap, each in another place. */
public abstract class Glutton implements Model {
  /** While the driver checks the model. */
  public static final class OnDriver extends Glutton {
    @Override
    void misbehave() {
      fillHeap();
    }
  }

  /** In a chain's task. */
  public static final class InTask extends Glutton {
    @Override
    void misbehave() {
      if (TaskContext.get() != null) {
        fillHeap();
      }
    }
  }

  /** On a thread that a task waits for in vain, as it would for one of Spark's own. */
  public static final class InBackground extends Glutton {
    @Override
    void misbehave() {
      if (TaskContext.get() != null) {
        new Thread(Glutton::fillHeap).start();
        while (!TaskContext.get().isInterrupted()) {
          LockSupport.parkNanos(10_000_000);
        }
      }
    }
  }

  /** Ends its executor with the code of SIGKILL, as a container's limit does. */
  public static final class Killed extends Glutton {
    @Override
    void misbehave() {
      if (TaskContext.get() != null) {
        Runtime.getRuntime().halt(137);
      }
    }
  }

  abstract void misbehave();

  private static void fillHeap() {
    List<double[]> hoard = new ArrayList<>();
    while (hoard.size() < Integer.MAX_VALUE) {
      hoard.add(new double[1 << 20]);
    }
  }

  @Override
  public List<String> columns() {
    return List.of("body_mass_g");
  }

  @Override
  public void setUp(Data data) {}

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.real("z"));
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    misbehave();
    gradient[0] -= values[0];
    return -values[0] * values[0] / 2;
  }
}
