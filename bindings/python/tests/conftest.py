"""The tests run on the installed package, each in a folder of its own, with inputs that the project made itself."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import parapara
import pytest

ROOT = Path(__file__).resolve().parents[3]
SAMPLES = ROOT / "tests/release/samples"
PROGRAM = Path(sys.executable).with_name("parapara")


def pictures(count, seed=0):
    """White frames, in each of which a black and a red square have moved on."""
    frames = np.full((count, 192, 256, 3), 255, np.uint8)
    for number, frame in enumerate(frames):
        left = (3 * number + seed) % 200
        frame[20:60, left : left + 40] = 0
        frame[100 + seed % 50 : 160, 200 - left : 230 - left] = (255, 0, 0)
    return frames


def tone(count=8000):
    return (8000 * np.sin(np.arange(count) * 0.3)).astype(np.int16)


def make_note(count=12, seed=0, **options):
    options = {"author": "Tester", "date": "2010-01-01", **options}
    return parapara.create(pictures(count, seed), **options).read()


def program(*words, status=0):
    """Runs the command that the wheel installed."""
    ran = subprocess.run([PROGRAM, *words], capture_output=True, check=False)
    assert ran.returncode == status, ran.stderr.decode()
    return ran.stdout


def files_in(folder="."):
    return sorted(
        p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file()
    )


@pytest.fixture(scope="session")
def note_bytes():
    return make_note(audio=parapara.Sound(tone(), 8000))


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch, note_bytes):
    assert "site-packages" in parapara.__file__
    monkeypatch.chdir(tmp_path)
    Path("note.ppm").write_bytes(note_bytes)
    shutil.copy(SAMPLES / "game.nds", ".")
