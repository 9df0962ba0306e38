package io.puck.spark.chains;

import static java.util.Objects.requireNonNull;

import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.sampler.Choice;
import io.puck.sampler.Plan;
import io.puck.sampler.Settings;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.Columns;
import io.puck.spark.store.DrawSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Samples until a goal is met. After each round the chains are extended, or give way to a safer
 * method, or stop. Each decision rests on the draws alone, so a repeated run makes the same ones.
 */
public final class Rounds {
  /** R-hat needs two draws in each half of a chain. */
  private static final int FEWEST_WHEN_STOPPED = 4;

  private final Engine engine;
  private final List<String> columns;
  private final Goal goal;
  private final Host host;

  /** What the rounds need of the fit that they are part of. */
  public interface Host {
    /** A choice is about to be run: afresh, or else for more draws than the last. */
    void begin(Choice choice, boolean afresh);

    /** The choice that there would be without a warm start. */
    Choice cold();

    @Nullable Checkpoints checkpoints();

    Round.Care care();

    /**
     * Whether draws must stay in the checkpoints.
     *
     * @throws BadInputException if there is no room for them at all
     */
    boolean spills(Settings settings);

    /** Runs a round, with somewhere to report its progress. */
    List<Outcome> sample(Settings settings, Function<Progress.Sink, List<Outcome>> round);

    List<Summary> summarise(DrawSet draws, boolean spilled);
  }

  public Rounds(Engine engine, List<String> columns, Goal goal, Host host) {
    this.engine = engine;
    this.columns = columns;
    this.goal = goal;
    this.host = host;
  }

  /** Empty if time ran out before every chain had some draws. */
  public Optional<Sample> run(Choice first) {
    Optional<Sample> sample = advance(first, Optional.empty());
    while (sample.isPresent() && !sample.get().stopped()) {
      Optional<Choice> safer = retreat(sample.get());
      OptionalInt longer = goal.next(sample.get().summaries(), sample.get().settings());
      if (safer.isPresent()) {
        // Lets go of the draws first.
        sample = Optional.empty();
        sample = advance(safer.get().withDraws(goal.draws()), sample);
      } else if (longer.isPresent()
          && hasRoom(sample.get().choice().withDraws(longer.getAsInt()))) {
        sample = advance(sample.get().choice().withDraws(longer.getAsInt()), sample);
      } else {
        break;
      }
    }
    return sample;
  }

  private Optional<Choice> retreat(Sample sample) {
    Choice choice = sample.choice();
    double spent = sample.warmupPasses() + sample.samplingPasses();
    Plan fallback = choice.fallback();
    if (choice.plan().isWarm()
        && (sample.outgrewItsTuning() || (fallback != null && sample.mixedPoorly()))) {
      Choice cold = host.cold();
      return Optional.of(
          new Choice(
              cold.plan(),
              "the warm start mixed poorly, and " + cold.reason(),
              cold.warnings(),
              cold.fallback(),
              spent + cold.passes()));
    }
    return Optional.ofNullable(fallback)
        .filter(plan -> sample.mixedPoorly())
        .map(
            plan ->
                new Choice(
                    plan,
                    "the Gaussian split passed its warm-up but then mixed poorly",
                    choice.warnings(),
                    null,
                    spent));
  }

  private boolean hasRoom(Choice choice) {
    try {
      host.spills(choice.plan().settings());
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  private Optional<Sample> advance(Choice choice, Optional<Sample> before) {
    Settings settings = choice.plan().settings();
    boolean spills = host.spills(settings);
    host.begin(choice, before.isEmpty());
    int waves = (settings.chains() - 1) / engine.slots() + 1;
    Round round =
        new Round(
            choice.plan(),
            choice.plan().digest(),
            host.checkpoints(),
            host.care(),
            spills,
            goal.deadline(),
            (goal.deadline() - System.currentTimeMillis()) / waves);
    List<Standing> standings =
        IntStream.range(0, settings.chains())
            .mapToObj(
                c ->
                    before
                        .map(
                            each ->
                                new Standing(
                                    c, each.chains().get(c).state(), each.draws().length()))
                        .orElse(new Standing(c, new byte[0], 0)))
            .toList();
    List<Outcome> outcomes =
        host.sample(settings, progress -> engine.run(round, standings, progress));
    int length =
        outcomes.stream()
            .mapToInt(each -> settings.keptAfter(each.tally().iterations()))
            .min()
            .orElseThrow();
    if (length < Math.min(FEWEST_WHEN_STOPPED, settings.kept())) {
      return Optional.empty();
    }
    List<Columns> chains = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      chains.add(
          spills
              ? requireNonNull(host.checkpoints()).draws(outcome.segments())
              : Columns.of(
                  splice(before.map(each -> each.draws().chains().get(chains.size())), outcome),
                  0));
    }
    DrawSet draws = new DrawSet(columns, chains, length);
    return Optional.of(new Sample(choice, outcomes, draws, spills, host.summarise(draws, spills)));
  }

  /** Puts the draws that the driver had before the new ones, in the outcome's own array. */
  private static double[][] splice(Optional<Columns> before, Outcome outcome) {
    double[][] columns = outcome.columns();
    int held = outcome.firstRow();
    for (int j = 0; held > 0 && j < columns.length; j++) {
      double[] whole =
          Arrays.copyOf(before.orElseThrow().read(j, 1, 0, held)[0], held + columns[j].length);
      System.arraycopy(columns[j], 0, whole, held, columns[j].length);
      columns[j] = whole;
    }
    return columns;
  }
}
