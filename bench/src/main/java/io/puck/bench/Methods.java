package io.puck.bench;

import static io.puck.sampler.options.SamplerOptions.BOUNDS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static io.puck.sampler.options.SamplerOptions.PERSISTENCE;
import static io.puck.sampler.options.SamplerOptions.SAMPLER;
import static io.puck.sampler.options.SamplerOptions.SHORT_CUT;
import static io.puck.sampler.options.SamplerOptions.WINDOW;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.ChainResult;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.planning.Planner;
import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Initials;
import io.puck.stan.syntax.SourceFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs each method at its defaults on a few Stan programs, to show which suits what. */
final class Methods {
  private static final List<String> PROGRAMS =
      List.of(
          "parameters { vector[40] x; } model { x ~ gumbel(0, 1); }",
          "parameters { vector<lower=0>[40] x; } model { x ~ normal(0, 1); }",
          "parameters { real x; vector[4] z; } model { x ~ normal(0, 1.5); z ~ normal(0, exp(x /"
              + " 2)); }");

  private Methods() {}

  static void print() {
    Options given = Options.DEFAULT;
    Map<String, Options> methods = new LinkedHashMap<>();
    Stream.of("nuts", "hmc", "langevin", "random-walk")
        .forEach(name -> methods.put("--sampler " + name, given.parse(SAMPLER, name)));
    methods.put(
        "--sampler langevin --persistence 0.9",
        given.parse(SAMPLER, "langevin").with(PERSISTENCE, 0.9));
    methods.put("--persistence 0.5", given.with(PERSISTENCE, 0.5));
    methods.put("--window 3", given.with(WINDOW, 3));
    Stream.of("reverse", "reject")
        .forEach(name -> methods.put("--short-cut " + name, given.parse(SHORT_CUT, name)));
    methods.put("--bounds reflect", given.parse(BOUNDS, "reflect"));
    List<Target> targets = PROGRAMS.stream().map(Methods::compile).toList();
    System.out.println("\n| Options | Skewed | Bounded | Funnel |\n|---|--:|--:|--:|");
    methods.forEach(
        (flags, options) ->
            System.out.println(
                targets.stream()
                    .map(target -> score(target, options))
                    .collect(Collectors.joining(" | ", "| `" + flags + "` | ", " |"))));
  }

  private static Target compile(String code) {
    StanProgram program =
        StanProgram.compile(new SourceFile("program", code), SourceFile.Includes.NONE);
    return StanPosterior.of(
            program,
            StanPosterior.prepare(program, new StanValues(), 1),
            Initials.RANDOM,
            List.of(),
            1)
        .newTarget();
  }

  /** The smallest ESS for each 1,000 passes of sampling, and any divergences. */
  private static String score(Target target, Options options) {
    Plan plan;
    try {
      plan = Planner.choose(target, options.with(DRAWS, 10_000), 1).plan();
    } catch (BadInputException e) {
      return "";
    }
    List<ChainResult> chains =
        IntStream.rangeClosed(1, 4).mapToObj(c -> Chain.start(target, plan, c).run()).toList();
    Draws draws =
        new Draws(
            Stream.concat(Chain.STATISTICS.stream(), target.outputNames().stream()).toList(),
            chains.stream().map(ChainResult::columns).toList());
    double ess =
        Summary.of(draws, name -> !Draws.isStatistic(name)).stream()
            .mapToDouble(Summary::smallerEss)
            .min()
            .orElseThrow();
    int divergences = chains.stream().mapToInt(chain -> chain.tally().divergences()).sum();
    return String.format(
            Locale.ROOT,
            "%.1f",
            1000 * ess / chains.stream().mapToDouble(chain -> chain.tally().samplingPasses()).sum())
        + (divergences == 0 ? "" : " (" + divergences + ")");
  }
}
