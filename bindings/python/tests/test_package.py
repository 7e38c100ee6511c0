"""The package as a whole: its command, its options, and its page in the manual."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

import parapara
import pytest
from conftest import ROOT, SAMPLES, files_in, program
from parapara import _native, _options


def test_the_command_is_the_program():
    version = f"parapara {parapara.__version__}\n".encode()
    assert (
        program("--version")
        == subprocess.check_output([sys.executable, "-m", "parapara", "-V"])
        == version
    )
    assert importlib.metadata.version("parapara") == parapara.__version__
    assert b"Usage: parapara convert" in program("convert", "--help")
    program("convert", "missing.ppm", status=1)
    program("convert", "--wrong", status=2)


@pytest.mark.parametrize(
    ("command", "options", "elsewhere"),
    [
        ("convert", _options.BatchOptions, "output json files_from"),
        ("create", _options.CreateOptions, "output split no_loop no_drawing unlock"),
        ("import", _options.ImportOptions, "output"),
        ("card list", _options.ListOptions, "json csv verify files_from format"),
        ("compress", _options.CompressOptions, "output force codec"),
    ],
)
def test_every_flag_is_an_option(command, options, elsewhere):
    flags = dict(_native.keywords_of(command))
    assert set(options.__annotations__) == flags.keys() - set(elsewhere.split())
    for name, kind in options.__annotations__.items():
        assert (kind is bool) == flags[name], name


def test_everything_public_has_a_docstring():
    for name in set(parapara.__all__) - {"__version__"}:
        thing = getattr(parapara, name)
        methods = [
            own
            for key, own in vars(thing).items()
            if key[0] != "_" and (callable(own) or isinstance(own, property))
        ]
        assert all(own.__doc__ for own in [thing, *methods]), name


def test_the_manuals_page_runs():
    shutil.copytree(SAMPLES / "card", "CARD")
    Path("cat.gif").write_bytes(parapara.open("note.ppm").convert("gif"))
    blocks = re.findall(
        r"```python\n(.*?)```",
        (ROOT / "docs/python.md").read_text(encoding="utf-8"),
        re.DOTALL,
    )
    assert len(blocks) > 5
    Path("manual.py").write_text("\n".join(blocks), encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "manual.py"], text=True)
    assert "malformed" in printed and "(192, 256, 3)" in printed
    assert {
        "note.mp4",
        "last.png",
        "square.ppm",
        "cat.kwz",
        "hack.nds",
        "hack.xdelta",
    } <= set(files_in())
    assert len(list(Path("videos").glob("*Mika.mp4"))) == 1
