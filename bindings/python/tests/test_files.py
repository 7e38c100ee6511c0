"""Opening, describing and converting one file."""

import io
import json
import os
import pickle
import resource
import zipfile
from pathlib import Path

import parapara
import pytest
from conftest import SAMPLES, files_in, program


def test_a_path_bytes_and_a_file_object_open_alike(note_bytes):
    sources = [
        "note.ppm",
        Path("note.ppm"),
        note_bytes,
        bytearray(note_bytes),
        memoryview(note_bytes),
        io.BytesIO(note_bytes),
    ]
    for source in sources:
        with parapara.open(source) as note:
            assert (note.format, bytes(note), note.members()) == ("ppm", note_bytes, [])
    with pytest.raises(parapara.Error, match="closed"):
        note.info()
    for wrong in [5, None, io.StringIO("text")]:
        with pytest.raises(TypeError):
            parapara.open(wrong)


@pytest.mark.parametrize(
    "name", ["note.kwz", "game.nds", "sound.sdat", "hero.ncer", "damaged/cut.ppm"]
)
def test_info_and_check_are_the_programs(name):
    file, is_cut = parapara.open(SAMPLES / name), "cut" in name
    checked = json.loads(program("check", "--json", SAMPLES / name, status=int(is_cut)))
    assert file.check() == checked
    if not is_cut:
        assert file.info() == json.loads(program("info", "--json", SAMPLES / name))


@pytest.mark.parametrize(
    ("name", "options", "flags"),
    [
        ("note.ppm", {}, ""),
        (
            "note.ppm",
            {"to": "gif", "scale": 2, "frames": range(1, 3)},
            "--to gif --scale 2 --frames 1-2",
        ),
        (
            "note.ppm",
            {"share": True, "canvas": "9:16", "loudness": -20.0, "scale": 1},
            "--share --canvas 9:16 --loudness -20 --scale 1",
        ),
        ("hero.ncer", {"cell": 0, "opaque": False}, "--cell 0"),
        (
            "sound.sdat",
            {"sequence": "SONG", "seconds": 0.5, "tracks": [0]},
            "--sequence SONG --seconds 0.5 --tracks 0",
        ),
    ],
)
def test_convert_gives_the_programs_bytes(name, options, flags):
    expected = program("convert", SAMPLES / name, *flags.split(), "-o", "-")
    assert parapara.open(SAMPLES / name).convert(**options) == expected


def test_a_companion_may_be_a_path_bytes_or_a_member():
    tiles, red = parapara.open(SAMPLES / "title.ncgr"), SAMPLES / "other/red.nclr"
    expected = tiles.convert(palette=red)
    assert expected != tiles.convert(palette=SAMPLES / "title.nclr")
    assert tiles.convert(palette=red.read_bytes()) == expected
    assert tiles.convert(palette=parapara.open(red)) == expected


def test_raw_bytes_are_known_by_their_name_or_format():
    raw = (SAMPLES / "hatena.ntft").read_bytes()
    with pytest.raises(parapara.Error, match="`format`"):
        parapara.open(b"no format" * 9)
    stated = parapara.open(SAMPLES / "hatena.ntft").format
    assert parapara.open(raw, name="a.ntft").format == stated
    assert parapara.open(raw, format=stated).format == stated


def test_a_damaged_file_says_where(note_bytes):
    with pytest.raises(parapara.Error) as caught:
        parapara.open(note_bytes[:2000]).info()
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert error.kind == "malformed" and error.field and error.offset is not None
        assert f"{error.field} at 0x{error.offset:X}" in str(error)
        assert "--" not in str(error)


def test_errors_are_pythons_own_too():
    with pytest.raises(FileNotFoundError) as caught:
        parapara.open("missing.ppm")
    assert isinstance(caught.value, parapara.Error) and caught.value.kind == "io"
    assert pickle.loads(pickle.dumps(caught.value)).kind == "io"
    with pytest.raises(FileExistsError, match="`force=True`"):
        parapara.open("note.ppm").save("game.nds")
    with pytest.raises(TypeError, match="did you mean 'scale'"):
        parapara.open("note.ppm").convert(scales=2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scale": 0}, "`scale` must be at least 1"),
        ({"scale": 1.5}, '`scale` cannot be "1.5"'),
        ({"scale": True}, "`scale` takes a value"),
        ({"share": "no"}, "`share` is true or false"),
        ({"to": "avi"}, '`to` cannot be "avi"'),
        ({"to": ""}, "`to`"),
        ({"frames": range(0, 9, 2)}, "`frames` cannot be"),
        ({"seconds": 1, "fade": 1}, "`seconds` does not go with `fade`"),
        ({"to": "png"}, "several files"),
    ],
)
def test_a_wrong_option_is_named_as_in_python(options, words):
    with pytest.raises(ValueError) as caught:
        parapara.open("note.ppm").convert(**options)
    assert words in str(caught.value) and "--" not in str(caught.value)
    assert caught.value.kind == "request"


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(parapara.Warning, match="`cell`") as caught:
        parapara.open("note.ppm").convert("gif", cell=1)
    assert caught[0].filename == __file__


def test_text_is_never_taken_for_a_flag_or_for_standard_input(note_bytes):
    for name in ["-", "--force", "うごメモ.ppm", os.fsdecode(b"\xff.ppm")]:
        parapara.open("note.ppm").save(name)
        assert parapara.open(name).read() == note_bytes
        assert parapara.convert(name, "out.gif", force=True).written == 1


def test_more_notes_can_be_open_than_files():
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (100, limits[1]))
    try:
        notes = [parapara.open("note.ppm") for _ in range(200)]
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert notes[0].format == "ppm"


def test_a_file_stays_usable_in_another_folder(monkeypatch):
    monkeypatch.chdir(SAMPLES)
    cells = parapara.open("hero.ncer")
    expected = parapara.open("hero.ncer").convert(cell=0)
    monkeypatch.chdir(SAMPLES / "other")
    assert cells.convert(cell=0) == expected


def test_saving_converts_nothing():
    for name in ["a.mp4", "a.kwz"]:
        with pytest.raises(ValueError, match="convert"):
            parapara.open("note.ppm").save(name)
    assert files_in() == ["game.nds", "note.ppm"]


def test_a_zip_gives_its_members(note_bytes):
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("うご/1.ppm", note_bytes)
        archive.writestr("readme.txt", "text")
    archive = parapara.open("a.zip")
    assert list(archive) == ["readme.txt", "うご/1.ppm"]
    assert [archive[name].format for name in archive] == [None, "ppm"]
    assert (
        archive["うご/1.ppm"].frames()[3]
        == parapara.open("a.zip/うご/1.ppm").frames()[3]
    )
    assert archive["readme.txt"].read() == b"text"
