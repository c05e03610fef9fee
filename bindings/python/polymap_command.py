"""The command polymap, as pip installs it. Outside the package, so that it starts without NumPy."""

import os
import sys
from pathlib import Path
from typing import NoReturn


def main() -> NoReturn:
    if sys.argv[1:2] == ["compress"]:
        from polymap.__main__ import main as compress

        sys.exit(compress())
    program = Path(__file__).with_name("polymap") / "polymap-command"
    # Without /proc, as in a bare chroot, only this tells the loader where the libraries lie.
    environment = {**os.environ, "LD_ORIGIN_PATH": str(program.parent)}
    os.execve(program, ["polymap", *sys.argv[1:]], environment)
