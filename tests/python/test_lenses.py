"""Lenses through each call that makes them, judged on particles that the fit has not seen."""

import numpy as np
import pytest
from conftest import REGION
from random_rings import pyat_lattice, random_ring, xtrack_line

import polymap
import polymap.pyat
import polymap.xtrack

LENSES = {"method": "lenses", "tolerance": 1e-4}


def pairs_of(ring, turn, count, seed):
    before = ring.sample(count, seed=seed)
    after = before.copy()
    turn(after)
    return np.hstack([before, after])


@pytest.mark.parametrize("call", ["build", "fit", "fit_function"])
def test_lenses_reach_the_tolerance(call, line, taylor, ring):
    if call == "build":
        made = polymap.build(taylor, region=REGION, **LENSES)
    elif call == "fit":
        made = polymap.fit(pairs_of(ring, line.apply, 2000, 1), variables=ring.variables, **LENSES)
    else:
        made = polymap.fit_function(line.apply, REGION, variables=ring.variables, **LENSES)
    assert made.method == "lenses"
    assert made.figures["longitudinal_error"] <= 1e-4
    assert made.compare(pairs_of(ring, line.apply, 200, 7)).rms < 1.5e-4


def test_count_and_start(taylor):
    first = polymap.build(taylor, region=REGION, method="lenses", lenses=5)
    assert first.factor_count == 5
    again = polymap.build(taylor, region=REGION, method="lenses", lenses=5, start=first)
    assert again.error < 1.1 * first.error
    assert again.to_bytes() != first.to_bytes()
    with pytest.raises(TypeError, match="start must be a Map"):
        polymap.build(taylor, region=REGION, method="lenses", start="old.pmap")


@pytest.mark.parametrize("keywords", [{}, {"taylor_order": 4}])
def test_xtrack_lenses(keywords):
    line, region = xtrack_line(random_ring(1)), (2e-3, 2e-3, 3e-4)
    first = polymap.xtrack.from_line(line, region=region, method="lenses", **keywords)
    line["e1"].knl[2] *= 1.05
    ring = polymap.xtrack.from_line(line, region=region, method="lenses", start=first, **keywords)
    assert ring.map.method == "lenses"
    exact = polymap.xtrack.taylor_map(line, 4)
    assert ring.map.compare(pairs_of(ring.map, exact.apply, 200, 7)).rms < 1.5e-4


def test_pyat_lenses():
    lattice = pyat_lattice(random_ring(0))
    made = polymap.pyat.from_lattice(lattice, (2e-3, 2e-3, 3e-4), method="lenses")
    assert (made.method, made.keeps_energy) == ("lenses", True)
    pairs = pairs_of(made, lambda rows: lattice.track(rows.T, in_place=True), 200, 7)
    assert made.compare(pairs).rms < 1.5e-4
