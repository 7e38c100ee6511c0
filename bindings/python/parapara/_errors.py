"""Exceptions and warnings. The extension module calls `make_error` and `warn`."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from typing import TypeVar


class _Details:
    """What errors and warnings both tell."""

    kind: str = "request"
    """`malformed`: the file is damaged. `unsupported`: it may be sound, but is not handled. `over_limit`: it is past a
    limit. `request`: the arguments do not fit it. `io`: the system failed, or something is missing."""
    field: str | None = None
    """The part of the file that is at fault."""
    offset: int | None = None
    """Where that field is, in bytes."""
    expected: str | None = None
    """What should have been there."""
    found: str | None = None
    """What was there."""


class Error(_Details, Exception):
    """Anything that parapara cannot do, with its `kind`, and for a damaged file its `field` and `offset`.

    Where Python has an exception for the case, the error is one of those too: `FileNotFoundError`, `FileExistsError`,
    `PermissionError`, `OSError`, `ValueError` for a wrong request, and `KeyError` for a missing member.
    """

    __module__ = "parapara"

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return str(self.args[0]) if self.args else ""


class Warning(_Details, UserWarning):
    """Something was guessed, damaged or left out, and the work went on. It has the attributes of `Error`."""

    __module__ = "parapara"


class RequestError(Error, ValueError):
    """The arguments do not fit each other, or the file."""


class MemberError(Error, KeyError):
    """A container has no such member."""


class SystemFailure(Error, OSError):
    """The operating system reported a failure."""


class NotFoundError(Error, FileNotFoundError):
    """A file is missing."""


class ExistsError(Error, FileExistsError):
    """An output's name is taken."""


class DeniedError(Error, PermissionError):
    """A file may not be read or written."""


_BY_CAUSE: dict[str, type[Error]] = {
    "ENOENT": NotFoundError,
    "EEXIST": ExistsError,
    "EACCES": DeniedError,
}

_Problem = TypeVar("_Problem", Error, Warning)


def _detailed(
    problem: _Problem,
    kind: str,
    field: tuple[str, int] | None,
    values: tuple[str, str] | None,
) -> _Problem:
    problem.kind = kind
    problem.field, problem.offset = field or (None, None)
    problem.expected, problem.found = values or (None, None)
    return problem


def make_error(
    message: str,
    kind: str,
    cause: str,
    field: tuple[str, int] | None,
    values: tuple[str, str] | None,
) -> Error:
    """The exception for an error of the engine. `cause` is the name of an `errno`, or empty."""
    by_kind = {"io": SystemFailure, "request": RequestError}.get(kind, Error)
    error = _BY_CAUSE.get(cause, by_kind)(message)
    if isinstance(error, OSError):
        error.errno = getattr(errno, cause, None)
    return _detailed(error, kind, field, values)


def warn(
    message: str,
    kind: str = "request",
    cause: str = "",
    field: tuple[str, int] | None = None,
    values: tuple[str, str] | None = None,
) -> None:
    """Warns at the line of the script that called parapara."""
    _issue(_detailed(Warning(message), kind, field, values))


def warn_of(error: Error) -> None:
    """Warns of an error that does not stop the work."""
    warning = Warning(str(error))
    vars(warning).update(vars(error))
    _issue(warning)


def _issue(warning: Warning) -> None:
    level, frame, package = 1, sys._getframe(), os.path.dirname(__file__)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
