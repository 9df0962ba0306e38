"""A standalone Spark master and two workers, as processes of their own on loopback."""

import os
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 300


def wait_until(holds: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}")
        time.sleep(0.05)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Cluster:
    """Everything that it starts ends with it. Logs and scratch files go in the folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.port = free_port()
        self.url = f"spark://127.0.0.1:{self.port}"
        home = ROOT / "spark-job/target/spark"
        (home / "RELEASE").touch()
        self.environment = {
            **os.environ,
            "SPARK_HOME": str(home),
            "SPARK_SCALA_VERSION": "2.12",
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_LOCAL_DIRS": str(folder / "scratch"),
            "PUCK_MASTER": self.url,
            "PUCK_SUBMIT": "--executor-memory 1g",
        }
        self.started: list[subprocess.Popen[bytes]] = []
        self.workers: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> "Cluster":
        try:
            self.daemon("master.Master", "master.log", "--port", str(self.port))
            wait_until(lambda: "ALIVE" in self.log("master.log"), "the master")
            for name in ("worker-1", "worker-2"):
                options = ["--cores", "1", "--memory", "1g", "--work-dir", str(self.folder / name)]
                self.workers.append(self.daemon("worker.Worker", f"{name}.log", *options, self.url))
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *failure: object) -> None:
        for process in reversed(self.started):
            process.terminate()
            process.wait()

    def log(self, name: str) -> str:
        return (self.folder / name).read_text()

    def start(self, command: list[str], log: str) -> subprocess.Popen[bytes]:
        with (self.folder / log).open("a") as output:
            process = subprocess.Popen(command, stdout=output, stderr=output, env=self.environment)
        self.started.append(process)
        return process

    def daemon(self, kind: str, log: str, *options: str) -> subprocess.Popen[bytes]:
        java = ["java", f"@{ROOT}/conf/jvm.options", "-Xmx256m", "-XX:TieredStopAtLevel=1"]
        java += ["-Dspark.deploy.maxExecutorRetries=-1"]
        java += ["-cp", f"{self.environment['SPARK_HOME']}/jars/*"]
        address = ["--host", "127.0.0.1", "--webui-port", "0"]
        return self.start([*java, f"org.apache.spark.deploy.{kind}", *address, *options], log)

    def submit(self, arguments: list[str]) -> subprocess.Popen[bytes]:
        """The process is the driver."""
        return self.start([str(ROOT / "deploy/local-cluster"), *arguments], "driver.log")

    def executors(self) -> list[int]:
        """The process ids of the workers' children."""
        parents = ",".join(str(worker.pid) for worker in self.workers)
        found = subprocess.run(["pgrep", "-P", parents, "java"], capture_output=True, text=True)
        return [int(pid) for pid in found.stdout.split()]
