"""Whether the time for a note, or the memory, grows with the size of a batch."""

import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from cards import fill
from measure import (
    NO_GOAL,
    Command,
    Job,
    Row,
    Setup,
    Target,
    Usage,
    best_of,
    megabytes,
    run,
    total_bytes,
)

COUNTS = (2_000, 20_000)
# What a shared machine's noise, and the notes that happen to be converted together, may add.
SAME = 1.2


def convert(setup: Setup, count: int, alike: bool) -> Usage:
    """Converts a card of `count` links to the corpus's notes."""
    with tempfile.TemporaryDirectory() as scratch:
        card, folder = Path(scratch, "card"), Path(scratch, "videos")
        fill(card, setup, count, alike)
        usage = run([setup.program, "convert", card, "-o", folder])
        videos = list(folder.rglob("*.mp4"))
        if len(videos) != count:
            raise RuntimeError(f"{count} notes gave {len(videos)} videos")
        return usage


def scale(setup: Setup, alike: bool = False) -> list[Row]:
    """The larger batch writes about 3 GB, and runs once."""
    few, many = (convert(setup, count, alike) for count in COUNTS)
    times = [few.cpu_seconds / COUNTS[0] * 1000, many.cpu_seconds / COUNTS[1] * 1000]
    peaks = [few.peak_bytes, many.peak_bytes]
    batches = f"{COUNTS[0]:,} and {COUNTS[1]:,} {'equal ' * alike}notes to MP4"

    def row(job: str, figures: list[str], ratio: float) -> Row:
        must = Target(f"at most {SAME}x", ratio <= SAME)
        return Row(job, " and ".join(figures), "", f"{ratio:.2f}x", must, NO_GOAL)

    return [
        row(
            f"{batches}, CPU time a note",
            [f"{time:.1f} ms" for time in times],
            times[1] / times[0],
        ),
        row(
            f"{batches}, peak memory", list(map(megabytes, peaks)), peaks[1] / peaks[0]
        ),
    ]


def by_length(setup: Setup) -> list[Row]:
    """What a minute of animation costs, for each console's notes."""
    rows = []
    for console, folder in [("DSi", "ppm"), ("3DS", "kwz")]:
        notes = sorted((setup.corpus / "flipnote" / folder).glob(f"*.{folder}"))
        lines = subprocess.check_output(
            [setup.program, "info", "--json", *notes]
        ).splitlines()
        minutes = sum(json.loads(line)["seconds"] for line in lines) / 60
        with tempfile.TemporaryDirectory() as scratch:
            usage, videos = best_of(3, partial(converting, setup, notes), Path(scratch))
            cost = f"{usage.cpu_seconds / minutes * 1000:.0f} ms of CPU, {megabytes(total_bytes(videos) / minutes)}"
        job = f"A minute of {console} notes to MP4 ({len(notes)} notes, {minutes:.0f} minutes)"
        rows.append(Row(job, cost, "", "", NO_GOAL, NO_GOAL))
    return rows


def converting(setup: Setup, notes: list[Path], folder: Path) -> Command:
    """The command that converts `notes`."""
    return [setup.program, "convert", *notes, "-o", folder]


JOBS: dict[str, Job] = {
    "by-length": by_length,
    "scale": scale,
    "scale-alike": lambda setup: scale(setup, alike=True),
}
