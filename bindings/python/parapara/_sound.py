"""Samples, in a form that NumPy takes without a copy."""

from __future__ import annotations

import io
import wave
from typing import Any

from . import _native
from ._errors import RequestError

_MAX_CHANNELS = 8


class Sound:
    """16-bit sound. `numpy.asarray(sound)` is an array of samples x channels, which shares its memory.

    `bytes(sound)` is a WAV file, and `create` takes a sound as its `audio`.
    """

    __module__ = "parapara"

    def __init__(self, samples: Any, rate: int) -> None:
        """`samples` is an array of int16: flat for mono, or samples x channels."""
        try:
            view = memoryview(samples)
        except TypeError:
            raise TypeError(
                f"samples must be an array, not {type(samples).__name__}"
            ) from None
        channels = view.shape[1] if view.shape and view.ndim == 2 else 1
        if view.format != "h":
            raise RequestError(
                "samples must be int16; use x.astype('int16'), after scaling values from -1 to 1 by 32767"
            )
        if view.ndim > 2 or not 0 < channels <= _MAX_CHANNELS:
            raise RequestError(
                f"samples must be flat or samples x channels, not {view.shape}; try x.T"
            )
        if rate < 1:
            raise RequestError("the rate must be at least 1")
        self.rate = int(rate)
        """Samples a second in each channel."""
        self.channels = channels
        is_flat = view.c_contiguous and view.nbytes > 0
        self.samples = (view.cast("B") if is_flat else memoryview(view.tobytes())).cast(
            "h"
        )
        """All samples, with the channels interleaved."""

    @classmethod
    def _from_wav(cls, file: bytes) -> Sound:
        stream = io.BytesIO(file)
        with wave.open(stream) as reader:
            channels, start = reader.getnchannels(), stream.tell()
            end = start + 2 * channels * reader.getnframes()
            sound = cls(memoryview(file)[start:end].cast("h"), reader.getframerate())
        sound.channels = channels
        return sound

    @property
    def __array_interface__(self) -> dict[str, Any]:
        shape = (len(self), self.channels)
        return {"version": 3, "shape": shape, "typestr": "<i2", "data": self.samples}

    def __len__(self) -> int:
        return len(self.samples) // self.channels

    def __bytes__(self) -> bytes:
        return _native.encode_sound(self.samples.tobytes(), self.rate, self.channels)

    def __reduce__(self) -> tuple[Any, ...]:
        return Sound._from_wav, (bytes(self),)

    def __repr__(self) -> str:
        return (
            f"<parapara.Sound: {len(self)} x {self.channels} samples at {self.rate} Hz>"
        )
