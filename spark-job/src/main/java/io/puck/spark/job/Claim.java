package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.RunRecord;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a fit may do with its run folder, given the run that may be there already. */
final class Claim {
  private final RunFolder folder;

  /** The run that this command repeats. */
  private final Optional<RunRecord> repeated;

  /** Refuses at once a folder that holds the run of a different command. */
  Claim(RunFolder folder, boolean overwrite, Map<String, String> request, OptionalLong seed) {
    this.folder = folder;
    this.repeated = folder.existing().filter(record -> !overwrite);
    repeated.ifPresent(
        record -> {
          Map<String, String> before = record.texts("request");
          Set<String> options = new TreeSet<>(before.keySet());
          options.addAll(request.keySet());
          for (String option : options) {
            if (!Objects.equals(before.get(option), request.get(option))) {
              throw different(
                  "--"
                      + option
                      + " was "
                      + show(before.get(option))
                      + " and is now "
                      + show(request.get(option)));
            }
          }
          if (seed.isPresent() && seed.getAsLong() != record.seed()) {
            throw different("--seed was " + record.seed() + " and is now " + seed.getAsLong());
          }
        });
  }

  RunFolder folder() {
    return folder;
  }

  /** The seed of the run that is repeated. */
  OptionalLong seed() {
    return repeated.stream().mapToLong(RunRecord::seed).findFirst();
  }

  /** The finished run, if this command on these data has been run here before. */
  Optional<Run> finished(Reading data) {
    if (repeated.isPresent() && !repeated.get().hasData(data.names(), data.fingerprint())) {
      throw different("the data have changed");
    }
    return repeated.filter(record -> folder.isComplete()).map(record -> folder.read());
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
