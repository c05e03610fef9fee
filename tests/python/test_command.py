"""The command that comes with the package, and the way from the C command to compress."""

import os
import subprocess
import sys
from pathlib import Path

import polymap

PROGRAM = Path(polymap.__file__).with_name("polymap-command")
SCRIPT = [sys.executable, "-c", "import sys, polymap_command; sys.exit(polymap_command.main())"]


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, **options)


def test_it_tracks_as_the_package_does(ring, tmp_path):
    ring.save(tmp_path / "ring.pmap")
    start = ring.orbit + 1e-5
    done = run(*SCRIPT, "track", tmp_path / "ring.pmap", "-", input=" ".join(map(str, start)))
    assert [float(word) for word in done.stdout.splitlines()[-1].split()] == [*ring(start), 1]
    assert run(*SCRIPT, "trak").returncode == 2


def test_compress_is_a_subcommand_of_both(tmp_path):
    (tmp_path / "polymap.py").write_text("raise SystemExit('a stray file was run')")
    environment = {**os.environ, "PATH": str(Path(sys.executable).parent)}
    for command, folder in ((SCRIPT, None), ([PROGRAM], tmp_path)):
        words = ["compress", "a b.json", "--delta", "0.01", "-o", tmp_path / "ring.pmap"]
        done = run(*command, *words, env=environment, cwd=folder)
        assert done.returncode == 1
        assert "No such file or directory: 'a b.json'" in done.stderr


def test_the_c_command_says_what_compress_lacks(tmp_path):
    bare = tmp_path / "bare"
    run(sys.executable, "-m", "venv", "--without-pip", bare, check=True)
    for path in (bare / "bin", tmp_path):
        done = run(PROGRAM, "compress", "ring.json", env={"PATH": str(path)})
        assert done.returncode == 1
        assert "compress needs the Python package" in done.stderr
