"""The comparison's results, as a Markdown table."""

import math
from dataclasses import dataclass

TOOLS = {
    "puck": "Puck",
    "stanli": "stanli, dense",
    "stan": "Stan",
    "nutpie-diagonal": "nutpie, diagonal",
    "nutpie-low-rank": "nutpie, low-rank",
    "numpyro": "NumPyro",
}

# A run that was stopped is credited with as many effective draws as it was to take.
CREDIT = 4000


@dataclass(frozen=True)
class Result:
    """One run. Only the wall time is known for one that was stopped."""

    workload: str
    tool: str
    wall: float
    ess: float = math.nan
    rhat: float = math.nan
    sampling: float = math.nan
    passes: float = math.nan

    @property
    def stopped(self) -> bool:
        return math.isnan(self.ess)

    @property
    def score(self) -> float:
        return (CREDIT if self.stopped else self.ess) / self.wall


def figure(value: float) -> str:
    if math.isnan(value):
        return ""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def table(results: list[Result]) -> str:
    puck = {result.workload: result.score for result in results if result.tool == "puck"}
    lines = [
        "| Workload | Tool | Seconds | ESS | R-hat | Score | Puck's lead "
        "| Score without start-up | ESS per pass |",
        "|---|---|--:|--:|--:|--:|--:|--:|--:|",
    ]
    for result in results:
        more, less = ("> ", "< ") if result.stopped else ("", "")
        lead = (
            math.nan
            if result.tool == "puck"
            else puck.get(result.workload, math.nan) / result.score
        )
        cells = [
            result.workload,
            TOOLS[result.tool],
            more + figure(result.wall),
            figure(result.ess),
            "" if result.stopped else f"{result.rhat:.3f}",
            less + figure(result.score),
            "" if math.isnan(lead) else more + figure(lead),
            figure(result.ess / result.sampling),
            figure(result.ess / result.passes),
        ]
        lines.append("| " + " | ".join(cells) + " |")
    return "\n".join(lines)
