"""The Python package, against ndspy and flipnote in the same interpreter. Install it first, with `pip install .`."""

import importlib
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import roms
from measure import NO_GOAL, Job, Row, Setup, Target, Usage, cpu_row
from notes import bench_notes


def package(name: str) -> Any:
    """An installed package."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise RuntimeError(f"{name} is not installed in this Python") from error


def timed(work: Callable[[], object], runs: int) -> Usage:
    """The least CPU time of all threads, and the least elapsed time."""
    times = []
    for _ in range(runs):
        cpu, elapsed = time.process_time(), time.perf_counter()
        work()
        times.append((time.process_time() - cpu, time.perf_counter() - elapsed))
    return Usage(min(cpu for cpu, _ in times), 0, min(own for _, own in times))


def frames(setup: Setup) -> list[Row]:
    """Every frame of the benchmark's notes as an array of RGB."""
    parapara, parser = package("parapara"), package("flipnote.ppm").Parser
    paths = bench_notes(setup)

    def ours() -> int:
        notes = (parapara.open(path).frames() for path in paths)
        return sum(np.asarray(frame).size for note in notes for frame in note)

    def theirs() -> int:
        notes = (parser.open(str(path)) for path in paths)
        return sum(
            note.decode_frame(n).size for note in notes for n in range(note.frame_count)
        )

    sizes = set()
    peer = timed(lambda: sizes.add(theirs()), 1)
    own = timed(lambda: sizes.add(ours()), 5)
    if len(sizes) != 1:
        raise RuntimeError("flipnote gave another number of frames")
    return [cpu_row("Frames as arrays, beside flipnote", own, peer, must=20)]


def rom_row(job: str, path: Path, scratch: Path) -> Row:
    """Opens a ROM, replaces its last file, and saves it under a new name."""
    parapara, reader = package("parapara"), package("ndspy.rom").NintendoDSRom
    name = next(
        name
        for name in reversed(parapara.open(path).members())
        if not name.startswith("_system")
    )
    content, outputs = (
        parapara.open(path)[name].read() + bytes(32),
        (scratch / f"{n}.nds" for n in range(99)),
    )
    written: list[Path] = []

    def ours() -> None:
        rom = parapara.open(path)
        rom[name] = content
        written.append(rom.save(next(outputs)))

    def theirs() -> None:
        rom = reader.fromFile(path)
        rom.setFileByName(name, content)
        rom.saveToFile(next(outputs))

    row = cpu_row(job, timed(ours, 5), timed(theirs, 5), must=3)
    if reader.fromFile(written[0]).getFileByName(name) != content:
        raise RuntimeError("ndspy does not find the new member")
    for file in scratch.glob("[0-9]*.nds"):
        file.unlink()
    return row


def rom(setup: Setup) -> list[Row]:
    """A real ROM, and one as large as the largest games."""
    real = max(
        (setup.corpus / "nitro/archive").glob("*.nds"),
        key=lambda path: path.stat().st_size,
    )
    with tempfile.TemporaryDirectory() as scratch:
        large = Path(scratch, "large.nds")
        roms.write_rom(setup, large)
        jobs = (
            (
                f"A member of a {path.stat().st_size / 2**20:.0f} MiB ROM replaced, beside ndspy",
                path,
            )
            for path in (real, large)
        )
        return [rom_row(job, path, Path(scratch)) for job, path in jobs]


def lz10(setup: Setup) -> list[Row]:
    """The files of the codecs' benchmark, one call each."""
    parapara, ndspy = package("parapara"), package("ndspy.lz10")
    files = [
        path.read_bytes()
        for path in sorted((setup.corpus / "nitro/bench").glob("*.bin"))
    ]
    streams = [parapara.compress(file, "lz10") for file in files]
    if list(map(ndspy.decompress, streams)) != files:
        raise RuntimeError("ndspy reads our streams differently")
    ours = timed(lambda: [parapara.compress(file, "lz10") for file in files], 5)
    peer = timed(lambda: list(map(ndspy.compress, files)), 1)
    rows = [cpu_row("Compressing LZ10, beside ndspy", ours, peer, must=20)]
    ours = timed(lambda: [parapara.decompress(stream, "lz10") for stream in streams], 5)
    peer = timed(lambda: list(map(ndspy.decompress, streams)), 3)
    return [*rows, cpu_row("Decompressing LZ10, beside ndspy", ours, peer, must=20)]


def threads(setup: Setup) -> list[Row]:
    """The benchmark's notes to MP4, four times over, with `File.convert` in a pool of Python's threads."""
    parapara, paths = package("parapara"), bench_notes(setup) * 4

    def convert(count: int) -> None:
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(lambda path: len(parapara.open(path).convert()), paths))

    one, two = (timed(partial(convert, count), 5).elapsed_seconds for count in (1, 2))
    job, must = (
        "Notes to MP4 on two threads, elapsed time",
        Target("1.7x", one / two >= 1.7),
    )
    return [
        Row(
            job,
            f"{two:.2f} s",
            f"one thread: {one:.2f} s",
            f"{one / two:.2f}x faster",
            must,
            NO_GOAL,
        )
    ]


JOBS: dict[str, Job] = {
    "python-frames": frames,
    "python-rom": rom,
    "python-lz10": lz10,
    "python-threads": threads,
}
