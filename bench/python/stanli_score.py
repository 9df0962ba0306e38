"""One run of stanli, as a process: stanli_score.py PROGRAM DATA METRIC STARTED CPU_LIMIT.

It prints its seconds from STARTED, a Unix time, until it has its draws in memory. Its summary
comes after that, and so is not charged.
"""

import json
import signal
import sys
import time
from pathlib import Path

import numpy as np
import stanli  # type: ignore


def main(program: str, data: str, metric: str, started: str, limit: str) -> None:
    # SIGPROF counts CPU time, and with no handler it ends the process.
    signal.setitimer(signal.ITIMER_PROF, float(limit))
    fit = stanli.Model(stan_file=Path(program), data=Path(data)).sample(metric=metric, refresh=0)
    signal.setitimer(signal.ITIMER_PROF, 0)
    seconds, cpu_seconds = time.time() - float(started), time.process_time()
    summary = fit.summary()
    ess = np.nanmin([summary.ess_bulk, summary.ess_tail])
    mixed = np.nanmax(summary.r_hat) <= 1.01 and ess >= 400 and not np.sum(fit.divergences)
    verdict = "converged" if mixed else "not-converged"
    print(json.dumps([seconds, cpu_seconds, ess, verdict]))


if __name__ == "__main__":
    main(*sys.argv[1:])
