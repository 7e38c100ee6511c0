"""Python's values as the words that the program's flags take."""

from __future__ import annotations

import datetime
import difflib
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

from ._errors import RequestError

# The options that may be given a file's bytes in the place of its path.
_FILES = frozenset(
    [
        "palette",
        "tiles",
        "cells",
        "multicells",
        "animations",
        "bank",
        "waves",
        "audio",
        "effect",
        "author_from",
        "original",
        "font",
    ]
)
_FRAMES = ("frames", "trigger")


class Arguments:
    """The paths and options of one call, in the form that the extension module takes."""

    def __init__(
        self, options: Mapping[str, object], allowed: type[Any], **more: object
    ) -> None:
        """`allowed` is the `TypedDict` of the options. `more` are options that the function itself sets."""
        self.paths: list[str] = []
        self.keywords: list[tuple[str, bool | list[str]]] = []
        self.lent: list[tuple[str, bytes]] = []
        for name in options.keys() - allowed.__optional_keys__:
            close = difflib.get_close_matches(name, allowed.__optional_keys__, n=1)
            advice = f"; did you mean {close[0]!r}?" if close else ""
            raise TypeError(f"unexpected keyword argument {name!r}{advice}")
        for name, value in {**options, **more}.items():
            # NumPy has a bool of its own.
            if type(value).__name__ in ("bool", "bool_"):
                self.keywords.append((name, bool(value)))
            elif value is not None:
                self.keywords.append((name, self._words(name, value)))

    def reading(self, *paths: str) -> Arguments:
        """Adds inputs."""
        self.paths += paths
        return self

    def path_for(self, role: str, source: object) -> str:
        """The path of a file. Bytes are lent to the engine under a path that names their `role`."""
        if isinstance(source, (str, os.PathLike)):
            return path_text(source)
        if not is_bytes(source):
            kind = type(source).__name__
            advice = "; samples go into a parapara.Sound" * (
                role in ("audio", "effect")
            )
            raise TypeError(f"{role} takes a path, bytes or a File, not {kind}{advice}")
        # Raw graphics are known by their extension.
        name = str(len(self.lent)) + PurePath(getattr(source, "path", "")).suffix
        self.lent.append((os.path.join(f"<{role}>", name), bytes(source)))  # type: ignore[call-overload]
        return self.lent[-1][0]

    def _words(self, name: str, value: object) -> list[str]:
        if isinstance(value, Mapping):
            items = value.items()
            return [f"{key}={','.join(self._words(name, own))}" for key, own in items]
        if name in _FILES and not isinstance(value, (list, tuple)):
            return [self.path_for(name, value)]
        if isinstance(value, numbers.Integral) and name in _FRAMES:
            value = range(int(value), int(value) + 1)
        if isinstance(value, range) and name in _FRAMES:
            return _frame_words(name, value)
        if isinstance(value, (str, os.PathLike)):
            return [os.fspath(value)]
        if isinstance(value, datetime.timedelta):
            return [str(value.total_seconds())]
        if isinstance(value, datetime.datetime):
            # A console's clock has no zone.
            return [value.replace(tzinfo=None).isoformat(timespec="seconds")]
        if isinstance(value, (datetime.date, numbers.Integral)):
            return [str(value)]
        if isinstance(value, numbers.Real):
            return [str(float(value)).removesuffix(".0")]
        if isinstance(value, Iterable) and not is_bytes(value):
            return [word for item in value for word in self._words(name, item)]
        raise TypeError(f"{name} cannot be {type(value).__name__}")


def _frame_words(name: str, frames: range) -> list[str]:
    # The program would read -5 as the frames up to 5.
    if frames and min(frames[0], frames[-1]) < 0:
        raise RequestError(f"`{name}` counts frames from 0, and not from the end")
    if frames.step != 1 and name == "trigger":
        return list(map(str, frames))
    if frames.step != 1 or not frames:
        raise RequestError(
            f"`{name}` cannot be {frames}: expected such as range(10, 20)"
        )
    return [f"{frames.start}-{frames.stop - 1}"]


def is_bytes(value: object) -> bool:
    """Whether `value` is the content of a file. A path and an array are not, although `bytes` would take them."""
    if isinstance(value, os.PathLike):
        return False
    return isinstance(value, (bytes, bytearray, memoryview)) or hasattr(
        value, "__bytes__"
    )


def as_bytes(data: Any) -> bytes:
    """The content of a file or of an array. `bytes` would also take a number, and a path for its name."""
    try:
        return bytes(data if is_bytes(data) else memoryview(data))
    except TypeError:
        is_path = isinstance(data, (str, os.PathLike))
        advice = "; for a file's content, use Path.read_bytes" if is_path else ""
        kind = type(data).__name__
        raise TypeError(f"expected bytes or a File, not {kind}{advice}") from None


def path_text(path: str | os.PathLike[str]) -> str:
    """A path as text. `-` is a file's name here, where the program would read standard input."""
    text = os.fsdecode(path)
    if not text:
        raise RequestError("a path is empty")
    return os.path.join(os.curdir, text) if text == "-" else text


def several(value: object) -> list[object]:
    """A list of files, from one or many."""
    is_one = isinstance(value, (str, os.PathLike)) or is_bytes(value)
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def paths_in(value: object) -> list[str]:
    """A list of paths, from one or many."""
    paths = several(value)
    for path in paths:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"expected a path, not {type(path).__name__}")
    return [path_text(path) for path in paths if isinstance(path, (str, os.PathLike))]
