"""One exception for each status of the library, and the warning that carries its notes."""

from ._library import CONSTANTS


class Error(Exception):
    """A call of the library failed. The text is the library's, and `status` its number."""

    status: int


class ArgumentError(Error, ValueError):
    """An argument is out of range or unsuitable."""

    status = CONSTANTS["EINVAL"]


class OutOfMemoryError(Error, MemoryError):
    """The library could not allocate what it needs."""

    status = CONSTANTS["ENOMEM"]


class FileError(Error, OSError):
    """A file could not be read or written."""

    status = CONSTANTS["EIO"]


class FormatError(Error, ValueError):
    """A file is malformed, cut short or corrupted."""

    status = CONSTANTS["EFORMAT"]


class AmbiguousError(Error, ValueError):
    """The input has several readings, and the caller must pick one."""

    status = CONSTANTS["EAMBIGUOUS"]


class NotSymplecticError(Error, ValueError):
    """The input is not a symplectic map."""

    status = CONSTANTS["ESYMPLECTIC"]


class LimitError(Error):
    """A stated limit is exceeded."""

    status = CONSTANTS["ELIMIT"]


class NumericError(Error, ArithmeticError):
    """The problem is singular, overflows or does not converge."""

    status = CONSTANTS["ENUMERIC"]


class ToleranceError(Error):
    """No order reaches the tolerance."""

    status = CONSTANTS["ETOLERANCE"]


class UnsupportedError(Error):
    """This map, processor or release cannot do that."""

    status = CONSTANTS["EUNSUPPORTED"]


class CancelledError(Error):
    """For a progress or record callback to raise, when it wants the call to stop."""

    status = CONSTANTS["ECANCELLED"]


class CallbackError(Error):
    """A callback failed. As a rule its own exception is raised, and not this one."""

    status = CONSTANTS["ECALLBACK"]


class Note(UserWarning):
    """Something that the library assumed, repaired or dropped."""


BY_STATUS = {kind.status: kind for kind in Error.__subclasses__()}
