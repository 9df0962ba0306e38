"""Runs the commands of the manual's walk-through, and compares what they print with the page."""

import re
import subprocess

import pytest


def table(text):
    header, *rows = (re.split(r"\s{2,}", line.strip()) for line in text.splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_page_shows_what_its_commands_print(root, tmp_path, environment):
    for name in ("bin", "examples"):
        (tmp_path / name).symlink_to(root / name)
    blocks = re.findall(
        r"```(sh|text)\n(.*?)```", (root / "docs/walk-through.md").read_text(), re.S
    )
    assert [kind for kind, _ in blocks] == ["sh", "text"] * 4
    for (_, command), (_, shown) in zip(blocks[::2], blocks[1::2], strict=True):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert "Warning" not in done.stderr
        for expected, printed in zip(table(shown), table(done.stdout), strict=False):
            assert list(printed) == list(expected)
            sd = float(expected["sd"])
            for name in ("mean", "sd", "q5", "q95"):
                assert float(printed[name]) == pytest.approx(float(expected[name]), abs=sd / 4)
    assert "Failed predictive check" in (tmp_path / "runs/poisson/report.html").read_text()
    assert "Failed predictive check" not in (tmp_path / "runs/visits/report.html").read_text()
