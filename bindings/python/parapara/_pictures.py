"""Arrays and images as the picture files that notes are made from."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._arguments import is_bytes
from ._errors import RequestError
from ._frames import Frame

_COLOUR_CHANNELS = (3, 4)


def picture_files(pictures: Any) -> Iterable[tuple[object, float | None]]:
    """A path or a file's bytes for each of `pictures`, which may be one. With it is the speed of a note's frame."""
    if getattr(pictures, "n_frames", 1) > 1:
        raise RequestError(
            "this image is animated; give its path, or its frames with PIL.ImageSequence.Iterator"
        )
    for picture in [pictures] if _is_one(pictures) else pictures:
        is_file = isinstance(picture, (str, os.PathLike)) or is_bytes(picture)
        fps = picture.fps if isinstance(picture, Frame) else None
        yield picture if is_file else _encode(picture), fps


def _is_one(pictures: Any) -> bool:
    shape = getattr(pictures, "shape", None)
    if shape is not None:
        return len(shape) < 3 or (len(shape) == 3 and shape[2] in _COLOUR_CHANNELS)
    is_file = isinstance(pictures, (str, os.PathLike)) or is_bytes(pictures)
    return is_file or not isinstance(pictures, Iterable)


def _encode(picture: Any) -> bytes:
    if isinstance(picture, Frame):
        return _native.encode_picture(picture.rgb, picture.width, 3)
    if hasattr(picture, "getbands"):
        return _encode_image(picture)
    try:
        view = memoryview(
            picture.__array__() if hasattr(picture, "__array__") else picture
        )
    except TypeError:
        kind = type(picture).__name__
        raise TypeError(
            f"expected an array, an image, a path or bytes, not {kind}"
        ) from None
    if view.format != "B":
        raise RequestError(
            "a picture's array must be uint8; use x.astype('uint8'), after scaling values from 0 to 1 by 255"
        )
    shape = view.shape or ()
    channels = shape[2] if len(shape) == 3 else 1
    if len(shape) not in (2, 3) or channels > 4 or 0 in shape:
        raise RequestError(
            f"a picture's array must be height x width, or height x width x 1 to 4, not {shape}"
        )
    return _native.encode_picture(view.tobytes(), shape[1], channels)


def _encode_image(image: Any) -> bytes:
    """A Pillow image. Its array would lack its palette."""
    if image.mode[0] in "IF":
        raise RequestError(
            f"an image of mode {image.mode} has more than 8 bits; scale it to mode L first"
        )
    return _native.encode_picture(image.convert("RGBA").tobytes(), image.width, 4)
