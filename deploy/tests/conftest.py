"""These tests need the built jar, requirements.txt, and a Spark 3.5 in SPARK_3_HOME."""

import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def jar(root):
    return root / "spark-job/target/puck.jar"


@pytest.fixture(scope="session")
def environment():
    """It finds airflow and spark-submit beside this Python, and keeps Spark on loopback."""
    own = {name: value for name, value in os.environ.items() if name != "SPARK_HOME"}
    return {
        **own,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
