package io.puck.spark.loss;

import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Kills an executor as it starts a task. Every task first waits for the driver's word, so that the
 * kill cannot come late on a busy machine.
 */
public final class ExecutorKiller implements SparkPlugin {
  /** Spark makes the plugin itself, and gives no way to reach it. */
  static final Driver DRIVER = new Driver();

  @Override
  public DriverPlugin driverPlugin() {
    return DRIVER;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      private PluginContext context;

      @Override
      public void init(PluginContext given, Map<String, String> settings) {
        context = given;
      }

      @Override
      public void onTaskStart() {
        try {
          context.ask(ProcessHandle.current().pid());
        } catch (Exception e) {
          throw new IllegalStateException("The driver did not answer", e);
        }
      }
    };
  }

  static final class Driver extends SparkListener implements DriverPlugin {
    private SparkContext spark;
    private Predicate<Traffic> due = any -> false;
    private volatile Traffic traffic = Traffic.NONE;
    private Traffic atKill;

    @Override
    public Map<String, String> init(SparkContext given, PluginContext context) {
      spark = given;
      return Map.of();
    }

    /** Counts afresh, and kills the first executor to start a task once {@code when} holds. */
    synchronized void arm(Predicate<Traffic> when) {
      awaitEvents();
      traffic = Traffic.NONE;
      atKill = null;
      due = when;
    }

    /** Null if nothing has been killed. */
    synchronized Traffic atKill() {
      return atKill;
    }

    Traffic traffic() {
      awaitEvents();
      return traffic;
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      traffic = traffic.plus(task);
    }

    @Override
    public synchronized Object receive(Object pid) {
      Traffic now = traffic();
      if (atKill == null && due.test(now)) {
        // The workers of a local cluster are in this JVM, so its executors are children of it.
        ProcessHandle executor =
            ProcessHandle.current()
                .descendants()
                .filter(child -> child.pid() == (Long) pid)
                .findAny()
                .orElseThrow();
        executor.destroyForcibly();
        executor.onExit().join();
        atKill = now;
      }
      return true;
    }

    private void awaitEvents() {
      try {
        spark.listenerBus().waitUntilEmpty(60_000);
      } catch (TimeoutException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
