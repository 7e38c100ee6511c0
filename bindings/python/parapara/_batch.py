"""Converting many files at once."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._arguments import Arguments, path_text, paths_in
from ._errors import Error, RequestError, SystemFailure, warn, warn_of
from ._options import BatchOptions, StrPath

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Result:
    """One result of `convert`, or one input that gave none. It is a line of `parapara convert --json`."""

    path: Path
    """The input."""
    output: Path | None
    status: Literal["written", "skipped", "outdated", "failed", "passed_over"]
    error: Error | None
    """Why it failed."""
    reason: str | None
    """What it is, if it was passed over."""
    doubt: str | None
    """Why a game's picture may not be what the game shows."""
    done: int
    """How many inputs have been dealt with, this one included."""
    total: int | None
    """How many inputs there are. It is `None` until they have been counted, which goes on beside the work."""


@dataclass(frozen=True)
class Summary:
    """What `convert` did. `str` gives it as one line."""

    written: int
    skipped: int
    """Results that were there already."""
    outdated: int
    """Results that were there already, but are not what their input gives now. `force` makes them again."""
    failed: int
    passed_over: dict[str, int]
    """How many files of each sort had nothing to convert."""
    doubts: dict[str, int]
    """How many of a game's pictures may be wrong, for each reason."""
    failures: list[Result] = field(repr=False)
    _line: str = field(repr=False)

    def __str__(self) -> str:
        return self._line


def convert(
    inputs: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    progress: Callable[[Result], object] | None = None,
    threads: int | None = None,
    **options: Unpack[BatchOptions],
) -> Summary:
    """Converts files, folders, cards, zips or games on all cores, or on so many `threads`, as `parapara convert` does.

    With a folder, a container or a list of any length, `output` is a folder that mirrors them, and what is there already is skipped. A file that fails
    gets a warning and a place in the summary's `failures`, and does not stop the rest. If `inputs` is the path of one plain file, its
    failure is raised, as is a full disk.

    `progress` is called on this thread with each `Result`. Ctrl-C, or an exception in `progress`, stops the work and leaves
    no partial file; the same call then carries on from there.
    """
    if threads is not None and threads < 1:
        raise RequestError("`threads` must be at least 1")
    arguments = Arguments(options, BatchOptions, output=path_text(output))
    failures: list[Result] = []

    def hear(*fields: Any) -> None:
        result = Result(*fields)
        if error := result.error:
            failures.append(result)
            warn_of(error)
        if progress:
            progress(result)

    arguments.reading(*paths_in(inputs))
    are_several = not isinstance(inputs, (str, os.PathLike))
    counts = _native.convert(
        arguments, threads, hear, progress is not None, are_several
    )
    if not Path(output).suffix and Path(output).is_file():
        warn(f"{output} is one file; for a folder, give the inputs as a list")
    has_stopped, line = counts.pop("stopped"), counts.pop("text")
    if has_stopped:
        errors = (result.error for result in reversed(failures) if result.error)
        causes = (error for error in errors if error.kind == "io")
        raise next(causes, SystemFailure("nothing more can be written"))
    summary = Summary(**counts, failures=failures, _line=line)
    if summary.doubts:
        warn(
            f"{line}; some pictures may not be what the game shows, and `pairings` lets you correct them"
        )
    if not (summary.written or summary.skipped or summary.outdated or summary.failed):
        warn(f"nothing was converted: {line}")
    return summary
