package io.puck.spark.cli;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.Model;
import io.puck.spark.Fit;
import io.puck.spark.Puck;
import io.puck.spark.input.Sources;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Turns the options of {@code puck fit} into calls on {@link Puck}. */
@Command(
    name = "fit",
    description = "Fit a model to data, print the summary and save the run.",
    footerHeading = "%nExample:%n",
    footer =
        "  puck fit --data examples/penguins.csv --formula 'body_mass_g ~ species + sex' --out"
            + " runs/mass")
final class FitCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec command;

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description =
          "A file, folder or glob of CSV, JSON lines, Parquet or ORC; or for --stan, Stan's JSON.")
  @Nullable String data;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A catalog table, in place of --data.")
  @Nullable String table;

  @Mixin CsvFlags csv = new CsvFlags();

  @Option(
      names = "--formula",
      paramLabel = "FORMULA",
      description = "A regression as brms writes it, such as 'y ~ x + (1 | g)'.")
  @Nullable String formula;

  @Option(
      names = "--family",
      paramLabel = "NAME",
      description =
          "gaussian (default), student, bernoulli, binomial, poisson, negbinomial, gamma,"
              + " lognormal, beta, zero_inflated_poisson, zero_inflated_negbinomial, cumulative or"
              + " categorical; also a probit link, as in 'bernoulli(probit)'.")
  @Nullable String family;

  @Option(
      names = "--prior",
      paramLabel = "PRIOR",
      description = "Such as 'b ~ normal(0, 2.5)'. May be repeated.")
  List<String> priors = new ArrayList<>();

  @Option(
      names = "--model-class",
      paramLabel = "CLASS",
      description = "Your own io.puck.model.Model, in place of --formula.")
  @Nullable String modelClass;

  @Option(
      names = "--stan",
      paramLabel = "FILE",
      description = "A Stan program, in place of --formula.")
  @Nullable String stan;

  @Option(
      names = "--constants",
      paramLabel = "FILE",
      description = "Stan's JSON, for the program's data that are not in the table.")
  @Nullable String constants;

  @Option(
      names = "--init",
      paramLabel = "FILE|R",
      description =
          "The program's initial values as JSON, or the radius of random ones (default 2).")
  @Nullable String init;

  @Option(
      names = "--save",
      paramLabel = "NAME",
      split = ",",
      description = "The program's variables to save (default all).")
  List<String> saved = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "RUN",
      description = "The run folder, on any Hadoop file system.")
  @Nullable String out;

  @Option(
      names = "--chains",
      paramLabel = "N",
      description = "Chains, each a Spark task (default 4).")
  @Nullable Integer chains;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Tuning iterations for each chain (default 500; for a split 40).")
  @Nullable Integer warmup;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Iterations after warm-up for each chain (default 1000).")
  @Nullable Integer draws;

  @Option(names = "--thin", paramLabel = "N", description = "Keep one draw in every N (default 1).")
  @Nullable Integer thin;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes the draws (default: random, and recorded).")
  @Nullable Long seed;

  @Option(
      names = "--sampler",
      paramLabel = "NAME",
      description = "auto (default), nuts, hmc, langevin or random-walk.")
  @Nullable String sampler;

  @Option(
      names = "--integrator",
      paramLabel = "NAME",
      description = "auto (default), leapfrog, gaussian-split, subset-split, nested or surrogate.")
  @Nullable String integrator;

  @Option(
      names = "--subsets",
      paramLabel = "M",
      description =
          "Random subsets of the rows, for the last three integrators (default up to 16).")
  @Nullable Integer subsets;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "auto (default), unit, diagonal, dense or low-rank.")
  @Nullable String metric;

  @Option(
      names = "--steps",
      paramLabel = "L",
      description = "Steps in each trajectory of --sampler hmc.")
  @Nullable Integer steps;

  @Option(
      names = "--step-size",
      paramLabel = "E",
      description = "Fix the step size, which is otherwise tuned.")
  @Nullable Double stepSize;

  @Option(
      names = "--target-accept",
      paramLabel = "P",
      description = "The acceptance to tune for (default 0.8; hmc 0.65; a split 0.9).")
  @Nullable Double targetAccept;

  @Option(
      names = "--max-depth",
      paramLabel = "D",
      description = "The most doublings of a NUTS trajectory (default 10).")
  @Nullable Integer maxDepth;

  @Option(
      names = "--persistence",
      paramLabel = "A",
      description = "The share of the momentum that hmc or langevin keeps (default 0).")
  @Nullable Double persistence;

  @Option(names = "--window", paramLabel = "W", description = "Accept by windows of W states.")
  @Nullable Integer window;

  @Option(
      names = "--window-weights",
      paramLabel = "X",
      split = ",",
      description = "The weights of a window's states, from its outer end inwards.")
  @Nullable List<Double> windowWeights;

  @Option(
      names = "--tempering",
      paramLabel = "A",
      description = "Heat each trajectory by this factor a step, and cool it again. Needs --steps.")
  @Nullable Double tempering;

  @Option(
      names = "--tempering-pick",
      paramLabel = "NAME",
      description = "end (default), or along for modes of unequal width.")
  @Nullable String temperingPick;

  @Option(
      names = "--short-cut",
      paramLabel = "NAME",
      arity = "0..1",
      fallbackValue = "reverse",
      description = "Vary the step size widely, and reverse (default) or reject at a bad step.")
  @Nullable String shortCut;

  @Option(names = "--bounds", paramLabel = "NAME", description = "transform (default) or reflect.")
  @Nullable String bounds;

  @Option(
      names = "--scale",
      paramLabel = "NAME=S",
      description = "A parameter's step size, relative to --step-size. May be repeated.")
  Map<String, Double> scales = new TreeMap<>();

  @Option(
      names = "--target-ess",
      paramLabel = "N",
      description = "Extend the chains until every ESS is N and R-hat holds.")
  @Nullable Integer targetEss;

  @Option(
      names = "--max-time",
      paramLabel = "TIME",
      description = "Stop sampling after a time such as 90s or 2h, and keep the draws so far.")
  @Nullable String maxTime;

  @Option(
      names = "--warm-start",
      paramLabel = "RUN",
      description = "Reuse the mode, metric and step size of an earlier run.")
  @Nullable String warmStart;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description = "Fit the rows of each value of this column apart.")
  @Nullable String by;

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description = "auto (default), broadcast, or sharded for data that no executor can hold.")
  @Nullable String layout;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file of these options. The command line overrides it.")
  @Nullable String config;

  @Option(names = "--strict", description = "Exit 3 if the run has not converged.")
  boolean strict;

  @Option(names = "--overwrite", description = "Replace the run that --out holds.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (config != null) {
      ConfigFile.apply(config, requireNonNull(command));
    }
    if (data == null ? table == null && stan == null : table != null) {
      throw new BadInputException("Give the data with one of --data and --table.");
    }
    Puck puck = describe();
    Fit fit =
        Sessions.with(
            table != null,
            spark ->
                table != null
                    ? puck.fit(Sources.table(spark, table))
                    : data != null ? puck.fit(spark, data) : puck.fit(spark));
    System.out.print(fit.table());
    return Main.exitCode(fit.converged(), strict);
  }

  private Puck describe() {
    if (Stream.of(formula, stan, modelClass).filter(Objects::nonNull).count() != 1) {
      throw new BadInputException(
          "Give the model with one of --formula, --stan and --model-class.");
    }
    if (out == null) {
      throw new BadInputException("Give --out, the folder to save the run in.");
    }
    Puck puck =
        (formula != null
                ? Puck.formula(formula)
                : stan != null ? Puck.stan(stan) : Puck.model(load(requireNonNull(modelClass))))
            .out(out);
    for (Map.Entry<String, String> option : csv.options().given().entrySet()) {
      puck = puck.csv(option.getKey(), option.getValue());
    }
    for (String prior : priors) {
      puck = puck.prior(prior);
    }
    for (String variable : saved) {
      puck = puck.save(variable.strip());
    }
    puck = set(puck, constants, Puck::constants);
    puck = set(puck, init, Puck::init);
    puck = set(puck, family, Puck::family);
    puck = set(puck, chains, Puck::chains);
    puck = set(puck, warmup, Puck::warmup);
    puck = set(puck, draws, Puck::draws);
    puck = set(puck, thin, Puck::thin);
    puck = set(puck, seed, Puck::seed);
    puck = set(puck, sampler, Puck::sampler);
    puck = set(puck, integrator, Puck::integrator);
    puck = set(puck, subsets, Puck::subsets);
    puck = set(puck, metric, Puck::metric);
    puck = set(puck, steps, Puck::steps);
    puck = set(puck, stepSize, Puck::stepSize);
    puck = set(puck, targetAccept, Puck::targetAccept);
    puck = set(puck, maxDepth, Puck::maxDepth);
    puck = set(puck, persistence, Puck::persistence);
    puck = set(puck, window, Puck::window);
    puck = set(puck, tempering, Puck::tempering);
    puck = set(puck, temperingPick, Puck::temperingPick);
    puck = set(puck, bounds, Puck::bounds);
    puck =
        set(
            puck,
            windowWeights,
            (each, weights) ->
                each.windowWeights(weights.stream().mapToDouble(Double::doubleValue).toArray()));
    // A job file may say so as it would for any other flag.
    puck =
        set(
            puck,
            shortCut,
            (each, name) ->
                each.shortCut(Map.of("true", "reverse", "false", "none").getOrDefault(name, name)));
    for (Map.Entry<String, Double> scale : scales.entrySet()) {
      puck = puck.scale(scale.getKey(), scale.getValue());
    }
    puck = set(puck, targetEss, Puck::targetEss);
    puck = set(puck, maxTime, Puck::maxTime);
    puck = set(puck, warmStart, Puck::warmStart);
    puck = set(puck, by, Puck::by);
    puck = set(puck, layout, Puck::layout);
    return overwrite ? puck.overwrite() : puck;
  }

  private static <T> Puck set(Puck puck, @Nullable T value, BiFunction<Puck, T, Puck> option) {
    return value == null ? puck : option.apply(puck, value);
  }

  private static Class<? extends Model> load(String name) {
    try {
      return Class.forName(name, false, Thread.currentThread().getContextClassLoader())
          .asSubclass(Model.class);
    } catch (ClassNotFoundException e) {
      throw new BadInputException(
          "--model-class "
              + name
              + " is not on the class path. Put its jar in PUCK_CLASSPATH for bin/puck, or in"
              + " --jars for spark-submit.");
    } catch (ClassCastException e) {
      throw new BadInputException(
          "--model-class " + name + " does not implement " + Model.class.getName() + ".");
    } catch (LinkageError e) {
      throw new BadInputException("--model-class " + name + " cannot be loaded: " + e);
    }
  }
}
