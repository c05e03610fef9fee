"""Seeded small rings, and each one as MAD-X, xtrack and pyAT describe it."""

import os
from dataclasses import dataclass

import numpy as np

# POLYMAP_LIVE_SEEDS=200 tries the first 200 rings, and POLYMAP_LIVE_SEEDS=17:18 one of them.
SEEDS = range(*map(int, os.environ.get("POLYMAP_LIVE_SEEDS", "4").split(":")))
MASSES = {"proton": 938.27208816e6, "electron": 0.51099895e6}
SPEED_OF_LIGHT = 299792458.0


@dataclass
class Ring:
    elements: list
    """Tuples (kind, length, strength). The strength of a thin multipole is (knl, ksl)."""
    species: str
    p0c: float
    voltage: float
    harmonic: int
    phase: float
    """In turns of the RF."""

    @property
    def length(self):
        return sum(length for _, length, _ in self.elements)

    @property
    def energy(self):
        return float(np.hypot(self.p0c, MASSES[self.species]))

    @property
    def wavelength(self):
        return self.length / self.harmonic

    @property
    def frequency(self):
        return self.p0c / self.energy * SPEED_OF_LIGHT / self.wavelength


def _tunes(elements):
    """Without coupling, up to their sign, and NaN for a plane that is unstable."""
    matrices = [np.eye(2), np.eye(2)]
    for kind, length, strength in elements:
        focusing = {"quadrupole": lambda k: (k, -k), "bend": lambda angle: (angle**2, 0)}
        for plane, k in enumerate(focusing.get(kind, lambda _: (0, 0))(strength)):
            root = np.sqrt(complex(k))
            cos, sin = np.cos(root * length).real, (length * np.sinc(root * length / np.pi)).real
            matrices[plane] = [[cos, sin], [-k * sin, cos]] @ matrices[plane]
    cosines = np.trace(matrices, axis1=1, axis2=2) / 2
    return np.arccos(np.where(abs(cosines) < 1, cosines, np.nan)) / (2 * np.pi)


def _draw_elements(random):
    cells = random.integers(5, 8)
    focusing = random.uniform(0.9, 1.4, 2) * [1, -1]
    elements = []
    for k1 in np.tile(focusing, cells):
        normal = [3e-4 * random.normal(), 0, np.sign(k1) * random.uniform(0, 0.5), random.normal()]
        skew = [2e-4 * random.normal(), 3e-3 * random.normal(), 0.05 * random.normal(), 0]
        elements += [("quadrupole", 0.4, k1), ("multipole", 0, (normal, skew))]
        elements += [("drift", 0.7, None), ("bend", 1.0, np.pi / cells), ("drift", 0.7, None)]
    return elements


def random_ring(seed):
    """The seed's two lowest bits choose RF and high energy, so four seeds give every pairing."""
    random = np.random.default_rng(seed)
    while True:
        elements = _draw_elements(random)
        x, y = _tunes(elements)
        if min(x, y) > 0.08 and max(x, y) < 0.42 and abs(x - y) > 0.05:
            break
    elements.insert(random.integers(len(elements) + 1), ("cavity", 0, None))
    high = bool(seed & 2)
    species = "electron" if high and random.random() < 0.5 else "proton"
    p0c = random.uniform(2e10, 5e11) if high else random.uniform(2e8, 7e8)
    voltage = (seed & 1) * p0c * random.uniform(1e-5, 1e-4)
    return Ring(elements, species, p0c, voltage, int(random.integers(2, 12)), random.random())


def madx_input(ring):
    lines = [f"beam, particle={ring.species}, pc={ring.p0c / 1e9};"]
    for index, (kind, length, strength) in enumerate(ring.elements):
        if kind == "multipole":
            # MAD-X takes a multipole's dipole term for a bend of the reference orbit.
            normal, skew = (", ".join(map(str, [0, *terms[1:]])) for terms in strength)
            lines += [
                f"k{index}: kicker, hkick={-strength[0][0]}, vkick={strength[1][0]};",
                f"m{index}: multipole, knl={{{normal}}}, ksl={{{skew}}};",
                f"e{index}: line=(k{index}, m{index});",
            ]
        else:
            definition = {
                "drift": f"drift, l={length}",
                "quadrupole": f"quadrupole, l={length}, k1={strength}",
                "bend": f"sbend, l={length}, angle={strength}",
                "cavity": f"rfcavity, volt={ring.voltage / 1e6}, lag={ring.phase}, "
                f"harmon={ring.harmonic}",
            }
            lines.append(f"e{index}: {definition[kind]};")
    names = ", ".join(f"e{index}" for index in range(len(ring.elements)))
    return "\n".join([*lines, f"ring: line=({names});", "use, period=ring;"])


def xtrack_line(ring):
    import xtrack as xt

    make = {
        "drift": lambda length, _: xt.Drift(length=length),
        "quadrupole": lambda length, k1: xt.Quadrupole(length=length, k1=k1),
        "bend": lambda length, angle: xt.Bend(
            length=length,
            angle=angle,
            model="rot-kick-rot",
            integrator="uniform",
            num_multipole_kicks=2,
        ),
        "multipole": lambda _, terms: xt.Multipole(knl=terms[0], ksl=terms[1]),
        "cavity": lambda *_: xt.Cavity(
            voltage=ring.voltage, frequency=ring.frequency, phase=2 * np.pi * ring.phase
        ),
    }
    line = xt.Line(elements=[make[kind](*rest) for kind, *rest in ring.elements])
    charge = -1 if ring.species == "electron" else 1
    line.particle_ref = xt.Particles(p0c=ring.p0c, mass0=MASSES[ring.species], q0=charge)
    return line


def pyat_lattice(ring):
    import at

    factorials = np.array([1, 1, 2, 6])
    # pyAT tracks every particle as if at the speed of light.
    cavity = (ring.voltage, SPEED_OF_LIGHT / ring.wavelength, ring.harmonic, ring.energy)
    # Half of the phase is given in each of pyAT's two ways.
    lags = {"TimeLag": ring.phase * ring.wavelength / 2, "PhaseLag": np.pi * ring.phase}
    make = {
        "drift": lambda length, _: at.Drift("D", length),
        "quadrupole": lambda length, k1: at.Quadrupole("Q", length, k1),
        "bend": lambda length, angle: at.Dipole("B", length, angle),
        "multipole": lambda _, terms: at.ThinMultipole("M", *(terms[::-1] / factorials)),
        "cavity": lambda *_: at.RFCavity("RF", 0, *cavity, **lags),
    }
    elements = [make[kind](*rest) for kind, *rest in ring.elements]
    lattice = at.Lattice(elements, energy=ring.energy, periodicity=1)
    return lattice if ring.voltage else lattice.disable_6d(copy=True)
