"""stanli's log density at some points: stanli_density.py MODE PROGRAM DATA FILE.

`random` picks unconstrained points, writes them to FILE, and prints the density and gradient at
each. `constrained` prints the density at each point of FILE, as StanProbe's `constrain` wrote it.
"""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import stanli  # type: ignore

WANTED = 5
TRIES = 200


def random(model: stanli.Model, file: Path) -> None:
    points = []
    for point in np.random.default_rng(1).uniform(-1, 1, (TRIES, model.n_unconstrained)):
        try:
            value, gradient = model.log_prob_grad(point)
        except RuntimeError:  # The program rejects this point.
            continue
        if np.isfinite([value, *gradient]).all():
            print(value, *gradient)
            points.append(point)
        if len(points) == WANTED:
            np.savetxt(file, points)
            return
    sys.exit(f"stanli has a finite density at only {len(points)} of {TRIES} points.")


def constrained(model: stanli.Model, file: Path) -> None:
    elements = {name: values for name, *values in map(str.split, file.read_text().splitlines())}
    for k in range(WANTED):
        point = defaultdict(list)
        for name in model.constrained_names:
            if name in elements:
                point[name.partition("[")[0]].append(float(elements[name][k]))
        values = {name: each[0] if name in elements else each for name, each in point.items()}
        print(model.log_prob_grad(model.unconstrain(values))[0])


if __name__ == "__main__":
    mode, program, data, file = sys.argv[1:]
    {"random": random, "constrained": constrained}[mode](
        stanli.Model(stan_file=Path(program), data=Path(data)), Path(file)
    )
