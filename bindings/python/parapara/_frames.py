"""A note's frames, in forms that NumPy and Pillow take without a copy."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _native

if TYPE_CHECKING:
    from PIL.Image import Image


class Frame:
    """One frame. `numpy.asarray(frame)` is a read-only array of height x width x 3 bytes, which shares its memory."""

    __module__ = "parapara"
    __slots__ = ("fps", "height", "indices", "palette", "rgb", "width")

    def __init__(
        self,
        width: int,
        height: int,
        rgb: bytes,
        indices: bytes,
        palette: bytes,
        fps: float,
    ) -> None:
        self.width = width
        self.height = height
        self.fps = fps
        """The speed of its note."""
        self.rgb = rgb
        """Red, green and blue for each pixel, row by row."""
        self.indices = indices
        """The number of each pixel's colour in `palette`."""
        self.palette = palette
        """Red, green, blue and opacity for each colour."""

    @property
    def __array_interface__(self) -> dict[str, Any]:
        return {
            "version": 3,
            "shape": (self.height, self.width, 3),
            # Given strides, Pillow's `fromarray` asks for `tobytes`. Otherwise it would need a buffer.
            "strides": (3 * self.width, 3, 1),
            "typestr": "|u1",
            "data": self.rgb,
        }

    def tobytes(self) -> bytes:
        """The same as `rgb`."""
        return self.rgb

    def image(self) -> Image:
        """A Pillow image with a palette, which shares this frame's memory. Pillow must be installed."""
        size = (self.width, self.height)
        pillow = importlib.import_module("PIL.Image")
        image: Image = pillow.frombuffer("P", size, self.indices, "raw", "P", 0, 1)
        # `putpalette` would copy the pixels of a read-only image.
        palette = importlib.import_module("PIL.ImagePalette")
        colours = bytes(part for at, part in enumerate(self.palette) if at % 4 < 3)
        image.palette = palette.raw("RGB", colours)
        if 0 in self.palette[3::4]:
            image.info["transparency"] = self.palette[3::4].index(0)
        return image

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frame):
            return NotImplemented
        return (self.width, self.rgb) == (other.width, other.rgb)

    def __hash__(self) -> int:
        return hash(self.rgb)

    def __repr__(self) -> str:
        return f"<parapara.Frame {self.width}x{self.height}>"


class Frames(Sequence[Frame]):
    """The frames of a note. Any order works, and going forwards is the fastest."""

    __module__ = "parapara"

    def __init__(self, player: _native.Player) -> None:
        self._player = player
        self._palette = player.palette
        self._width, self._height, self._count, fps = player.layout
        self.fps = fps
        """Frames a second."""

    def _decode(self, number: int) -> Frame:
        rgb, indices = self._player.frame(number)
        return Frame(self._width, self._height, rgb, indices, self._palette, self.fps)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Frame]:
        return map(self._decode, range(self._count))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Frame: ...

    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...

    def __getitem__(self, index: SupportsIndex | slice) -> Frame | list[Frame]:
        if isinstance(index, slice):
            return list(map(self._decode, range(self._count)[index]))
        index = index.__index__()
        if not -self._count <= index < self._count:
            raise IndexError(f"the note has frames 0 to {self._count - 1}, not {index}")
        return self._decode(index % self._count)

    def __repr__(self) -> str:
        return f"<parapara.Frames: {self._count} of {self._width}x{self._height} at {self.fps:g} a second>"
