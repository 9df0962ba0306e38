"""Compares log densities and gradients with real Stan's, on the test programs."""

import argparse
import random
import sys
from pathlib import Path

import real_stan

PROGRAMS = real_stan.BENCH.parent / "core/src/test/resources/stan/agreement"
POINTS = 3
TOLERANCE = 1e-8


def compare(program: Path, record: bool) -> float:
    model = real_stan.build(program, optimise=False)
    data, points = real_stan.WORK / "empty.json", real_stan.WORK / "points.txt"
    data.write_text("{}")
    source = random.Random(program.name)
    dimension = int(model.run("dimension", data))
    lines = [
        " ".join(f"{source.uniform(-1, 1):.3f}" for _ in range(dimension)) for _ in range(POINTS)
    ]
    points.write_text("\n".join(lines) + "\n")
    stan = model.run("gradient", data, points)
    if record:
        pairs = zip(lines, stan.splitlines(), strict=True)
        program.with_suffix(".txt").write_text("".join(f"{at}\n{got}\n" for at, got in pairs))
    probe = (real_stan.BENCH / "java", "StanProbe")
    return real_stan.disagreement(stan, real_stan.output(*probe, program, "gradient", data, points))


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/agreement", description=__doc__)
    parser.add_argument("programs", nargs="*", type=Path, help="programs that need no data")
    parser.add_argument("--record", action="store_true", help="store Stan's values for the tests")
    options = parser.parse_args()
    worst = 0.0
    for program in options.programs or sorted(PROGRAMS.glob("*.stan")):
        error = compare(program, options.record)
        print(f"{program.stem}: {error:.1e}", flush=True)
        worst = max(worst, error)
    sys.exit(worst > TOLERANCE)


if __name__ == "__main__":
    main()
