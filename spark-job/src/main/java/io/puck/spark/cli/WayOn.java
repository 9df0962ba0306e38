package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.spark.store.RunFolder;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Tells what a command that was cut short has left, and how to go on from there. */
final class WayOn {
  private WayOn() {}

  static String after(@Nullable Object command) {
    if (!(command instanceof FitCommand fit)) {
      return "No run has been changed. Repeat the command to start again.";
    }
    String repeat = fit.overwrite ? "Repeat the command without --overwrite" : "Repeat the command";
    try {
      RunFolder folder = fit.out == null ? null : new RunFolder(fit.out, InputFile.configuration());
      if (folder == null || folder.existing().isEmpty()) {
        return "Nothing had been saved yet. Repeat the command to start again.";
      }
      return folder.isComplete()
          ? "The finished run in "
              + fit.out
              + " is intact. Repeat the command if it is not this one."
          : "The checkpoints in " + fit.out + " are kept. " + repeat + " to go on from them.";
    } catch (BadInputException | UncheckedIOException e) {
      return repeat + " to go on from any checkpoints in " + fit.out + ".";
    }
  }
}
