package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.planning.EarlierRun;
import io.puck.spark.store.Ending;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Reads the run that {@code --warm-start} names. */
record WarmStart(String folder, Configuration files) {
  /** Refuses a folder that holds no finished run of one posterior. */
  Run run() {
    try {
      Run run = new RunFolder(folder, files).read();
      run.requireOnePosterior("a warm start");
      return run;
    } catch (BadInputException e) {
      throw new BadInputException("--warm-start: " + e.getMessage());
    }
  }

  /** Empty, with a warning, if the run is no guide to this target. */
  Optional<EarlierRun> earlierRun(Target target, FitLog log) {
    Run run = run();
    Optional<Ending> ending = run.ending();
    String objection =
        ending.isEmpty()
            ? "has lost its chains' states"
            : !run.converged()
                ? "did not converge"
                : ending.get().signature().equals(EarlierRun.signature(target))
                    ? ""
                    : "has other parameters, or other levels";
    if (objection.isEmpty()) {
      log.say("Starting warm from " + folder + ".");
      return ending.map(each -> new EarlierRun(each.choice().plan(), each.states()));
    }
    log.warn(List.of("The run in " + folder + " " + objection + ", so this one starts cold."));
    return Optional.empty();
  }
}
