"""Flipnote Studio animations and Nintendo DS files.

>>> note = parapara.open("note.ppm")
>>> video = note.convert(to="mp4")
>>> parapara.convert("CARD", "videos", tidy=True)

A function has the name of the command that it stands for, and an option that of its flag, so `parapara convert --help`
explains the options of `convert`.
"""

from ._batch import Result, Summary, convert
from ._commands import (
    Imported,
    card_add,
    card_authors,
    card_list,
    compress,
    create,
    decompress,
    import_,
    patch_apply,
    patch_make,
    recover,
)
from ._errors import Error, Warning
from ._file import File, open
from ._frames import Frame, Frames
from ._native import VERSION as __version__
from ._sound import Sound

__all__ = [
    "Error",
    "File",
    "Frame",
    "Frames",
    "Imported",
    "Result",
    "Sound",
    "Summary",
    "Warning",
    "__version__",
    "card_add",
    "card_authors",
    "card_list",
    "compress",
    "convert",
    "create",
    "decompress",
    "import_",
    "open",
    "patch_apply",
    "patch_make",
    "recover",
]
