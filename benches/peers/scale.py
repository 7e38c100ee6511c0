"""Whether the time for a note, or the memory, grows with the size of a batch."""

import tempfile
from pathlib import Path

from cards import fill
from measure import NO_GOAL, Job, Row, Setup, Target, Usage, megabytes, run, total_bytes

COUNTS = (2_000, 20_000)
# What a shared machine's noise, and the notes that happen to be converted together, may add.
SAME = 1.2


def convert(setup: Setup, count: int, alike: bool) -> tuple[Usage, int]:
    """Converts a card of `count` links to the corpus's notes, and gives the bytes of video too."""
    with tempfile.TemporaryDirectory() as scratch:
        card, folder = Path(scratch, "card"), Path(scratch, "videos")
        fill(card, setup, count, alike)
        usage = run([setup.program, "convert", card, "-o", folder])
        videos = list(folder.rglob("*.mp4"))
        if len(videos) != count:
            raise RuntimeError(f"{count} notes gave {len(videos)} videos")
        return usage, total_bytes(videos)


def scale(setup: Setup, alike: bool = False) -> list[Row]:
    """The larger batch writes about 3 GB, and runs once."""
    (few, _), (many, size) = (convert(setup, count, alike) for count in COUNTS)
    times = [few.cpu_seconds / COUNTS[0] * 1000, many.cpu_seconds / COUNTS[1] * 1000]
    peaks = [few.peak_bytes, many.peak_bytes]
    batches = f"{COUNTS[0]:,} and {COUNTS[1]:,} {'equal ' * alike}notes to MP4"

    def row(job: str, figures: list[str], ratio: float) -> Row:
        must = Target(f"at most {SAME}x", ratio <= SAME)
        return Row(job, " and ".join(figures), "", f"{ratio:.2f}x", must, NO_GOAL)

    video = Row("Bytes a video", megabytes(size / COUNTS[1]), "", "", NO_GOAL, NO_GOAL)
    return [
        row(
            f"{batches}, CPU time a note",
            [f"{time:.1f} ms" for time in times],
            times[1] / times[0],
        ),
        row(
            f"{batches}, peak memory", list(map(megabytes, peaks)), peaks[1] / peaks[0]
        ),
    ] + ([] if alike else [video])


JOBS: dict[str, Job] = {
    "scale": scale,
    "scale-alike": lambda setup: scale(setup, alike=True),
}
