"""Explicit, invertible, symplectic polynomial maps for particle tracking.

    ring = polymap.build(taylor, order=7, region=(3.5e-3, 3.5e-3, 4e-4))
    completed = ring.track(particles, turns=100_000)

The modules polymap.xtrack and polymap.pyat, imported by name, make maps of those codes' lattices.
"""

from . import _calls, paper
from ._calls import Run, kernel
from ._table import Table
from .beam import Beam
from .construct import (
    build,
    chain,
    compress,
    fit,
    fit_function,
    from_callback,
    from_generator,
    rf_kick,
)
from .errors import (
    AmbiguousError,
    ArgumentError,
    CallbackError,
    CancelledError,
    Error,
    FileError,
    FormatError,
    LimitError,
    Note,
    NotSymplecticError,
    NumericError,
    OutOfMemoryError,
    ToleranceError,
    UnsupportedError,
)
from .knobs import Ramp, Ripple
from .lie import Lie
from .line import Line
from .losses import (
    Moments,
    aperture_against_energy,
    aperture_stage,
    beam_moments,
    find_losses,
    momentum_aperture,
    momentum_particles,
    stages,
    track_moments,
)
from .map import Comparison, FactorFrame, Map, load
from .radiation import Equilibrium, equilibrium, radiate, radiation_stage
from .sampling import sample_box, sample_twiss
from .series import Series, term_count, term_exponents, term_index
from .source import Source
from .study import (
    DynamicAperture,
    FrequencyMap,
    dynamic_aperture,
    frequency_map,
    ray_apertures,
    ray_particles,
    signal_tune,
)
from .taylor import Taylor
from .variables import VARIABLES, Variables

__version__: str = _calls.get("version")

__all__ = [
    "VARIABLES",
    "AmbiguousError",
    "ArgumentError",
    "Beam",
    "CallbackError",
    "CancelledError",
    "Comparison",
    "DynamicAperture",
    "Equilibrium",
    "Error",
    "FactorFrame",
    "FileError",
    "FormatError",
    "FrequencyMap",
    "Lie",
    "LimitError",
    "Line",
    "Map",
    "Moments",
    "NotSymplecticError",
    "Note",
    "NumericError",
    "OutOfMemoryError",
    "Ramp",
    "Ripple",
    "Run",
    "Series",
    "Source",
    "Table",
    "Taylor",
    "ToleranceError",
    "UnsupportedError",
    "Variables",
    "aperture_against_energy",
    "aperture_stage",
    "beam_moments",
    "build",
    "chain",
    "compress",
    "dynamic_aperture",
    "equilibrium",
    "find_losses",
    "fit",
    "fit_function",
    "frequency_map",
    "from_callback",
    "from_generator",
    "kernel",
    "load",
    "momentum_aperture",
    "momentum_particles",
    "paper",
    "radiate",
    "radiation_stage",
    "ray_apertures",
    "ray_particles",
    "rf_kick",
    "sample_box",
    "sample_twiss",
    "signal_tune",
    "stages",
    "term_count",
    "term_exponents",
    "term_index",
    "track_moments",
]
