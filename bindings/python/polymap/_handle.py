"""The base of the classes that hold an object of the library."""

from typing import Self

from ._calls import Pointer


class Handle:
    """Holds an object of the library until it is collected, closed, or leaves a `with` block."""

    _held: Pointer | None = None

    @classmethod
    def _adopt(cls, pointer: Pointer) -> Self:
        handle = cls.__new__(cls)
        handle._held = pointer
        return handle

    @classmethod
    def _pointer_of(cls, handle: object, name: str) -> Pointer:
        if not isinstance(handle, cls):
            raise TypeError(f"{name} must be a {cls.__name__}, not {type(handle).__name__}")
        return handle._pointer

    @property
    def _pointer(self) -> Pointer:
        pointer = self._held
        if pointer is None:
            raise ValueError(f"this {type(self).__name__} is closed")
        return pointer

    @property
    def closed(self) -> bool:
        """Whether close() has been called."""
        return self._held is None

    def close(self) -> None:
        """Free the object. A call that is using it, on any thread, finishes first."""
        self._held = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _describe(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<polymap.{type(self).__name__}: {'closed' if self.closed else self._describe()}>"
