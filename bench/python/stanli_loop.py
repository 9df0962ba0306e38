"""Fits each group with stanli at its defaults, on every core: stanli_loop.py PROGRAM DATA LIMIT.

Like loop.R, it prints the groups that were finished within LIMIT seconds and the seconds taken.
The program is compiled once.
"""

import sys
import time
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import pandas as pd
import stanli  # type: ignore


def fit(mir: str, deadline: float, rows: pd.DataFrame) -> bool:
    if time.time() > deadline:
        return False
    data = {"N": len(rows), "x": rows.filter(like="x_").to_numpy(), "y": rows.y.to_numpy()}
    stanli.Model(mir=mir, data=data).sample(parallel_chains=1, refresh=0).summary()
    return True


def main(program: Path, data: Path, limit: float) -> None:
    mir = stanli.stan_to_mir(program.read_text().replace("int y[N]", "array[N] int y"))
    groups = [rows for _, rows in pd.read_csv(data).groupby("g")]
    start = time.time()
    with Pool() as pool:
        finished = sum(pool.imap_unordered(partial(fit, mir, start + limit), groups))
    print(finished, time.time() - start)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]))
