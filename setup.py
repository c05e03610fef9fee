"""Builds the library, the command and pyAT's pass method by make, and puts them in the package."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.errors import ExecError

TOP = Path(__file__).parent
BINARIES = ("libpolymap.so.1", "PolymapPass.so", "polymap-command")
NEEDED = "gcc make autoconf pkg-config liblapacke-dev libopenblas-dev libjansson-dev"


def version() -> str:
    header = (TOP / "include/polymap/context.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"#define POLYMAP_VERSION_\w+ (\d+)", header))


def build_binaries(work: Path) -> Path:
    """Build in a copy of the sources, so that a configured checkout is neither used nor changed."""
    for folder in ("cli", "compat", "include", "lib"):
        shutil.copytree(TOP / folder, work / folder)
    makefiles = ("Makefile", "mk/library.mk", "mk/cli.mk", "mk/python.mk")
    for file in (*makefiles, "configure.ac", "config.mk.in", "bindings/python/pass_method.c"):
        (work / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(TOP / file, work / file)
    # An outer make would pass its own BUILD and CONFIG down in MAKEFLAGS.
    environment = {"CFLAGS": "-O2", **os.environ, "MAKEFLAGS": ""}
    for command in (
        ["autoconf"],
        ["./configure", "--quiet", "--without-mpi", "--without-fortran"],
        ["make", "-s", f"-j{os.cpu_count() or 1}", *(f"build/{name}" for name in BINARIES[1:])],
    ):
        try:
            subprocess.run(command, cwd=work, env=environment, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise ExecError(
                f"libpolymap did not build: {error}\nOn Debian it needs: apt install {NEEDED}"
            ) from error
    return work / "build"


class BuildLibrary(build_ext):
    def run(self) -> None:
        root = TOP / "bindings/python" if self.inplace else Path(self.build_lib)
        (root / "polymap").mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as work:
            built = build_binaries(Path(work))
            for name in BINARIES:
                shutil.copy(built / name, root / "polymap" / name)


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The libraries are tied to the platform, but not to one version of the interpreter."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=version(),
    distclass=BinaryDistribution,
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build/setuptools"}},
)
