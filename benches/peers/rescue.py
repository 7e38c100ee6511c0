"""The speed and memory of `recover`, on dumps of noise with real notes in them."""

import random
import tempfile
from pathlib import Path

from measure import MEGABYTE, NO_GOAL, Job, Row, Setup, Target, best_of, megabytes

SIZES = (400_000_000, 4_000_000_000)
NOTES = 40


def write_dump(path: Path, size: int, notes: list[bytes]) -> None:
    """Spreads the notes over `size` bytes, each at an odd offset behind a false hit."""
    noise = random.Random(1).randbytes(1_000_003)
    with path.open("wb") as dump:
        for number, note in enumerate(notes, 1):
            dump.write(b"PARA" + noise[:999] + note)
            while (missing := size * number // len(notes) - dump.tell()) > 0:
                dump.write(noise[:missing])


def measure(setup: Setup, size: int, notes: list[bytes]) -> list[Row]:
    """The rows for one size. The dump has just been written, so it is cached."""
    with tempfile.TemporaryDirectory() as scratch:
        dump = Path(scratch) / "dump.bin"
        write_dump(dump, size, notes)
        usage, files = best_of(
            3, lambda out: [setup.program, "recover", dump, "-o", out], Path(scratch)
        )
        if sorted(file.read_bytes() for file in files) != sorted(notes):
            raise RuntimeError("recover did not give exactly the notes in the dump")
    job = f"recover, {size / MEGABYTE:.0f} MB"
    rate = size / usage.cpu_seconds / 1e9
    fast = Target("1 GB/s", rate >= 1)
    small = Target("under 64 MB", usage.peak_bytes < 64 * MEGABYTE)
    return [
        Row(f"{job}, by CPU time", f"{rate:.1f} GB/s", "", "", fast, NO_GOAL),
        Row(f"{job}, peak memory", megabytes(usage.peak_bytes), "", "", small, NO_GOAL),
    ]


def recover(setup: Setup) -> list[Row]:
    """Recovers the same notes from a small dump and a large one."""
    paths = sorted((setup.corpus / "flipnote").rglob("*.ppm"))[:NOTES]
    notes = list(dict.fromkeys(path.read_bytes() for path in paths))
    if not notes:
        raise RuntimeError(f"no notes in {setup.corpus}")
    return [row for size in SIZES for row in measure(setup, size, notes)]


JOBS: dict[str, Job] = {"recover": recover}
