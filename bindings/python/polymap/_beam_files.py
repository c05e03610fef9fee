"""openPMD and SDDS files of particles, through libraries that are imported only when needed."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._calls import warn
from .errors import AmbiguousError, FormatError, UnsupportedError

# In eV, from CODATA 2022. The names are openPMD's.
_MASSES = {
    **dict.fromkeys(("electron", "positron"), 510998.95069),
    **dict.fromkeys(("proton", "antiproton", "anti-proton"), 938272089.43),
    **dict.fromkeys(("muon", "antimuon", "anti-muon"), 105658375.5),
    "H-": 939294087.33,
}
_PREFIXES = {"": 1, "m": 1e-3, "u": 1e-6, "$gm$r": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}
_LENGTHS, _TIMES, _ANGLES = (
    {prefix + unit: factor for prefix, factor in _PREFIXES.items()} for unit in ("m", "s", "rad")
)
_MOMENTA = {"eV/c": 1, "keV/c": 1e3, "MeV/c": 1e6, "GeV/c": 1e9}
# elegant gives beta gamma this unit, whatever the particle.
_BETA_GAMMA = "m$be$nc"
_PROTON_BETA_GAMMA = "m$bp$nc"

_Item = TypeVar("_Item")


@dataclass
class Bunch:
    """Particles as the files have them, in metres, seconds, eV and coulombs."""

    position: Floats
    momentum: Floats
    delay: Floats
    """The time since `time`."""
    time: float | None
    p0c: float | None
    species: str
    mass: float
    alive: NDArray[np.bool_]
    ids: NDArray[np.int64] | None
    weights: Floats | None


def mass_of(species: str) -> float:
    if species not in _MASSES:
        raise AmbiguousError(f"the mass of the species {species!r} is not known; give mass, in eV")
    return _MASSES[species]


def _pick(items: Sequence[_Item], index: int | None, what: str) -> _Item:
    if not items:
        raise FormatError(f"it has no {what}")
    if index is None and len(items) > 1:
        raise AmbiguousError(f"it has {len(items)} {what}; pick one with index, counted from 0")
    if not -len(items) <= (index or 0) < len(items):
        raise AmbiguousError(f"it has {len(items)} {what}, and none has the index {index}")
    return items[index or 0]


def _text(value: object) -> str:
    return value.decode() if isinstance(value, bytes) else str(value)


def _openpmd_groups(file: Any) -> list[Any]:
    from beamphysics.readers import particle_paths

    if "particlesPath" not in file.attrs:
        raise FormatError("it is HDF5, but has no openPMD particles")
    paths = sorted(particle_paths(file), key=lambda path: [*map(int, re.findall(r"\d+", path))])
    holders = [file[path] for path in paths if path in file]
    # Older writers have no group for the species.
    nested = ([group] if "speciesType" in group.attrs else group.values() for group in holders)
    return [group for groups in nested for group in groups if "speciesType" in group.attrs]


def read_openpmd(
    stream: BinaryIO, index: int | None, species: str | None, mass: float | None
) -> Bunch:
    import h5py
    from beamphysics.readers import particle_array

    with h5py.File(stream) as file:
        groups = _openpmd_groups(file)
        wanted = [g for g in groups if species in (None, _text(g.attrs["speciesType"]))]
        group = _pick(wanted, index, f"groups of {species or 'openPMD'} particles")
        species = _text(group.attrs["speciesType"])
        count = int(np.ravel(group.attrs["numParticles"])[0])

        def record(name: str, absent: float | None = None, *, offset: bool = True) -> Any:
            if name not in group and absent is None:
                raise FormatError(f"its particles have no record {name}")
            found = particle_array(group, name, include_offset=offset) if name in group else absent
            return np.broadcast_to(np.asarray(found), count).copy()

        alive = record("particleStatus", 1) == 1

        def reference(name: str) -> float | None:
            return float(record(name)[alive][0]) if name in group and alive.any() else None

        for name, fault in (("chargeState", "charge"), ("sPosition", "place in the lattice")):
            if name in group and alive.any() and np.ptp(record(name)[alive]) > 1e-9:
                raise UnsupportedError(f"its live particles differ in their {fault} ({name})")
        if any(f"spin/{axis}" in group and record(f"spin/{axis}").any() for axis in "xyz"):
            warn("the particles have spin, which is left out")
        time, p0c = reference("timeOffset"), reference("totalMomentumOffset")
        if time is None and p0c:
            time = 0.0  # A writer that knows the reference particle leaves out a time of 0.
        charge = group.attrs.get("totalCharge", 0) * group.attrs.get("chargeUnitSI", 1)
        return Bunch(
            position=np.column_stack([record(f"position/{axis}") for axis in "xyz"]),
            momentum=np.column_stack([record(f"momentum/{axis}") for axis in "xyz"]),
            delay=record("time", 0, offset=False) + (record("timeOffset", 0) - (time or 0.0)),
            time=time,
            p0c=p0c,
            species=species,
            mass=mass_of(species) if mass is None else mass,
            alive=alive,
            ids=record("id") if "id" in group else None,
            weights=record("weight", float(np.ravel(charge)[0]) / max(count, 1)),
        )


def openpmd_bytes(bunch: Bunch) -> bytes:
    import h5py
    from beamphysics import ParticleGroup

    vectors = np.hstack([bunch.position, bunch.momentum]).T
    records: dict[str, Any] = dict(zip(("x", "y", "z", "px", "py", "pz"), vectors, strict=True))
    records |= {"t": bunch.delay, "status": np.where(bunch.alive, 1, -1), "id": bunch.ids}
    records |= {"weight": bunch.weights, "species": bunch.species, "p0c": bunch.p0c}
    with h5py.File(stream := io.BytesIO(), "w") as file:
        ParticleGroup(data=records).write(file, t_offset=bunch.time)
    return stream.getvalue()


def _unit(item: Any) -> str:
    return str(item.nm.get("units", "")).strip()


def read_sdds(path: str, index: int | None, species: str | None, mass: float | None) -> Bunch:
    import pysdds

    file = pysdds.read(path)
    page = _pick(range(file.n_pages), index, "pages")
    columns, parameters = file.column_dict, file.parameter_dict
    if missing := [name for name in ("x", "xp", "y", "yp", "t", "p") if name not in columns]:
        raise FormatError(f"it lacks the columns {', '.join(missing)} of elegant's particles")

    def value(item: Any, units: Mapping[str, float]) -> Any:
        if _unit(item) not in ("", *units):
            raise FormatError(f"its {item.name} is in {_unit(item)!r}, not one of {[*units]}")
        return np.asarray(item.data[page], dtype=np.float64) * units.get(_unit(item), 1)

    def parameter(name: str, units: Mapping[str, float]) -> float | None:
        return float(value(parameters[name], units)) if name in parameters else None

    if species is None and "Species" in parameters:
        species = str(parameters["Species"].data[page])
        mass = mass or parameter("Mass", {"eV": 1})
    if species is None:
        species = "proton" if _unit(columns["p"]) == _PROTON_BETA_GAMMA else "electron"
        if mass is None and species == "electron":
            warn("the file names no species, so its particles are taken for electrons")
    mass = mass_of(species) if mass is None else mass
    momenta = _MOMENTA | dict.fromkeys(("", _BETA_GAMMA, _PROTON_BETA_GAMMA), mass)
    x, y = (value(columns[name], _LENGTHS) for name in ("x", "y"))
    xp, yp = (value(columns[name], _ANGLES) for name in ("xp", "yp"))
    pz = value(columns["p"], momenta) / np.sqrt(1 + xp**2 + yp**2)
    time, charge = parameter("PassCentralTime", _TIMES), parameter("Charge", {"C": 1})
    return Bunch(
        position=np.column_stack([x, y, np.zeros(len(x))]),
        momentum=np.column_stack([xp * pz, yp * pz, pz]),
        delay=value(columns["t"], _TIMES) - (time or 0.0),
        time=time,
        p0c=parameter("pCentral", momenta),
        species=species,
        mass=mass,
        alive=np.ones(len(x), dtype=bool),
        ids=columns["particleID"].data[page] if "particleID" in columns else None,
        weights=np.full(len(x), abs(charge or 0) / max(len(x), 1)),
    )


def sdds_bytes(bunch: Bunch) -> bytes:
    import pandas as pd
    import pysdds

    assert bunch.ids is not None
    assert bunch.weights is not None
    assert bunch.p0c is not None
    alive, time = bunch.alive, bunch.time or 0.0
    if not alive.all():
        warn(f"SDDS cannot mark a particle as lost, so {np.sum(~alive)} are left out")
    if len(np.unique(bunch.weights[alive])) > 1:
        warn("SDDS gives every particle the same weight; only their sum is written")
    (x, y, _), (px, py, pz) = bunch.position[alive].T, bunch.momentum[alive].T
    columns = {
        "x": (x, "m"),
        "xp": (px / pz, ""),
        "y": (y, "m"),
        "yp": (py / pz, ""),
        "t": (bunch.delay[alive] + time, "s"),
        "p": (np.sqrt(px**2 + py**2 + pz**2) / bunch.mass, _BETA_GAMMA),
        "particleID": (bunch.ids[alive], ""),
    }
    parameters = {
        "pCentral": (bunch.p0c / bunch.mass, _BETA_GAMMA),
        "PassCentralTime": (time, "s"),
        "Charge": (float(bunch.weights[alive].sum()), "C"),
        "Species": (bunch.species, ""),
        "Mass": (bunch.mass, "eV"),
    }
    table = pd.DataFrame({name: values for name, (values, _) in columns.items()})
    file = pysdds.SDDSFile.from_df([table], {name: [v] for name, (v, _) in parameters.items()})
    for item in (*file.columns, *file.parameters):
        if unit := {**columns, **parameters}[item.name][1]:
            item.nm["units"] = unit
    pysdds.write(file, stream := io.BytesIO())
    return stream.getvalue()
