"""Frames and samples out, and notes from arrays."""

import datetime
import io
import pickle
import wave
from pathlib import Path

import flipnote.ppm
import numpy as np
import parapara
import pytest
from conftest import SAMPLES, files_in, pictures, program, tone
from PIL import Image, ImageSequence


def inks(frames):
    """The console's red, white and black are not pure, so compare which of the three each pixel is."""
    return np.asarray(frames) > 128


@pytest.mark.parametrize(
    ("name", "shape"), [("note.ppm", (192, 256, 3)), ("note.kwz", (240, 320, 3))]
)
def test_frames_are_the_programs_in_any_order(name, shape):
    raw = program("convert", SAMPLES / name, "--to", "rgb", "-o", "-")
    expected = np.frombuffer(raw, np.uint8).reshape(-1, *shape)
    frames = parapara.open(SAMPLES / name).frames()
    assert np.array_equal(np.asarray(frames), expected)
    for number in [-1, 0, 1, 1, 0, np.int64(1)]:
        assert np.array_equal(frames[number], expected[number])
    assert frames[::-1] == list(reversed(frames))
    assert frames.fps == parapara.open(SAMPLES / name).info()["fps"]
    with pytest.raises(IndexError):
        frames[len(frames)]


def test_numpy_and_pillow_share_a_frames_memory():
    frame = parapara.open("note.ppm").frames()[2]
    array, image = np.asarray(frame), frame.image()
    assert (
        np.shares_memory(array, np.frombuffer(frame.rgb, np.uint8))
        and not array.flags.writeable
    )
    assert np.array_equal(image.convert("RGB"), array) and np.array_equal(
        Image.fromarray(frame), array
    )
    assert pickle.loads(pickle.dumps(frame)) == frame

    frame.indices = bytearray(frame.indices)
    image = frame.image()
    before = image.getpixel((0, 0))
    frame.indices[0] ^= 1
    assert image.getpixel((0, 0)) == before ^ 1


def test_a_layer_has_transparent_paper():
    note = parapara.open("note.ppm")
    expected = Image.open(io.BytesIO(note.convert("png", layer=1, frames=0))).convert(
        "RGBA"
    )
    assert (
        note.frames(layer=1)[0].image().convert("RGBA").tobytes() == expected.tobytes()
    )
    for layer in [0, 3]:
        with pytest.raises(ValueError, match="layer"):
            note.frames(layer=layer)
    with pytest.raises(ValueError, match="not a note"):
        parapara.open("game.nds").frames()


def test_a_damaged_frame_fails_alone_or_is_salvaged(note_bytes):
    damaged = bytearray(note_bytes)
    damaged[0x6A8 + 4 * 11 : 0x6A8 + 4 * 12] = b"\x7f" * 4
    with pytest.raises(parapara.Error, match="frame 11"):
        list(parapara.open(damaged).frames())
    with pytest.warns(parapara.Warning):
        assert (
            parapara.open(damaged).frames(salvage=True)[3]
            == parapara.open(note_bytes).frames()[3]
        )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("note.ppm", {}),
        ("note.ppm", {"track": "bgm"}),
        ("sound.sdat", {"sequence": 0, "seconds": 1}),
    ],
)
def test_samples_are_those_of_the_wav(name, options):
    file = parapara.open(SAMPLES / name)
    sound = file.sound(**options)
    with wave.open(io.BytesIO(file.convert("wav", **options))) as reader:
        expected = np.frombuffer(reader.readframes(-1), "<i2").reshape(
            -1, reader.getnchannels()
        )
        assert sound.rate == reader.getframerate()
    assert expected.any() and np.array_equal(sound, expected)
    assert np.shares_memory(np.asarray(sound), np.frombuffer(sound.samples, np.int16))
    assert np.array_equal(pickle.loads(pickle.dumps(sound)), expected)


def test_another_reader_sees_the_arrays_in_a_new_note():
    parapara.create(
        pictures(5),
        "new.ppm",
        fps=6,
        author="うご",
        date=datetime.datetime(2011, 2, 3, 4, 5, 6),
        loop=False,
    )
    theirs = flipnote.ppm.Parser.open("new.ppm")
    assert np.array_equal(
        inks([theirs.decode_frame(number) for number in range(5)]), inks(pictures(5))
    )
    info = parapara.open("new.ppm").info()
    assert (info["fps"], info["loop"], info["modified"]) == (
        6,
        False,
        "2011-02-03T04:05:06",
    )
    assert info["authors"]["current"]["name"] == "うご"


def test_every_form_of_pictures_gives_the_same_frames():
    arrays = pictures(3)
    images = [Image.fromarray(array) for array in arrays]
    images[0].save("a.gif", save_all=True, append_images=images[1:], duration=500)
    forms = [
        list(arrays),
        iter(arrays),
        np.asfortranarray(arrays),
        np.concatenate([arrays, np.full((3, 192, 256, 1), 255, np.uint8)], axis=3),
        images,
        [image.quantize() for image in images],
        ImageSequence.Iterator(Image.open("a.gif")),
        "a.gif",
        Path("a.gif").read_bytes(),
        parapara.create(arrays).frames(),
    ]
    for form in forms:
        assert np.array_equal(inks(parapara.create(form).frames()), inks(arrays))
    for one in [arrays[0], arrays[0, :, :, 0], images[0]]:
        assert len(parapara.create(one).frames()) == 1
    assert len(parapara.create(arrays[..., 0]).frames()) == 3
    assert files_in() == ["a.gif", "game.nds", "note.ppm"]


def test_arrays_that_could_be_misread_are_refused():
    Image.new("L", (9, 9)).save(
        "a.gif", save_all=True, append_images=[Image.new("L", (9, 9), 255)]
    )
    wrong = [
        pictures(1) / 255,
        pictures(1) > 0,
        np.zeros(9, np.uint8),
        np.zeros((1, 0, 9, 3), np.uint8),
        [],
        Image.open("a.gif"),
        Image.new("I;16", (9, 9)),
    ]
    for form in wrong:
        with pytest.raises(ValueError):
            parapara.create(form)
    with pytest.raises(TypeError):
        parapara.create([[1, 2], [3, 4]])
    for samples in [tone() / 32768, np.zeros((2, 8000), np.int16)]:
        with pytest.raises(ValueError, match="samples must be"):
            parapara.Sound(samples, 8000)


def test_sound_goes_in_as_samples_bytes_or_a_file():
    stereo = np.stack([tone(), tone()], axis=1)
    Path("a.wav").write_bytes(bytes(parapara.Sound(tone(), 8000)))
    sources = [
        parapara.Sound(stereo, 8000),
        parapara.Sound(stereo[:, 0], 8000),
        "a.wav",
        Path("a.wav").read_bytes(),
    ]
    notes = [
        parapara.create(pictures(12), audio=source, date="2010-01-01")
        for source in sources
    ]
    tracks = [np.asarray(note.sound(track="bgm")) for note in notes]
    assert tracks[0].std() > 1000 and all(
        np.array_equal(track, tracks[0]) for track in tracks
    )

    note = parapara.create(
        pictures(12),
        to="kwz",
        effect={"se2": sources[0]},
        trigger={"se2": [1, range(4, 9, 4)]},
    )
    assert note.format == "kwz"
    assert [(track["name"], track["frames"]) for track in note.info()["tracks"]] == [
        ("se2", [1, 4, 8])
    ]


def test_a_notes_frames_keep_their_speed():
    frames = parapara.create(pictures(4), fps=20).frames()
    assert parapara.create(frames).info()["fps"] == 20
    assert parapara.create(reversed(frames)).info()["fps"] == 20
    assert parapara.create(frames[:2], fps=6).info()["fps"] == 6


def test_a_negative_frame_is_refused():
    for frames in [-1, range(-3, 2), np.int64(-5)]:
        with pytest.raises(ValueError, match="from 0"):
            parapara.open("note.ppm").convert("gif", frames=frames)
    with pytest.raises(ValueError, match="from 0"):
        parapara.create(pictures(2), trigger={"se1": [-1]})


@pytest.mark.filterwarnings("error::parapara.Warning")
def test_a_warning_that_is_raised_leaves_no_file():
    rom = parapara.open(SAMPLES / "named.carc")
    rom["hero/hero.nclr"] = b"no palette"
    assert "missing" not in rom
    with pytest.raises(parapara.Warning, match="its replacement is not"):
        rom.save("a.carc")
    with pytest.raises(parapara.Warning, match="not signed"):
        parapara.create(pictures(2), "a.ppm")
    assert files_in() == ["game.nds", "note.ppm"]
