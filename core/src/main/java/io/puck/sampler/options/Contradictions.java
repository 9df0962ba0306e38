package io.puck.sampler.options;

import static io.puck.sampler.options.SamplerOptions.MAX_DEPTH;
import static io.puck.sampler.options.SamplerOptions.METRIC;
import static io.puck.sampler.options.SamplerOptions.STEPS;
import static io.puck.sampler.options.SamplerOptions.STEP_SIZE;
import static io.puck.sampler.options.SamplerOptions.SUBSETS;
import static io.puck.sampler.options.SamplerOptions.TARGET_ACCEPT;

import io.puck.model.BadInputException;
import java.util.List;

/** The rules for which sampler options go together. */
final class Contradictions {
  private Contradictions() {}

  static void refuse(Options options) {
    Settings.Algorithm algorithm = options.algorithm();
    Settings.IntegratorKind kind = options.integrator();
    String integrator = "--integrator " + Options.label(kind);
    String sampler = "--sampler " + Options.label(algorithm);
    boolean hmc = algorithm == Settings.Algorithm.HMC;
    boolean nuts = algorithm.buildsTree();
    boolean inexactSteps =
        kind == Settings.IntegratorKind.SUBSET_SPLIT || kind == Settings.IntegratorKind.SURROGATE;
    refuseIf(
        options.isChosen(SUBSETS) && !kind.usesSubsets(),
        "--subsets goes with --integrator subset-split, nested or surrogate.");
    refuseIf(
        nuts && inexactSteps,
        integrator + " goes with --sampler hmc. NUTS needs the exact density at every step.");
    refuseIf(
        !hmc && !nuts && kind.isSplit(),
        sampler
            + " does not go with "
            + integrator
            + ". For one step of that, give --sampler hmc --steps 1.");
    refuseIf(
        kind.isSplit()
            && options.isChosen(METRIC)
            && options.get(METRIC) != Settings.MetricKind.DENSE,
        integrator + " takes its metric, a dense one, from the Hessian. Leave out --metric.");
    refuseIf(
        options.isChosen(STEPS) && !hmc,
        "--steps goes with --sampler hmc. "
            + (nuts
                ? "NUTS chooses its own number of steps, up to --max-depth."
                : sampler + " takes one."));
    refuseIf(
        options.isChosen(MAX_DEPTH) && !nuts,
        "--max-depth goes with --sampler nuts. For --sampler hmc, give --steps.");
    refuseIf(
        options.isChosen(STEP_SIZE) && options.isChosen(TARGET_ACCEPT),
        "--target-accept tunes the step size, and --step-size fixes it. Give one of them.");

    Variations variations = options.variations();
    List<String> shapes = variations.shapes();
    refuseIf(shapes.size() > 1, "Give only one of --" + String.join(" and --", shapes) + ".");
    shapes.forEach(flag -> refuseIf(!hmc, "--" + flag + " goes with --sampler hmc."));
    refuseIf(
        variations.persistence() > 0 && !hmc && algorithm != Settings.Algorithm.LANGEVIN,
        "--persistence goes with --sampler hmc or langevin.");
    refuseIf(
        variations.tempering() > 1 && !options.isChosen(STEPS),
        "--tempering needs --steps, since the two together set how hot a trajectory gets.");
    refuseIf(
        variations.pick() == Variations.Pick.ALONG && variations.tempering() == 1,
        "--tempering-pick goes with --tempering.");
    refuseIf(
        variations.cut() != Variations.Cut.NONE && inexactSteps,
        "--short-cut does not go with "
            + integrator
            + ". It needs the exact density at every step.");
    refuseIf(
        !variations.scales().isEmpty() && options.isChosen(METRIC),
        "--scale fixes the metric. Leave out --metric.");
    variations
        .axisOption()
        .ifPresent(
            flag ->
                refuseIf(
                    kind.isSplit()
                        || options.get(METRIC) == Settings.MetricKind.DENSE
                        || options.get(METRIC) == Settings.MetricKind.LOW_RANK,
                    "--"
                        + flag
                        + " goes with --integrator leapfrog and a diagonal or unit metric."));
  }

  private static void refuseIf(boolean contradiction, String message) {
    if (contradiction) {
      throw new BadInputException(message);
    }
  }
}
