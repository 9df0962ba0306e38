"""The comparison's results, as a Markdown table and as a plot."""

import math
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.patches import Patch

TOOLS = {
    "puck": ("Puck", "#d1495b"),
    "stan": ("Stan", "#30638e"),
    "nutpie-diagonal": ("nutpie, diagonal", "#8fc0a9"),
    "nutpie-low-rank": ("nutpie, low-rank", "#00798c"),
    "numpyro": ("NumPyro", "#edae49"),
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
            TOOLS[result.tool][0],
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


def plot(results: list[Result], path: Path) -> None:
    names = list(dict.fromkeys(result.workload for result in results))
    picture = Figure(figsize=(10, 4), layout="constrained")
    axes = picture.subplots()
    for result in results:
        place = names.index(result.workload) + 0.17 * (list(TOOLS).index(result.tool) - 2)
        bar = axes.bar(
            place,
            result.score,
            0.16,
            color=TOOLS[result.tool][1],
            hatch="//" * result.stopped,
            edgecolor="white",
        )
        axes.bar_label(bar, ["<" * result.stopped + figure(result.score)], fontsize=6)
    axes.set(yscale="log", ylabel="Smallest ESS per second, whole process")
    axes.set_xticks(range(len(names)), names)
    axes.spines[["top", "right"]].set_visible(False)
    handles = [Patch(color=colour, label=label) for label, colour in TOOLS.values()]
    if any(result.stopped for result in results):
        handles.append(
            Patch(facecolor="grey", edgecolor="white", hatch="//", label="stopped: at most")
        )
    picture.legend(handles=handles, loc="outside upper center", ncols=6, frameon=False, fontsize=9)
    picture.savefig(path, dpi=110)
