package io.puck.spark.job;

import static io.puck.sampler.options.SamplerOptions.SEED;

import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.model.BadInputException;
import io.puck.sampler.options.Options;
import io.puck.spark.chains.StoppingRule;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunException;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.RunRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What a fit may do with its run folder, given the run that may be there already. */
final class FolderClaim {
  private final RunFolder folder;
  private final Request request;

  /** The run that this command repeats. */
  private final Optional<RunRecord> repeated;

  /** Refuses at once a folder that holds the run of a different command. */
  FolderClaim(RunFolder folder, Request request) {
    this.folder = folder;
    this.request = request;
    this.repeated = folder.existing().filter(record -> !request.output().overwrite());
    repeated.ifPresent(record -> folder.refuseNewer());
    repeated.ifPresent(this::requireSame);
  }

  private void requireSame(RunRecord record) {
    Map<String, String> before = record.texts("request");
    Map<String, String> now = request.canonical();
    Set<String> options = new TreeSet<>(before.keySet());
    options.addAll(now.keySet());
    options.removeAll(Request.FLEXIBLE);
    if (request.options().draws() < draws(record)) {
      options.add("draws");
    }
    for (String option : options) {
      if (!Objects.equals(before.get(option), now.get(option))) {
        throw different(
            "--"
                + option
                + " was "
                + show(before.get(option))
                + " and is now "
                + show(now.get(option)));
      }
    }
    Optional<Long> seed = request.options().find(SEED);
    if (seed.isPresent() && seed.get() != record.seed()) {
      throw different("--seed was " + record.seed() + " and is now " + seed.get());
    }
  }

  private static int draws(RunRecord record) {
    return Integer.parseInt(
        record.texts("request").getOrDefault("draws", String.valueOf(Options.DEFAULT.draws())));
  }

  RunFolder folder() {
    return folder;
  }

  Optional<RunRecord> repeated() {
    return repeated;
  }

  /**
   * The run of this command on these data, if one has been finished here. It may have too few
   * draws.
   */
  Optional<Run> finished(ModelData data) {
    if (repeated.isPresent() && !repeated.get().hasData(data.names(), data.fingerprint())) {
      throw different("the data have changed");
    }
    return repeated
        .filter(record -> folder.isComplete() && !record.isStopped())
        .map(record -> folder.read());
  }

  /** Whether a finished run has all that this command asks for. */
  boolean suffices(Run run, StoppingRule stopping) {
    Map<String, String> settings = run.record().texts("settings");
    String target = "target-ess";
    ToIntFunction<String> setting = name -> Integer.parseInt(settings.getOrDefault(name, "1"));
    int made = setting.applyAsInt("draws") / setting.applyAsInt("lengthened");
    List<Mixing> variables = Mixing.of(run.summaries());
    return stopping.draws() <= Math.max(draws(run.record()), made)
        && (Objects.equals(
                run.record().texts("request").get(target), request.canonical().get(target))
            || stopping.isMet(
                variables, Limits.of(setting.applyAsInt("chains"), made, variables, 1)));
  }

  /** Refuses if another fit has come to the folder since this one looked at it. */
  void requireUnchanged() {
    Function<RunRecord, List<?>> identity =
        record -> List.of(record.seed(), record.texts("request"), record.texts("data"));
    if (!request.output().overwrite()
        && !folder.existing().map(identity).equals(repeated.map(identity))) {
      throw new RunException(
          "Another fit has started in "
              + folder.name()
              + " since this one did, so this one has stopped.");
    }
  }

  private BadInputException different(String difference) {
    return new BadInputException(
        folder.name()
            + " holds a different run: "
            + difference
            + ". Give --out another folder, or --overwrite to replace it.");
  }

  private static String show(@Nullable String value) {
    return value == null || value.isEmpty() ? "not given" : "'" + value + "'";
  }
}
