"""parapara.html in headless Chromium, beside the program. `scripts/build-web` must have run."""

import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from cards import fill, of_middle_size
from measure import HERE, MEGABYTE, NO_GOAL, Job, Row, Setup, Target, megabytes, run
from viewer import WEB, install_driver

PAGE = HERE.parent.parent / "target/web/parapara.html"
RUNS = 3
DROPPED_NOTES = 600
FEW, MANY = 1000, 10_000
# Where a DSi note has the second at which it was saved.
DATE_OFFSET = 0x9A


def in_page(job: str, notes: Path) -> dict[str, float]:
    """One job of the measuring script, in a new browser."""
    script = WEB / "tests/standalone/measure.mjs"
    return dict(json.loads(subprocess.check_output(["node", script, job, notes])))


def saved_in_page(job: str, notes: Path, count: int) -> dict[str, float]:
    """As `in_page`, but raises unless the page saved `count` videos."""
    page = in_page(job, notes)
    if page["files"] != count:
        raise RuntimeError(f"the page saved {page['files']} of {count} videos")
    return page


def at_most(value: float, most: float, unit: str) -> Target:
    """An upper bound."""
    return Target(f"{most:g}{unit}", value <= most)


def size_row() -> Row:
    """The one file's size."""
    size = PAGE.stat().st_size
    must, goal = (at_most(size / MEGABYTE, most, " MB") for most in (4, 2))
    return Row("`parapara.html`", megabytes(size), "", "", must, goal)


def drop_row(setup: Setup, scratch: Path) -> Row:
    """The median time until every tile on the screen has its picture."""
    fill(scratch / "card", setup, DROPPED_NOTES)
    times = [in_page("first", scratch / "card")["seconds"] for _ in range(RUNS)]
    seconds = statistics.median(times)
    must, goal = (at_most(seconds, most, " s") for most in (2, 0.5))
    job = f"From dropping {DROPPED_NOTES} notes to the first screen of tiles"
    return Row(job, f"{seconds:.2f} s", "", "", must, goal)


def saving_row(setup: Setup, scratch: Path, place: str) -> Row:
    """Elapsed times of the page and the program, in turns. The pair with the middle ratio counts."""
    notes = scratch / "corpus"
    pairs = []
    for _ in range(RUNS):
        videos = Path(tempfile.mkdtemp(dir=scratch))
        native = run([setup.program, "convert", notes, "--tidy", "-o", videos])
        count = len(list(videos.glob("*.mp4")))
        page = saved_in_page(place, notes, count)
        pairs.append((page["seconds"], native.elapsed_seconds))
    ours, peer = sorted(pairs, key=lambda pair: pair[0] / pair[1])[RUNS // 2]
    must, goal = (at_most(ours / peer, most, "x") for most in (2.5, 1.5))
    job = f"{count} notes to MP4, into a {place}"
    return Row(job, f"{ours:.2f} s", f"{peer:.2f} s", f"{ours / peer:.2f}x", must, goal)


def peak_while_saving(setup: Setup, card: Path, count: int) -> float:
    """The whole browser's memory. Copies would be saved only once, so each note gets another date."""
    note = bytearray(of_middle_size(setup.corpus / "flipnote/ppm").read_bytes())
    for number in range(count):
        folder = card / f"{number // 1000:03}"
        folder.mkdir(parents=True, exist_ok=True)
        note[DATE_OFFSET : DATE_OFFSET + 4] = (10**8 + number).to_bytes(4, "little")
        (folder / f"{number}.ppm").write_bytes(note)
    return saved_in_page("memory", card, count)["peak"]


def require_page() -> None:
    """Raises unless the page is built, and installs what drives it."""
    if not PAGE.is_file():
        raise RuntimeError(f"no page at {PAGE}; run scripts/build-web")
    install_driver()


def speed(setup: Setup) -> list[Row]:
    """The page's size, its first screen, and the main job."""
    require_page()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "corpus").mkdir()
        for kind in ("ppm", "kwz"):
            for note in setup.corpus.glob(f"flipnote/{kind}/*.{kind}"):
                (scratch / "corpus" / note.name).write_bytes(note.read_bytes())
        saves = [saving_row(setup, scratch, place) for place in ("zip", "folder")]
        return [size_row(), drop_row(setup, scratch), *saves]


def memory(setup: Setup) -> list[Row]:
    """Saving into a folder must keep nothing of a finished note."""
    require_page()
    with tempfile.TemporaryDirectory() as scratch:
        few, many = (
            peak_while_saving(setup, Path(scratch, str(n)), n) for n in (FEW, MANY)
        )
    job = f"Peak memory, saving {FEW:,} and {MANY:,} notes into a folder"
    peaks = f"{megabytes(few)} and {megabytes(many)}"
    return [
        Row(
            job, peaks, "", f"{many / few:.2f}x", at_most(many / few, 1.2, "x"), NO_GOAL
        )
    ]


JOBS: dict[str, Job] = {"browser": speed, "browser-memory": memory}
