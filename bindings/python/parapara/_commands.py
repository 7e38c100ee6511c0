"""The functions that each stand for one command of the program."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsBytes

from . import _file, _native
from ._arguments import Arguments, as_bytes, path_text, paths_in, several
from ._options import (
    Bytes,
    CompressOptions,
    CreateOptions,
    FilterOptions,
    ImportOptions,
    ListOptions,
    Source,
    StrPath,
)
from ._pictures import picture_files

if TYPE_CHECKING:
    from typing_extensions import Unpack


def create(
    pictures: Any, output: StrPath | None = None, **options: Unpack[CreateOptions]
) -> _file.File:
    """Makes a Flipnote, and gives it opened. Without an `output`, it is only in memory until you `save` it.

    `pictures` is one of these, or many in a list, a generator or an array:

    - an array of uint8, which is height x width for grey, or height x width x 3 or 4 for RGB or RGBA;
    - a Pillow image, or a `Frame` of another note;
    - the path or the bytes of a picture or an animation, or the path of a video or of a folder of pictures.

    Unless `fps` says otherwise, the frames of a note keep their speed, and other stills play at 12 frames a second.
    `audio` is a path, a file's bytes, or a `Sound`.
    """
    if output is None:
        with tempfile.TemporaryDirectory() as folder:
            made = create(pictures, os.path.join(folder, ""), **options)
            with made:
                name = (
                    made.path.name
                    if "console" in options
                    else f"note{made.path.suffix}"
                )
                return _file.open(made.read(), name=name)
    arguments = Arguments(options, CreateOptions, output=path_text(output))
    rates = set()
    for picture, fps in picture_files(pictures):
        arguments.reading(arguments.path_for("pictures", picture))
        rates.add(fps)
    if (
        len(rates) == 1
        and None not in rates
        and not (options.get("fps") or options.get("speed"))
    ):
        arguments.keywords.append(("fps", [str(rates.pop())]))
    return _file.open(_native.create(arguments)[0])


def card_list(
    card: StrPath | Iterable[StrPath], **options: Unpack[ListOptions]
) -> list[dict[str, Any]]:
    """The notes in a folder, a zip, a save or a card image, each with the keys of `parapara card list --json`.

    A note that cannot be read gets a warning.
    """
    arguments = Arguments(options, ListOptions, verify=True).reading(*paths_in(card))
    return list(json.loads(_native.card_list(arguments)))


def card_authors(
    card: StrPath | Iterable[StrPath], **options: Unpack[FilterOptions]
) -> list[dict[str, Any]]:
    """The people who made the notes, each with the keys of `parapara card authors --json`."""
    arguments = Arguments(options, FilterOptions).reading(*paths_in(card))
    return list(json.loads(_native.card_authors(arguments)))


def card_add(
    card: StrPath,
    notes: Source | Iterable[Source],
    *,
    console: str | None = None,
    folder: str | None = None,
    dry_run: bool = False,
) -> list[Path]:
    """Copies notes to a card under the names that its console expects, lists them there, and gives their new paths.

    A console refuses a note that is not signed with its key. None of this was tried on a console.
    """
    arguments = Arguments({}, FilterOptions)
    for note in several(notes):
        arguments.reading(arguments.path_for("notes", note))
    return _native.card_add(path_text(card), arguments, console, folder, dry_run)


def recover(image: StrPath, output: StrPath) -> list[dict[str, Any]]:
    """Saves every note of a card's image or device in the folder `output`, deleted ones too.

    It gives what it found, with the keys of `parapara recover --json`, such as `state` and `path`.
    """
    return list(json.loads(_native.recover(path_text(image), path_text(output))))


@dataclass(frozen=True)
class Imported:
    """What `import_` did, or with `dry_run` would do."""

    files: list[Path]
    """The files that were written."""
    remarks: list[str]
    """What changed, in words."""


def import_(
    inputs: Source | Iterable[Source],
    output: StrPath | None = None,
    **options: Unpack[ImportOptions],
) -> Imported:
    """Puts edited pictures, sound and text back `into` a game, or makes new DS files of them, as `parapara import` does."""
    path = None if output is None else path_text(output)
    arguments = Arguments(options, ImportOptions, output=path)
    for source in several(inputs):
        arguments.reading(arguments.path_for("inputs", source))
    return Imported(*_native.import_files(arguments))


def patch_make(
    old: StrPath, new: StrPath, output: StrPath, *, force: bool = False
) -> Path:
    """Writes the differences between two files: as BPS if `output` ends in `.bps`, and otherwise as xdelta."""
    return _native.patch_make(path_text(old), path_text(new), path_text(output), force)


def patch_apply(
    old: StrPath, patch: StrPath, output: StrPath, *, force: bool = False
) -> Path:
    """Writes a patched copy of `old`, if it is the file that the xdelta or BPS patch was made for."""
    return _native.patch_apply(
        path_text(old), path_text(patch), path_text(output), force
    )


def compress(
    data: Bytes | SupportsBytes, codec: str, **options: Unpack[CompressOptions]
) -> bytes:
    """Compresses bytes as DS games do, to the shortest stream that the console can unpack.

    `codec` is `lz10`, `lz11`, `lz77`, `rle`, `huff4`, `huff8`, `blz`, `lzss` or `yaz0`.
    """
    arguments = Arguments(options, CompressOptions, codec=codec).reading("data")
    return _native.compress(as_bytes(data), arguments)


def decompress(data: Bytes | SupportsBytes, codec: str | None = None) -> bytes:
    """Undoes a DS game's compression, with `codec` or else with whichever decodes all of `data`."""
    return _native.decompress(as_bytes(data), codec)
