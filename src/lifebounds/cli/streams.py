"""Standard streams that may be closed or full, or whose reader stops early as `head` does."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import TextIOWrapper
from typing import Any, TextIO, cast

from lifebounds.errors import bad_input


class _Guarded:
    """A stream that goes to the null device once a write has failed."""

    def __init__(self, stream: TextIO | None) -> None:
        # Python gives None for a stream that was closed before it started.
        self._stream = stream or open(os.devnull, "w")  # noqa: PTH123, SIM115 - it lives as long as the process
        if isinstance(self._stream, TextIOWrapper):
            # Not every console's code page has Greek letters.
            self._stream.reconfigure(errors="backslashreplace")
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._guard():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guard():
            self._stream.flush()

    @contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = error
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())


@contextmanager
def guarded_output() -> Iterator[None]:
    """Output that nobody reads costs neither the report nor the exit status; output that is lost is an error."""
    output = _Guarded(sys.stdout)
    with redirect_stdout(cast(TextIO, output)):
        try:
            yield
        finally:
            output.flush()
            if output.failure and not isinstance(output.failure, BrokenPipeError):
                raise bad_input(f"The output cannot be written: {output.failure.strerror}.", "Send it elsewhere.")


@contextmanager
def guarded_messages() -> Iterator[None]:
    """Warnings and errors that cannot be written leave the exit status as it is."""
    with redirect_stderr(cast(TextIO, _Guarded(sys.stderr))):
        yield
