"""The tutorial's blocks of code, as they stand in its page."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest


def test_the_tutorial_runs_and_says_what_its_page_does(top, tmp_path):
    pytest.importorskip("cpymad")
    folders = [Path(sys.executable).parent, top / "build", os.environ["PATH"]]
    environment = {**os.environ, "PATH": os.pathsep.join(map(str, folders))}
    (tmp_path / "examples").symlink_to(top / "examples")
    page = (top / "docs/tutorial.md").read_text()
    said = []
    for language, code in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, text=True, capture_output=True, check=False
        )
        assert done.returncode == 0, done.stderr
        said.append(done.stdout + done.stderr)
    making, _, studies, too_far, beam = said
    assert "from the host's" in making
    assert "warning" not in studies
    assert "decided beyond the map's reach" in too_far
    assert beam == "100 of 100 survive\n"
    for picture in ("check", "turns", "energy", "tunes"):
        assert (tmp_path / f"{picture}.png").read_bytes().startswith(b"\x89PNG")
