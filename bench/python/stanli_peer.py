"""stanli as a peer: Stan's own front end and library, with no compile step, at its defaults.

It samples in a child process, which is this file run as a script, so that a limit on CPU time can
end it inside native code, and so that a crash costs only one posterior.
"""

import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path

COST = "cost.json"
DOTTED = str.maketrans("[,", "..", "]")


@dataclass(frozen=True)
class Cost:
    """CPU seconds from source to draws in memory. For an unfinished run, the limit that it hit."""

    seconds: float
    finished: bool

    def save(self, folder: Path) -> None:
        (folder / COST).write_text(json.dumps(asdict(self)))

    @staticmethod
    def load(folder: Path) -> "Cost":
        return Cost(**json.loads((folder / COST).read_text()))


def chains(folder: Path) -> list[Path]:
    return sorted(folder.glob("?.csv"))


def sample(program: Path, data: Path, folder: Path, limit: float) -> Cost:
    """Writes each chain's Stan CSV file, once. Only a higher limit repeats an unfinished run."""
    if (folder / COST).exists():
        kept = Cost.load(folder)
        if kept.finished or kept.seconds >= limit:
            return kept
    folder.mkdir(parents=True, exist_ok=True)
    child = subprocess.run(
        [sys.executable, __file__, program, data, folder, str(limit)],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    if child.returncode == -signal.SIGPROF:
        Cost(limit, finished=False).save(folder)
    elif child.returncode < 0:
        raise RuntimeError(f"stanli ended with {signal.Signals(-child.returncode).name}")
    elif child.returncode != 0:
        raise RuntimeError(child.stderr.strip().rpartition("\n")[2][:300])
    return Cost.load(folder)


def sample_here(program: Path, data: Path, folder: Path, limit: float) -> None:
    # Imported here, so that posteriordb's other tasks do not need them.
    import numpy as np
    import stanli  # type: ignore

    start = time.process_time()
    # SIGPROF counts CPU time, and with no handler it ends the process.
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        # The draws are the same on one thread as on four.
        fit = stanli.Model(stan_file=program, data=data).sample(parallel_chains=1, refresh=0)
    except RuntimeError as failure:
        sys.exit(" ".join(str(failure).split()))
    signal.setitimer(signal.ITIMER_PROF, 0)
    cost = Cost(time.process_time() - start, finished=True)
    names = ",".join(name.translate(DOTTED) for name in (*stanli.SAMPLER_COLUMNS, *fit.names))
    for chain in range(fit.n_chains):
        np.savetxt(
            folder / f"{chain + 1}.csv",
            np.hstack([fit.sampler_stats[chain], fit.draws()[chain]]),
            fmt="%.9g",
            delimiter=",",
            header=f"# stanli {stanli.__version__}\n# max_depth = {fit.max_depth}\n{names}",
            comments="",
        )
    # Last, so that a run interrupted while it writes is repeated.
    cost.save(folder)


if __name__ == "__main__":
    sample_here(Path(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3]), float(sys.argv[4]))
