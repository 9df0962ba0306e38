"""The Zeppelin note's paragraphs in the REPL of Spark 3.5, and the PySpark example."""

import json
import os
import re
import subprocess

import pytest


@pytest.fixture
def spark(tmp_path, jar, environment):
    home = os.environ["SPARK_3_HOME"]

    def run(program, *arguments, typed=""):
        options = ["--master", "local[2]", "--conf", "spark.ui.enabled=false", "--jars", jar]
        done = subprocess.run(
            [f"{home}/bin/{program}", *options, *arguments],
            input=typed,
            capture_output=True,
            text=True,
            cwd=tmp_path,
            env={**environment, "SPARK_HOME": home},
            timeout=300,
        )
        assert done.returncode == 0, done.stderr[-5000:]
        return done.stdout

    return run


def test_every_scala_paragraph_runs(root, tmp_path, spark):
    note = json.loads((root / "deploy/zeppelin/puck.zpln").read_text())
    typed, settings = "", []
    for index, paragraph in enumerate(note["paragraphs"]):
        interpreter, text = paragraph["text"].split("\n", 1)
        if interpreter == "%spark":
            (tmp_path / f"{index}.scala").write_text(text)
            typed += f':paste {index}.scala\nprintln("END" + " OF PARAGRAPH")\n'
        elif interpreter == "%spark.conf":
            assert not typed, "Zeppelin takes settings only before the interpreter starts"
            lines = [line for line in text.splitlines() if not line.startswith("spark.jars")]
            settings = [f"--conf={line.replace(' ', '=', 1)}" for line in lines]

    # The REPL exits 0 whatever happens.
    output = spark("spark-shell", *settings, typed=typed)
    assert not re.search(r"error:|Exception", output), output[-5000:]
    paragraphs = output.split("END OF PARAGRAPH")[:-1]
    assert all(len(each.encode()) < 102_400 for each in paragraphs)
    data, fit, table, plots, question, stan, predictions = paragraphs
    assert "only showing top 5 rows" in data
    assert "converged: true" in fit
    assert "%table\nvariable\tmean" in table
    assert float(re.search(r"\nb_price\t(\S+)", table)[1]) == pytest.approx(0.03, abs=0.005)
    assert "%html <iframe" in plots and plots.count("<svg") >= 5
    assert float(re.search(r"\| +(1\.\d+)\|", question)[1]) == pytest.approx(1.35, abs=0.07)
    assert float(re.search(r"\nslope\t(\S+)", stan)[1]) == pytest.approx(0.03, abs=0.005)
    cheap, dear, new = (
        [float(cell) for cell in row.split("|")[3:6]]
        for row in predictions.splitlines()
        if re.match(r"\| +\d", row)
    )
    assert cheap[0] < dear[0] and new[2] - new[1] > 2 * (dear[2] - dear[1])


def test_the_pyspark_example_fits_and_predicts(root, spark):
    output = spark("spark-submit", root / "examples/pyspark_fit.py", root / "examples/penguins.csv")
    assert "converged: True" in output and "pred_q95" in output
    assert float(re.search(r"b_sexmale *\|([\d.]+)", output)[1]) == pytest.approx(530, abs=30)
