"""Hybrid lines against the whole line's own tracking."""

from importlib.resources import files

import at
import numpy as np
import pytest
import xfields as xf
import xtrack as xt
from numpy.testing import assert_allclose
from random_rings import pyat_lattice, random_ring, xtrack_line

import polymap
from polymap.pyat import compress_lattice
from polymap.xtrack import MapElement, compress_line, coordinates

REGION = (2e-3, 2e-3, 3e-4)
OFFSETS = polymap.sample_box(10, [5e-4, 1e-4, 5e-4, 1e-4, 1e-3, 1e-4])


def assert_follows(mapped, tracked):
    assert_allclose((mapped - tracked) / tracked.std(axis=0), 0, atol=5e-3, equal_nan=False)


def ring_with(seed=1, **extra):
    """The extra elements stand side by side in the middle."""
    plain = xtrack_line(random_ring(seed))
    names = list(plain.element_names)
    elements = {name: plain.get(name) for name in names} | extra
    line = xt.Line(elements=elements, element_names=[*names[:27], *extra, *names[27:]])
    line.particle_ref = plain.particle_ref
    return line


def originals(hybrid):
    return {name for name in hybrid.element_names if not name.startswith("polymap_")}


def uncompiled(hybrid):
    """With the maps called from Python: xtrack takes a minute to compile this line's kernel."""
    for name in set(hybrid.element_names) - originals(hybrid):
        native = hybrid.get(name)
        settings = (native.length, native.p0c, native.mass0, native.q0)
        hybrid.env.elements[f"{name}_called"] = MapElement(native.map, *settings)
        hybrid.element_names[hybrid.element_names.index(name)] = f"{name}_called"
    return hybrid


@pytest.mark.filterwarnings("ignore:.*reach:polymap.Note")
@pytest.mark.parametrize(
    "runnable", [uncompiled, pytest.param(xt.Line.copy, marks=pytest.mark.slow)]
)
def test_xtrack_follows_the_whole_line(tmp_path, monkeypatch, runnable):
    monkeypatch.chdir(tmp_path)  # xtrack compiles there.
    beam = {"other_beam_Sigma_11": 1e-7, "other_beam_Sigma_33": 2e-7, "other_beam_q0": 1}
    line = ring_with(
        bb=xf.BeamBeamBiGaussian2D(other_beam_num_particles=3e10, other_beam_beta0=1, **beam),
        bpm=xt.ParticlesMonitor(start_at_turn=0, stop_at_turn=10, num_particles=10),
        jaw=xt.LimitRect(max_x=0.02),
    )
    line.vars["scale"] = 1
    line["bb"].scale_strength = "scale"
    before = str(line.to_dict())
    hybrid = compress_line(line, keep="e11", region=REGION, tolerance=1e-4)
    assert str(line.to_dict()) == before
    assert {"bb", "bpm", "jaw", "e11"} < originals(hybrid)
    assert len(hybrid.element_names) < len(line.element_names) / 3
    assert hybrid.get_length() == pytest.approx(line.get_length())
    assert 0 < hybrid.metadata["polymap"]["error"] <= 1e-4

    orbit = polymap.xtrack.closed_orbit(ring_with())
    names = ("x", "px", "y", "py", "zeta", "pzeta")
    ends, hybrid = [], runnable(hybrid)
    for scale in (1, 0):
        tracked = line.build_particles(**dict(zip(names, (orbit + OFFSETS).T.copy(), strict=True)))
        mapped = tracked.copy()
        for each, particles in ((line, tracked), (hybrid, mapped)):
            each["scale"] = scale
            each.track(particles, num_turns=10)
        assert_follows(coordinates(mapped), coordinates(tracked))
        assert_allclose(hybrid["bpm"].x, line["bpm"].x, rtol=0, atol=2e-6)
        ends.append(coordinates(tracked))
    assert np.abs(ends[0] - ends[1])[:, 0].max() > 5e-5, "the beam-beam must matter"


class Noise:
    def track(self, particles):
        particles.px += 1e-9 * np.random.default_rng().normal()


def test_xtrack_keeps_what_no_map_can_hold():
    pulse = {"samples": [0, 1], "sampling_frequency": 1e6, "frev": 1e6, "start_turn": 54321}
    odd = {
        "crab": xt.RFMultipole(knl=[1e-7], frequency=1e8),
        "pulse": xt.Exciter(**pulse, knl=[1e-4]),
        "damper": xt.FirstOrderTaylorMap(m1=np.diag([1, 0.999, 1, 1, 1, 1])),
        "ramped": xt.Quadrupole(length=0.1),
        "charge": xf.SpaceChargeBiGaussian(
            length=1,
            sigma_x=1e-3,
            sigma_y=1e-3,
            longitudinal_profile=xf.LongitudinalProfileQGaussian(number_of_particles=1, sigma_z=1),
            update_mean_x_on_track=True,
        ),
        "noise": Noise(),
    }
    line = ring_with(**odd)
    line["ramped"].k1 = "1e-3 * t_turn_s"
    line.enable_time_dependent_vars = True
    # Apart, so that none stays for being in a short stretch.
    names = [name for name in line.element_names if name not in odd]
    for k, name in enumerate(odd):
        names.insert(9 * k + 4, name)
    line.element_names = names
    hybrid = compress_line(line, region=REGION)
    assert set(odd) < originals(hybrid)
    assert len(originals(hybrid)) < len(odd) + 8
    assert hybrid.get("noise") is odd["noise"]


def test_xtrack_choices_and_notes():
    line = ring_with(0, jaw=xt.LimitRect(max_x=0.02))
    line.vars["k"] = 0
    line["e6"].knl[3] = "k"
    with pytest.warns(polymap.Note) as caught:
        hybrid = compress_line(
            line,
            keep=["e[23]1", lambda name, _: name == "e41"],
            drop=["jaw", xt.Cavity],
            delta=4e-4,
        )
    notes = "\n".join(str(note.message) for note in caught)
    assert originals(hybrid) == {"e21", "e31", "e41"}
    assert hybrid.metadata["polymap"]["region"][2] == 4e-4
    for expected in ("dropped: 1 element (jaw)", "replace: 1 element (e6)", "within region="):
        assert expected in notes
    with pytest.warns(polymap.Note, match="only 0 of"):
        compress_line(line, keep=xt.BeamElement, region=REGION)
    with pytest.raises(polymap.ArgumentError, match="matches 'ip5'"):
        compress_line(line, keep="ip5")
    with pytest.raises(polymap.ArgumentError, match="smaller region"):
        compress_line(line, region=(2, 2, 1e-3))


def test_pyat_follows_the_whole_lattice():
    lattice = pyat_lattice(random_ring(1))
    wave = at.VariableThinMultipole("WAVE", at.ACMode.SINE, AmplitudeB=1e-5, FrequencyB=1e6)
    lattice[20:20] = [wave, at.Monitor("BPM"), at.Aperture("JAW", [-0.1, 0.1, -0.1, 0.1])]
    lattice.insert(40, at.M66("DAMPER", np.diag([1, 0.99, 1, 1, 1, 1])))
    before, fractions = repr(list(lattice)), []
    hybrid = compress_lattice(
        lattice, keep=[10], region=REGION, tolerance=1e-4, progress=fractions.append
    )
    assert repr(list(lattice)) == before
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    assert {"WAVE", "BPM", "JAW", "DAMPER", "RF", "Q"} < {element.FamName for element in hybrid}
    assert len(hybrid) < len(lattice) / 3
    assert hybrid.cell_length == pytest.approx(lattice.cell_length)
    orbit = polymap.pyat.from_lattice(pyat_lattice(random_ring(1)), REGION, order=2).orbit
    tracked = orbit + OFFSETS[:, [0, 1, 2, 3, 5, 4]]
    mapped = tracked.copy()
    lattice.track(tracked.T, 10, in_place=True)
    hybrid.track(mapped.T, 10, in_place=True)
    assert_follows(mapped, tracked)


def test_pyat_light_source_with_a_wake_and_lumped_radiation():
    cell = at.load_lattice(str(files("machine_data") / "hmba.mat")).disable_6d(copy=True)
    cell.enable_6d(at.RFCavity)
    plain = cell.deepcopy()
    cell.append(at.LongResonatorElement("WAKE", cell, np.linspace(0, 0.1, 50), 1e9, 1, 1e3))
    cell.append(at.SimpleQuantDiff("NOISE", betax=7, betay=3, emitx=1e-10, taux=1e5))
    with pytest.warns(polymap.Note, match=r"dropped: \d+ elements \(BPM"):
        hybrid = compress_lattice(cell, drop=at.Monitor, region=(2e-3, 1e-3, 3e-3))
    assert [element.FamName for element in hybrid[-2:]] == ["WAKE", "NOISE"]
    assert len(hybrid) < 8
    assert hybrid.periodicity == 32
    assert_allclose(hybrid[:-2].get_tune()[:2], plain.get_tune()[:2], rtol=0, atol=1e-5)
    with pytest.raises(polymap.NotSymplecticError, match="radiates"):
        compress_lattice(plain.enable_6d(copy=True))
