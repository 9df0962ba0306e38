package io.puck.spark.offer;

import io.puck.model.BadInputException;
import io.puck.spark.Puck;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The words that {@link Puck}'s methods, and so the flags of the same names, take as arguments. No
 * signature shows them, so each is tried.
 */
final class Choices {
  private record Setting(String call, BiConsumer<Puck, String> method, String words) {
    boolean accepts(String word) {
      try {
        method.accept(Puck.formula("y ~ x"), word);
        return true;
      } catch (BadInputException e) {
        return false;
      }
    }
  }

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(
              "family",
              Puck::family,
              "gaussian student bernoulli bernoulli(logit) bernoulli(probit)"
                  + " bernoulli(link='probit') binomial binomial(probit) poisson negbinomial gamma"
                  + " lognormal beta zero_inflated_poisson zero_inflated_negbinomial cumulative"
                  + " cumulative(probit) categorical"),
          new Setting("sampler", Puck::sampler, "auto nuts hmc langevin random-walk"),
          new Setting(
              "integrator",
              Puck::integrator,
              "auto leapfrog gaussian-split subset-split nested surrogate"),
          new Setting("metric", Puck::metric, "auto unit diagonal dense low-rank"),
          new Setting("temperingPick", Puck::temperingPick, "end along"),
          new Setting("shortCut", Puck::shortCut, "none reverse reject"),
          new Setting("bounds", Puck::bounds, "transform reflect"),
          new Setting("layout", Puck::layout, "auto broadcast sharded"),
          new Setting("maxTime", Puck::maxTime, "90s 45m 2h 1h30m"),
          csv("encoding", "UTF-8 UTF-16 windows-1250 Shift_JIS"),
          csv("separator", ", ; | tab \\t"),
          csv("skip", "0 9999"),
          csv("decimal", "point comma"),
          csv("ragged", "fill drop"),
          csv("duplicates", "first last"),
          csv("quote", "double backslash none"));

  private Choices() {}

  private static Setting csv(String option, String words) {
    return new Setting("csv " + option, (puck, word) -> puck.csv(option, word), words);
  }

  static void describe(Offer offer) {
    for (Setting setting : SETTINGS) {
      // If the check moved to the time of the fit, every word would seem to be accepted here.
      if (setting.accepts("nonsense")) {
        throw new IllegalStateException(setting.call + " no longer checks its argument at once.");
      }
      Stream.of(setting.words.split(" "))
          .filter(setting::accepts)
          .forEach(word -> offer.add(Puck.class.getName(), setting.call + " accepts " + word));
    }
  }
}
