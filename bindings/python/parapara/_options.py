"""The options of each function, as types. Each is the flag of the same name; a test keeps the two lists alike."""

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import Literal, Protocol, SupportsBytes, TypedDict

StrPath = str | os.PathLike[str]
Bytes = bytes | bytearray | memoryview
Source = StrPath | Bytes | SupportsBytes
"""A file to read: its path, its bytes, or a `File` or `Sound`."""
Seconds = float | datetime.timedelta
Texts = str | Sequence[str]
FrameNumbers = int | range | str


class Readable(Protocol):
    """A file that is open in binary mode."""

    def read(self) -> bytes:
        """All that is left of it."""


class FilterOptions(TypedDict, total=False):
    """Which notes are taken."""

    author: Texts
    id: Texts
    started_by: Texts
    root_id: Texts
    parent_author: Texts
    parent_id: Texts
    since: str | int | datetime.date
    until: str | int | datetime.date
    sticker: Texts
    folder: Texts


class ListOptions(FilterOptions, total=False):
    """The options of `card_list`."""

    sort: Texts
    reverse: bool


class CompanionOptions(TypedDict, total=False):
    """What a DS picture is drawn with."""

    palette: Source
    tiles: Source
    cells: Source
    multicells: Source
    animations: Source
    bpp: Literal[4, 8]
    width: int
    palette_row: int
    palette_at: int
    first_tile: int
    pairings: StrPath
    cell: int
    texture: str
    texture_palette: str
    text: str


class SoundOptions(TypedDict, total=False):
    """The options of `File.sound`."""

    loops: int
    frames: FrameNumbers
    track: Literal["bgm", "se1", "se2", "se3", "se4"]
    salvage: bool
    raw_sound: bool
    share: bool
    min_seconds: Seconds
    loudness: float
    sequence: int | str
    wave: int
    seconds: Seconds
    fade: Seconds
    tracks: int | Sequence[int]
    interpolate: bool
    gain: float
    bank: Source
    waves: Source | Sequence[Source]


class ConvertOptions(CompanionOptions, SoundOptions, total=False):
    """The options of `File.convert`."""

    scale: int
    no_tags: bool
    layer: int
    thumbnail: bool
    crop: bool
    height: int
    canvas: str
    animation: int
    opaque: bool


class BatchOptions(ConvertOptions, ListOptions, total=False):
    """The options of `convert`."""

    to: str
    format: str
    force: bool
    only: Literal["notes", "pictures", "sound", "text"]
    tidy: bool
    name: str
    join: bool
    sheet: bool
    parts: bool
    effects: bool
    stems: bool


class InfoOptions(TypedDict, total=False):
    """The options of `File.info`."""

    key: StrPath


class CheckOptions(InfoOptions, total=False):
    """The options of `File.check`."""

    console: str
    font: StrPath
    original: StrPath


class CreateOptions(TypedDict, total=False):
    """The options of `create`."""

    to: Literal["ppm", "kwz", "kwc"]
    force: bool
    fps: float
    speed: int
    start: Seconds | str
    duration: Seconds | str
    loop: bool
    loop_to_audio: bool
    thumbnail_frame: int
    paper: str
    fit: Literal["fit", "fill", "stretch"]
    dither: Literal["auto", "threshold", "ordered", "diffusion"]
    colours: Texts
    drawing: bool
    brightness: int
    contrast: int
    audio: Source
    no_audio: bool
    volume: float | str
    effect: Mapping[str, Source]
    trigger: Mapping[str, FrameNumbers | Sequence[FrameNumbers]]
    author: str
    id: str
    author_from: Source
    date: str | datetime.date
    lock: bool
    console: str
    key: StrPath
    ignore_limits: bool
    original: Source
    auto_fit: bool


class ImportOptions(CompanionOptions, total=False):
    """The options of `import_`."""

    to: str
    force: bool
    into: StrPath
    nearest: bool
    add_colours: bool
    every_use: bool
    offset: tuple[int, int]
    in_place: bool
    dry_run: bool
    palettes: int
    exact: bool
    transparent: str
    max_tiles: int
    merge_similar: bool
    fps: float
    no_loop: bool
    encoding: Literal["pcm8", "pcm16", "adpcm"]
    rate: int
    loop_points: int | str
    wave: int
    texture_format: str
    colours: int
    redraw: bool
    font_size: float
    font: Source
    drop_escapes: bool


class CompressOptions(TypedDict, total=False):
    """The options of `compress`."""

    fast: bool
    ties: Literal["nearest", "farthest"]
    pad: bool
    raw_start: int
