import os
from pathlib import Path

import pytest

import polymap

REGION = (4e-3, 3e-3, 2e-3)


@pytest.fixture(scope="session")
def top():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def rings(top):
    named = os.environ.get("POLYMAP_REFERENCE_DATA") or os.environ.get("REFERENCE_DATA")
    if not named or not (folder := top / named / "rings").is_dir():
        pytest.skip("the reference data is absent; name its folder in REFERENCE_DATA")
    return folder


@pytest.fixture(scope="session")
def line():
    cell = polymap.Line(beta=0.9)
    for k1, k2l in ((0.9, 3.0), (-0.8, -4.0)):
        cell.quadrupole(0.4, k1).multipole([0, 0, k2l]).drift(1).bend(1, 0.2).drift(1)
    return polymap.Line(beta=0.9).extend(cell, 3).sextupole(0.1, 2).cavity(1e-4, 2e8)


@pytest.fixture(scope="session")
def taylor(line):
    return line.to_taylor(5)


@pytest.fixture(scope="session")
def ring(taylor):
    return polymap.build(taylor, order=4, region=REGION)


@pytest.fixture
def rows(ring):
    return ring.sample(37)
