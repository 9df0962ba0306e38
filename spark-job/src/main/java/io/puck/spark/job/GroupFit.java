package io.puck.spark.job;

import io.puck.diagnostics.GroupResult;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.math.ByteWriter;
import io.puck.math.Cancellation;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.spark.chains.ChainOutput;
import io.puck.spark.chains.Engine;
import io.puck.spark.chains.Progress;
import io.puck.spark.chains.Round;
import io.puck.spark.chains.Rounds;
import io.puck.spark.chains.Sample;
import io.puck.spark.chains.SpilledDraws;
import io.puck.spark.chains.StoppingRule;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.DrawSet;
import io.puck.spark.store.GroupLog;
import io.puck.table.Chunk;
import io.puck.table.Partition;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The fit of one group's rows, in a task. It is the fit that those rows would get alone, with a
 * seed made of the run's and the group's label.
 *
 * @param groups how many there are, which the verdict on each allows for
 * @param legacy whether the run began in format 1
 */
record GroupFit(
    ModelSpec spec,
    ModelSpec.Binding binding,
    Options options,
    StoppingRule stopping,
    long seed,
    String by,
    int groups,
    boolean legacy)
    implements Serializable {
  /** A group's data, and its draws, may each take this part of the heap. */
  private static final int HEAP_SHARE = 8;

  /** A group that ends sooner than this writes nothing of its own. */
  private static final long BRIEF_MILLIS = 2000;

  /** Whether the task could hold a group of this many rows. */
  boolean admits(int rows) {
    return 3L * Double.BYTES * binding.needs().columns().size() * rows
        <= Runtime.getRuntime().maxMemory() / 2;
  }

  /**
   * Whatever is wrong with the group, its data or its chains becomes its result.
   *
   * @param begun the groups that an earlier attempt left checkpoints for
   */
  GroupLog.Entry run(
      int group, String label, int rows, List<Chunk> shares, GroupLog log, Set<String> begun) {
    try {
      if (!admits(rows)) {
        throw tooLarge("rows");
      }
      ModelData reading =
          new ModelData(binding, Optional.of(Partition.table(shares, binding.needs())), Map.of());
      String key = group + "-" + reading.order(spec);
      return Cancellation.until(
              stopping.deadline(),
              () -> new Sampling(reading, label, log.within(key), begun.contains(key)))
          .flatMap(sampling -> sampling.run(group))
          .orElseGet(() -> stopped(group, label, rows));
    } catch (CancellationException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException e) {
      return without(
          group,
          label,
          rows,
          GroupResult.Status.FAILED,
          e instanceof BadInputException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  static GroupLog.Entry stopped(int group, String label, int rows) {
    return without(group, label, rows, GroupResult.Status.STOPPED, "--max-time ran out.");
  }

  private static GroupLog.Entry without(
      int group, String label, int rows, GroupResult.Status status, String why) {
    return new GroupLog.Entry(
        group,
        new GroupResult(label, rows, status, List.of(why), List.of()),
        Optional.empty(),
        Optional.empty());
  }

  private static void requireRoom(double bytes, String what) {
    if (bytes > (double) Runtime.getRuntime().maxMemory() / HEAP_SHARE) {
      throw tooLarge(what);
    }
  }

  private static BadInputException tooLarge(String what) {
    return new BadInputException(
        "The group's "
            + what
            + " are too large for an executor's heap. Give it more, or fit this group alone.");
  }

  private final class Sampling implements Rounds.Host {
    private final long start = System.currentTimeMillis();
    private final ModelData reading;
    private final String label;
    private final Checkpoints checkpoints;
    private final boolean begun;
    private final long ownSeed;
    private final ModelSpec.Prepared model;
    private final Target target;
    private int rounds;

    Sampling(ModelData reading, String label, Checkpoints checkpoints, boolean begun) {
      this.reading = reading;
      this.label = label;
      this.checkpoints = checkpoints;
      this.begun = begun;
      this.ownSeed =
          HexFormat.fromHexDigitsToLong(new ByteWriter().wide(seed).text(label).digest());
      this.model =
          binding.prepare(
              reading.table(),
              new ModelSpec.Preparation(
                  bytes -> requireRoom((double) bytes, "data"),
                  ownSeed,
                  options.integrator().usesSubsets(),
                  legacy));
      this.target = model.posterior().newTarget();
    }

    /** Empty if time runs out. */
    Optional<GroupLog.Entry> run(int group) {
      List<String> columns = DrawColumns.of(target, List.of(by));
      Optional<Sample> sample =
          (begun ? checkpoints.choice() : Optional.<Choice>empty())
              .or(
                  () ->
                      Cancellation.until(
                          stopping.deadline(), () -> Planner.choose(target, options, ownSeed)))
              .flatMap(new Rounds(Engine.inline(model.posterior()), columns, stopping, this)::run)
              .filter(each -> !each.stopped());
      if (sample.isEmpty()) {
        return Optional.empty();
      }
      Verdict verdict = sample.get().verdict(stopping, groups);
      List<String> warnings =
          Stream.of(
                  reading.table().orElseThrow().warnings(),
                  model.warnings(),
                  sample.get().choice().warnings(),
                  verdict.warnings())
              .flatMap(List::stream)
              .toList();
      return Optional.of(
          new GroupLog.Entry(
              group,
              new GroupResult(
                  label,
                  reading.rows(),
                  verdict.converged()
                      ? GroupResult.Status.CONVERGED
                      : GroupResult.Status.NOT_CONVERGED,
                  warnings,
                  sample.get().summaries()),
              Optional.of(sample.get().draws().load(0, columns.size())),
              model.formula().map(formula -> formula.plan().calibration())));
    }

    @Override
    public void begin(Choice choice, boolean afresh) {
      if (++rounds > 1 && System.currentTimeMillis() - start > BRIEF_MILLIS) {
        checkpoints.save(choice);
      }
    }

    @Override
    public Target target() {
      return target;
    }

    @Override
    public Choice cold() {
      return Planner.withFullPasses(target, options, ownSeed);
    }

    @Override
    public Checkpoints checkpoints() {
      return checkpoints;
    }

    @Override
    public Round.Checkpointing checkpointing() {
      return begun || rounds > 1
          ? Round.Checkpointing.IF_LONG
          : Round.Checkpointing.IF_LONG_AND_NEW;
    }

    @Override
    public boolean spills(Settings settings) {
      requireRoom(
          (double) Double.BYTES
              * settings.chains()
              * settings.kept()
              * (Chain.STATISTICS.size() + target.outputNames().size()),
          "draws");
      return false;
    }

    @Override
    public List<ChainOutput> sample(
        Settings settings, Function<Progress.Sink, List<ChainOutput>> round) {
      return round.apply(Progress.Sink.NONE);
    }

    @Override
    public List<Summary> summarise(DrawSet draws, boolean spilled) {
      int first = Chain.STATISTICS.size();
      return List.of(SpilledDraws.summarise(draws.load(first, draws.names().size() - first)));
    }
  }
}
