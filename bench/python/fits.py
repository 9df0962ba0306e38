"""Makes many fits in one Spark session, and reads their results."""

import csv
import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    record: dict[str, Any]
    summary: dict[str, dict[str, float]]

    @staticmethod
    def read(folder: Path) -> "Run":
        with (folder / "summary.csv").open(newline="") as file:
            summary = {
                row.pop("variable"): {key: float(cell) for key, cell in row.items()}
                for row in csv.DictReader(file)
            }
        return Run(json.loads((folder / "run.json").read_text()), summary)

    @property
    def converged(self) -> bool:
        return bool(self.record["status"] == "converged")

    @property
    def passes(self) -> float:
        return float(sum(self.record["passes"].values()))

    @property
    def divergences(self) -> int:
        return sum(chain["divergences"] for chain in self.record["chains"])

    @property
    def least_ess(self) -> float:
        sizes = (row[key] for row in self.summary.values() for key in ("ess_bulk", "ess_tail"))
        return min(filter(math.isfinite, sizes), default=math.nan)

    def __str__(self) -> str:
        settings = self.record["settings"]
        return (
            f"{self.record['status']}, {settings['sampler']} {settings['integrator']}"
            f" x{settings.get('lengthened', 1)}, ESS {self.least_ess:.0f},"
            f" {self.divergences} divergences, {self.passes:,.0f} passes,"
            f" {sum(self.record['seconds'].values()):.1f} s"
        )


class Session:
    """A JVM that stays up. It ends when its input does."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [BENCH / "java", "Fits"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def fit(self, out: Path, options: dict[str, Any]) -> Run:
        """Takes `puck fit`'s options, and raises RuntimeError if the fit fails."""
        assert self.process.stdin and self.process.stdout
        print(json.dumps(options | {"out": out}, default=str), file=self.process.stdin, flush=True)
        failure = self.process.stdout.readline()
        if failure != "\n":
            raise RuntimeError(failure.strip()[:300] or "The session has ended.")
        return Run.read(out)
