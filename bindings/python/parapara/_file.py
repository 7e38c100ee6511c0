"""One opened file, and the members in it."""

from __future__ import annotations

import io
import json
import operator
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsBytes

from . import _native
from ._arguments import Arguments, as_bytes, is_bytes, path_text
from ._errors import MemberError, NotFoundError, RequestError
from ._frames import Frames
from ._options import (
    Bytes,
    CheckOptions,
    ConvertOptions,
    InfoOptions,
    Readable,
    SoundOptions,
    StrPath,
)
from ._sound import Sound

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

# A command needs an input, but a `File` is one already.
_OPENED = "opened"


class File:
    """A file that `parapara.open` has opened, or a member of one.

    `file[path]` is a member of a ROM, an archive, a card image or a zip, and the path may lead through further archives,
    as in `rom["data/a.narc/12"]`. `file[path] = data` replaces one; the file on disk changes only through `save`.
    A number is the one that the game uses, which in a ROM is not the place in `members()`.

    As with nested dictionaries, a change inside a member shows in the file around it, and a member that has been replaced
    keeps its old content. Threads may share a file.
    """

    __module__ = "parapara"

    def __init__(self, handle: _native.Handle) -> None:
        self._handle = handle

    @property
    def path(self) -> Path:
        """Its path, which for a member goes on through its container. For bytes, the `name` that they were given."""
        return self._handle.path

    @property
    def format(self) -> str | None:
        """Such as `ppm`, `nds` or `narc`. It is `None` for a member that parapara does not read."""
        return self._handle.format()

    def info(self, **options: Unpack[InfoOptions]) -> dict[str, Any]:
        """What it is and what it holds, with the keys of `parapara info --json`."""
        fields = self._handle.info(Arguments(options, InfoOptions).reading(_OPENED))
        return {"path": str(self.path), "format": self.format, **json.loads(fields)}

    def check(self, **options: Unpack[CheckOptions]) -> dict[str, Any]:
        """Every fault, with the keys of `parapara check --json`, such as `damaged` and `faults`."""
        fields = self._handle.check(Arguments(options, CheckOptions).reading(_OPENED))
        return {"path": str(self.path), "format": self.format, **json.loads(fields)}

    def convert(
        self, to: str | None = None, **options: Unpack[ConvertOptions]
    ) -> bytes:
        """The file as `mp4`, `gif`, `png`, `wav` or another format; by default the usual one for its kind.

        The result must be one file, so choose one of many with `frames`, `cell`, `animation`, `texture`, `sequence` or
        `wave`. `parapara.convert` writes them all.
        """
        arguments = Arguments(options, ConvertOptions, to=to)
        return self._handle.convert(arguments.reading(_OPENED))

    def frames(
        self, *, layer: int | None = None, crop: bool = False, salvage: bool = False
    ) -> Frames:
        """The frames of a Flipnote, which are decoded as they are asked for. Any other file has none, which is an error.

        `layer` draws one layer alone, counted from 1. `crop` cuts a DSi Library note to its own 256x192. `salvage` gives
        what is left of a damaged note.
        """
        if layer is not None and layer < 1:
            raise RequestError("`layer` counts from 1")
        return Frames(self._handle.player(layer, crop, salvage))

    def sound(self, **options: Unpack[SoundOptions]) -> Sound:
        """The samples of a note, a song, a stream or a wave. For a note that is the mix, unless you choose a `track`."""
        arguments = Arguments(options, SoundOptions, to="wav")
        return Sound._from_wav(self._handle.convert(arguments.reading(_OPENED)))

    def read(self, *, decompressed: bool = False) -> bytes:
        """Its bytes as they are stored, or with any compression undone."""
        return self._handle.read(decompressed)

    def members(self) -> list[str]:
        """The paths of its members. Those of archives inside it are not listed."""
        return self._handle.members()

    def save(self, path: StrPath, *, force: bool = False) -> Path:
        """Writes it with its replaced members, whole or not at all, and gives the path.

        A file that exists is replaced only with `force`. A path that ends in `.xdelta` or `.bps` gets a patch. A member
        that is saved under its container's extension gives that whole container.
        """
        return self._handle.save(path_text(path), force)

    def close(self) -> None:
        """Lets go of the file, for its members too. Changes that were not saved are lost. For a member, it does nothing."""
        self._handle.close()

    def __getitem__(self, member: StrPath | int) -> File:
        try:
            return File(self._handle.member(_member_path(member)))
        except NotFoundError as error:
            raise _missing(error) from None

    def __setitem__(self, member: StrPath | int, data: Bytes | SupportsBytes) -> None:
        try:
            self._handle.replace(_member_path(member), as_bytes(data))
        except NotFoundError as error:
            raise _missing(
                error, "; to add one, use the commands `unpack` and `pack`"
            ) from None

    def __delitem__(self, member: StrPath | int) -> None:
        raise TypeError(
            "a member can only be replaced; to remove one, use the commands `unpack` and `pack`"
        )

    def __contains__(self, member: StrPath | int) -> bool:
        try:
            self[member]
        except MemberError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        return iter(self.members())

    def __bytes__(self) -> bytes:
        return self.read()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<parapara.File {str(self.path)!r}>"


def _member_path(member: StrPath | int) -> str:
    return (
        os.fspath(member)
        if isinstance(member, (str, os.PathLike))
        else str(operator.index(member))
    )


def _missing(error: NotFoundError, advice: str = "") -> MemberError:
    missing = MemberError(str(error).replace("`info()`", "`members()`") + advice)
    missing.kind = error.kind
    return missing


def open(
    source: StrPath | Bytes | Readable,
    *,
    format: str | None = None,
    name: str | None = None,
) -> File:
    """Opens a file from its path, its bytes, or a file object in binary mode. A path may lead into a container.

    The format is found from the content. For raw data, state its `format`, or give bytes a `name` with its extension.
    """
    if isinstance(source, (str, os.PathLike)):
        if name is not None:
            raise RequestError("`name` is for bytes; a path has its own")
        return File(_native.Handle.open(path_text(source), format))
    if isinstance(source, io.TextIOBase):
        raise TypeError('the file is open as text; open it with "rb"')
    own_name = getattr(source, "name", None) or getattr(source, "path", None)
    data = source.read() if hasattr(source, "read") else source
    if not is_bytes(data):
        kind = type(data).__name__
        raise TypeError(f"expected a path, bytes or a binary file, not {kind}")
    if name is None and isinstance(own_name, (str, os.PathLike)):
        name = os.fspath(own_name)
    return File(_native.Handle.from_bytes(name or "", bytes(data), format))
