package io.puck.sampler.planning;

import io.puck.diagnostics.Sign;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import java.util.Locale;
import java.util.Optional;

/** What the user can do about a sign. It never names what the chains had already. */
public record Advice(Attempt attempt) {
  private static final double CAREFUL_ACCEPT = 0.95;
  private static final int MOST_DENSE = 500;

  public String on(Sign sign) {
    Settings settings = attempt.settings();
    return switch (sign) {
      case FROZEN -> settings.stepSize() != null ? "Lower --step-size." : "Raise --warmup.";
      case DISAGREEMENT ->
          attempt.isDivided()
              ? modes()
              : "Raise --warmup and --draws; if that does not help, look for several modes or an"
                  + " unidentified parameter.";
      case MISSED_MODE ->
          settings.chains() < attempt.choice().plan().modes.length
              ? "Raise --chains, so that one starts in each."
              : modes();
      case LOW_ESS -> attempt.isDivided() ? "" : "Raise --draws.";
      case DIVERGENCES ->
          sentence(smallerSteps(), "tighten the priors or reparameterise the model");
      case LOW_EBFMI ->
          "Raise --draws and --thin together, or reparameterise heavy-tailed and scale parameters.";
      case DEPTH_LIMIT ->
          sentence(
              richerMetric(),
              "raise --max-depth, or give weakly identified parameters tighter priors");
      case RARE_DIVERGENCES -> "";
    };
  }

  private String modes() {
    return "They do not cross between the posterior's modes. Constrain the model to one mode"
        + (attempt.settings().variations().tempering() > 1
            ? ", or raise --steps."
            : ", or try --tempering.");
  }

  private Optional<String> smallerSteps() {
    Settings settings = attempt.settings();
    if (settings.algorithm() != Settings.Algorithm.WALNUTS) {
      return Optional.of("Try --sampler walnuts, whose steps shrink where they must");
    }
    return settings.stepSize() != null
        ? Optional.of("Lower --step-size")
        : Optional.of("Raise --target-accept to " + CAREFUL_ACCEPT)
            .filter(each -> settings.targetAccept() < CAREFUL_ACCEPT);
  }

  private Optional<String> richerMetric() {
    Settings settings = attempt.settings();
    boolean small = attempt.ends().get(0).position().length <= MOST_DENSE;
    Settings.MetricKind richest = small ? Settings.MetricKind.DENSE : Settings.MetricKind.LOW_RANK;
    return Optional.of("Try --metric " + Options.label(richest))
        .filter(
            each ->
                settings.metric() != richest
                    && settings.metric() != Settings.MetricKind.DENSE
                    && settings.variations().axisOption().isEmpty());
  }

  private static String sentence(Optional<String> first, String otherwise) {
    return first
            .map(each -> each + "; or else " + otherwise)
            .orElse(otherwise.substring(0, 1).toUpperCase(Locale.ROOT) + otherwise.substring(1))
        + ".";
  }
}
