"""Draws the figures of the experiments that bench/neal has run."""

import json

import numpy as np
from matplotlib.figure import Figure

from workloads import WORK

RED, BLUE, GOLD = "#d1495b", "#30638e", "#edae49"


def main() -> None:
    data = {
        name: [np.array(row) for row in rows]
        for name, rows in json.loads((WORK / "neal.json").read_text()).items()
    }
    figure = Figure(figsize=(13, 9.6), layout="constrained")
    panels = iter(figure.subplots(3, 4).flat)

    turn = np.linspace(0, 2 * np.pi, 100)
    for name, title in (
        ("euler", "Euler, ε 0.3"),
        ("modified", "Modified Euler, ε 0.3"),
        ("leapfrog", "Leapfrog, ε 0.3"),
        ("coarse", "Leapfrog, ε 1.2"),
    ):
        axes, path = next(panels), np.array(data[name])
        axes.plot(np.cos(turn), np.sin(turn), color="lightgrey", linewidth=4)
        axes.plot(path[:, 0], path[:, 2], ".-", color=RED)
        axes.set(title=title, xlabel="q", ylabel="p", xlim=(-2.6, 2.6), ylim=(-2.6, 2.6))

    axes, path = next(panels), np.array(data["trajectory"])
    axes.plot(path[:, 0], path[:, 1], ".-", color=RED)
    axes.set(title="A trajectory at correlation 0.95", xlabel="q1", ylabel="q2")
    trace, means = next(panels), next(panels)
    for name, label, colour in (("hmc", "HMC", RED), ("walk", "Random walk", BLUE)):
        trace.plot(data[name][1], ".", markersize=2, color=colour)
        means.plot(np.arange(1, 101) / 100, data[name][0], ".", color=colour, label=label)
    trace.set(title="The widest of 100 variables", xlabel="Iteration")
    means.set(title="Errors of their means", xlabel="Standard deviation")
    means.legend()
    axes = next(panels)
    samplers = (("HMC", RED), ("Langevin", GOLD), ("Random walk", BLUE))
    for cost, (label, colour) in zip(data["costs"], samplers, strict=True):
        axes.loglog(data["dimensions"][0], cost, "o-", color=colour, label=label)
    axes.set(title="Cost of an independent point", xlabel="Dimension")
    axes.legend()

    axes = next(panels)
    sizes, plain, windowed = data["windows"]
    sizes = 1000 * sizes
    axes.plot(sizes, plain, "o-", color=BLUE, label="End point")
    axes.plot(sizes, windowed, "o-", color=RED, label="Windows")
    axes.set(title="Acceptance for each gradient", xlabel="Step size over the smallest sd")
    axes.legend()
    energy = next(panels)
    for name, verb, colour in (("crossing", "changes", RED), ("staying", "keeps its", BLUE)):
        axes, path = next(panels), np.array(data[name])
        energy.plot(path[:, 3], color=colour)
        axes.plot(path[:, 0], path[:, 1], color=colour, linewidth=0.8)
        axes.plot([0, 10], [0, 10], "k+", markersize=14)
        axes.set(title=f"One that {verb} mode", xlabel="q1", ylabel="q2")
    energy.set(title="H along tempered trajectories", xlabel="Step")
    figure.savefig(WORK / "neal.png", dpi=80)


if __name__ == "__main__":
    main()
