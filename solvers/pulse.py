"""Progress reports ("pulses") from a long solve, to whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Listener = Callable[[int, str], object]
"""Is told how many more runs have finished, and what is going on now."""

_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)
_SUBJECT: ContextVar[str] = ContextVar("subject", default="")


def listen(listener: Listener) -> None:
    """Send every pulse from now on to `listener`."""
    _LISTENER.set(listener)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the block's pulses to `listener`."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def uncounted() -> AbstractContextManager[None]:
    """Pass on the block's pulses, but not the count of its runs."""
    outer = _LISTENER.get()
    return listening(lambda finished, detail: outer(0, detail) if outer else None)


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Name what the block's pulses concern."""
    token = _SUBJECT.set(subject)
    try:
        beat()
        yield
    finally:
        _SUBJECT.reset(token)


def beat(detail: str = "", finished: int = 0) -> None:
    """Say how far the present run has got, or that some have `finished`."""
    if listener := _LISTENER.get():
        listener(finished, ", ".join(filter(None, (_SUBJECT.get(), detail))))
