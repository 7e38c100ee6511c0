"""What it costs to read notes from a zip or a compressed tar instead of from a folder."""

import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from measure import NO_GOAL, Job, Row, Setup, Target, Usage, megabytes, run

COUNTS = (10_000, 100_000)
# What a shared machine's noise may add.
SAME = 1.2
MAX_COST = 1.3
# As on a card.
NAME = "private/ds/app/4B475545/{folder:03}/H6323B_09D2{number:09X}_000.ppm"


def pack(archive: Path, notes: Iterable[Path]) -> Path:
    """Writes a zip or a gzipped tar of the notes, a hundred to a folder."""
    named = (
        (note, NAME.format(folder=at // 100, number=at))
        for at, note in enumerate(notes)
    )
    if archive.suffix == ".zip":
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
            for note, name in named:
                zipped.write(note, name)
    else:
        with tarfile.open(archive, "w:gz", compresslevel=6, dereference=True) as tar:
            for note, name in named:
                tar.add(note, name)
    return archive


def convert(setup: Setup, source: Path, count: int, *flags: str) -> Usage:
    """Converts into an empty folder, and checks that every note gave a file."""
    with tempfile.TemporaryDirectory() as folder:
        usage = run([setup.program, "convert", source, "-o", f"{folder}/", *flags])
        found = sum(path.is_file() for path in Path(folder).rglob("*"))
        if found != count:
            raise RuntimeError(f"{count} notes in {source} gave {found} files")
        return usage


def cost(setup: Setup) -> list[Row]:
    """The corpus's DSi notes to MP4. The sources take turns, and each gives its best of five runs."""
    notes = sorted(setup.corpus.glob("flipnote/ppm/*.ppm"))
    with tempfile.TemporaryDirectory() as scratch:
        folder, solid = Path(scratch, "folder"), Path(scratch, "notes.7z")
        archives = [
            pack(Path(scratch, name), notes) for name in ("notes.zip", "notes.tar.gz")
        ]
        subprocess.run(["unzip", "-q", archives[0], "-d", folder], check=True)
        subprocess.run(
            ["7z", "a", solid, folder], check=True, stdout=subprocess.DEVNULL
        )
        sources = [folder, *archives, solid]
        runs = [
            [convert(setup, source, len(notes)) for source in sources] for _ in range(5)
        ]
    best = [
        min(own, key=lambda usage: usage.cpu_seconds) for own in zip(*runs, strict=True)
    ]

    def row(source: Path, usage: Usage) -> Row:
        ratio = usage.cpu_seconds / best[0].cpu_seconds
        must = Target(f"at most {MAX_COST}x", ratio <= MAX_COST)
        return Row(
            f"{len(notes)} notes in `{source.name}` to MP4, CPU (elapsed) time",
            f"{usage.cpu_seconds:.2f} s ({usage.elapsed_seconds:.2f} s)",
            "",
            f"{ratio:.2f}x",
            must if source in archives else NO_GOAL,
            NO_GOAL,
        )

    return [row(source, usage) for source, usage in zip(sources, best, strict=True)]


def growth(setup: Setup) -> list[Row]:
    """Copies of the smallest note to GIF, so that the archive's share of the work is as large as it can be."""
    note = min(
        setup.corpus.glob("flipnote/ppm/*.ppm"), key=lambda path: path.stat().st_size
    )
    rows: list[Row] = []
    for name in ("notes.zip", "notes.tar.gz"):
        with tempfile.TemporaryDirectory() as scratch:
            archive, usages = Path(scratch, name), []
            for count in COUNTS:
                pack(archive, [note] * count)
                usages.append(
                    convert(setup, archive, count, "--to", "gif", "--scale", "1")
                )
            last = archive / NAME.format(folder=(count - 1) // 100, number=count - 1)
            one = convert(setup, last, 1)
        times = [
            usage.cpu_seconds / count * 1000
            for usage, count in zip(usages, COUNTS, strict=True)
        ]
        ratio, few, many = (
            times[1] / times[0],
            usages[0].peak_bytes,
            usages[1].peak_bytes,
        )
        batches = f"{COUNTS[0]:,} and {COUNTS[1]:,} notes in `{name}`"
        rows += [
            Row(
                f"{batches}, CPU time a note",
                " and ".join(f"{time:.2f} ms" for time in times),
                "",
                f"{ratio:.2f}x",
                Target(f"at most {SAME}x", ratio <= SAME),
                NO_GOAL,
            ),
            Row(
                f"{batches}, peak memory",
                f"{megabytes(few)} and {megabytes(many)}",
                "",
                f"{(many - few) / (COUNTS[1] - COUNTS[0]):.0f} bytes a member",
                NO_GOAL,
                NO_GOAL,
            ),
            Row(
                f"The last of {COUNTS[1]:,} in `{name}` alone, CPU time",
                f"{one.cpu_seconds:.2f} s",
                "",
                "",
                NO_GOAL,
                NO_GOAL,
            ),
        ]
    return rows


JOBS: dict[str, Job] = {"zip": cost, "zip-scale": growth}
