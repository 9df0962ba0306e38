"""Real Stan as a peer, built as CmdStan builds it from the compiler and headers in httpstan.

The driver and a precompiled header are made once and are not counted in a model's time.
"""

import hashlib
import math
import subprocess
import sysconfig
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import cpu_count
from pathlib import Path

BENCH = Path(__file__).resolve().parents[1]
WORK = BENCH / "work" / "stan"
PACKAGE = Path(sysconfig.get_paths()["purelib"]) / "httpstan"
CHAINS = 4
COMPILE = [
    *("g++", "-std=c++17", "-O3", "-march=native", "-w", "-pthread"),
    *("-D_REENTRANT", "-DBOOST_DISABLE_ASSERTS", "-DNDEBUG", "-D_GLIBCXX_USE_CXX11_ABI=0"),
    f"-I{PACKAGE / 'include'}",
]
LINK = [
    f"-L{PACKAGE / 'lib'}",
    f"-Wl,-rpath,{PACKAGE / 'lib'}",
    *("-lsundials_cvodes", "-lsundials_idas", "-lsundials_kinsol", "-lsundials_nvecserial"),
    "-ltbb",
]


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def prepare() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if not (WORK / "driver.o").exists():
        (WORK / "header.hpp").write_text("#include <stan/model/model_header.hpp>\n")
        with ThreadPoolExecutor() as pool:
            jobs = [
                ("-x", "c++-header", WORK / "header.hpp", "-o", WORK / "header.hpp.gch"),
                ("-c", BENCH / "stan" / "driver.cpp", "-o", WORK / "driver.o"),
            ]
            list(pool.map(lambda job: output(*COMPILE, *job), jobs))


@dataclass(frozen=True)
class Model:
    binary: Path
    compile_seconds: float

    def run(self, mode: str, data: Path, *rest: str | Path) -> str:
        return output(self.binary, mode, data, *rest)

    def sample(self, data: Path, folder: Path) -> tuple[float, int]:
        """Writes a Stan CSV file for each chain, and returns the seconds and the gradients."""
        folder.mkdir(parents=True, exist_ok=True)
        start = time.perf_counter()
        with ThreadPoolExecutor(cpu_count()) as pool:
            counts = pool.map(
                lambda chain: int(self.run("sample", data, str(chain), folder / f"{chain}.csv")),
                range(1, CHAINS + 1),
            )
            gradients = sum(counts)
        return time.perf_counter() - start, gradients


def build(program: Path, optimise: bool = True) -> Model:
    """Compiles a program, unless it has been compiled before."""
    prepare()
    level = "--O1" if optimise else "--O0"
    folder = WORK / hashlib.sha256(program.read_bytes() + level.encode()).hexdigest()[:16]
    binary, seconds, source = folder / "model", folder / "seconds", folder / "model.cpp"
    if not seconds.exists():
        folder.mkdir(exist_ok=True)
        start = time.perf_counter()
        output(PACKAGE / "stanc", level, "--name=peer", f"--o={source}", program)
        header = WORK / "header.hpp"
        output(*COMPILE, "-include", header, source, WORK / "driver.o", *LINK, "-o", binary)
        seconds.write_text(str(time.perf_counter() - start))
    return Model(binary, float(seconds.read_text()))


def disagreement(stan: str, puck: str) -> float:
    """The worst error in the gradients and in the changes of the log density from the first point.

    Each text has a line for each point. An error is relative, except for values below 1.
    """
    tables = [[[float(x) for x in line.split()] for line in t.splitlines()] for t in (stan, puck)]
    theirs, ours = ([x for row in t for x in (row[0] - t[0][0], *row[1:])] for t in tables)
    errors = [abs(a - b) / max(1, abs(a)) for a, b in zip(theirs, ours, strict=True)]
    return math.inf if any(map(math.isnan, errors)) else max(errors)
