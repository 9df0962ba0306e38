package io.puck.diagnostics;

/** A reason to doubt a run. */
public enum Sign {
  /** No variable changes. */
  FROZEN,
  /** By R-hat, or by one chain's mean among many. */
  DISAGREEMENT,
  LOW_ESS,
  DIVERGENCES,
  LOW_EBFMI,
  /** A mode that the search found, and that most chains missed. */
  MISSED_MODE,
  /** So few that they are only reported. */
  RARE_DIVERGENCES,
  /** It costs time, not accuracy, and so is only reported. */
  DEPTH_LIMIT;

  public boolean failsTheRun() {
    return this != RARE_DIVERGENCES && this != DEPTH_LIMIT;
  }
}
