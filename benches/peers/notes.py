"""Flipnotes to MP4, GIF and RGB, against flipnote.js and FFmpeg."""

import shutil
import tempfile
from pathlib import Path

from measure import (
    HERE,
    MEGABYTE,
    NO_GOAL,
    Job,
    Row,
    Setup,
    Target,
    Usage,
    best_of,
    bytes_row,
    cpu_row,
    megabytes,
    run,
    total_bytes,
)

OUR_RUNS = 5
PEER_RUNS = 3
COPIES = 10
# Which large notes happen to be converted at the same time moves the peak a little.
SAME_MEMORY = 1.1


def bench_notes(setup: Setup) -> list[Path]:
    """The notes that are timed."""
    folder = setup.corpus / "flipnote"
    return [folder / name for name in (folder / "bench.txt").read_text().split()]


def kwz_notes(setup: Setup) -> list[Path]:
    """The 3DS notes that are timed."""
    return sorted((setup.corpus / "flipnote" / "kwz").glob("*.kwz"))


def run_ours(
    setup: Setup, notes: list[Path], kind: str, scratch: Path
) -> tuple[Usage, list[Path]]:
    """Converts the notes to files with parapara."""
    usage, files = best_of(
        OUR_RUNS,
        lambda folder: [setup.program, "convert", *notes, "--to", kind, "-o", folder],
        scratch,
    )
    if len(files) != len(notes):
        raise RuntimeError(f"{len(notes)} notes gave {len(files)} {kind} files")
    return usage, files


def run_peer(
    notes: list[Path], kind: str, scratch: Path, runs: int = PEER_RUNS
) -> tuple[Usage, list[Path]]:
    """Converts the notes with flipnote.js."""
    return best_of(
        runs, lambda folder: ["node", HERE / "notes.js", kind, folder, *notes], scratch
    )


def mp4(setup: Setup) -> list[Row]:
    """DSi notes as video with sound at 4x. A peer takes a minute, so it runs once."""
    notes = bench_notes(setup)
    with tempfile.TemporaryDirectory() as scratch:
        ours, our_files = run_ours(setup, notes, "mp4", Path(scratch))
        peer, peer_files = run_peer(notes, "mp4", Path(scratch), runs=1)
        fast, fast_files = run_peer(notes, "ultrafast", Path(scratch), runs=1)
        return [
            cpu_row("MP4 with sound", ours, peer, must=100, goal=250),
            bytes_row("MP4", our_files, peer_files, must=0.9, goal=0.6),
            cpu_row("MP4 beside `ultrafast`", ours, fast),
            bytes_row("MP4 beside `ultrafast`", our_files, fast_files),
        ]


def sharing(setup: Setup) -> list[Row]:
    """What bars, `--share` and `--join` cost beside a plain MP4."""
    notes = bench_notes(setup)

    def convert(flags: str) -> tuple[Usage, int]:
        with tempfile.TemporaryDirectory() as scratch:
            command = [setup.program, "convert", *notes, *flags.split(), "-o"]
            usage, files = best_of(
                OUR_RUNS, lambda folder: [*map(str, command), folder], Path(scratch)
            )
            return usage, total_bytes(files)

    def row(flags: str) -> Row:
        usage, size = convert(flags)
        return Row(
            f"MP4 with `{flags}` beside a plain one, CPU time and bytes",
            f"{usage.cpu_seconds:.3f} s, {megabytes(size)}",
            f"{plain.cpu_seconds:.3f} s, {megabytes(plain_size)}",
            f"{usage.cpu_seconds / plain.cpu_seconds:.2f}x, {size / plain_size:.2f}x",
            NO_GOAL,
            NO_GOAL,
        )

    plain, plain_size = convert("")
    return [*map(row, ["--canvas 16:9", "--canvas 9:16", "--share", "--join"])]


def gif(setup: Setup) -> list[Row]:
    """GIF at 1x. The time that gifsicle takes is not counted."""
    notes = bench_notes(setup)
    with tempfile.TemporaryDirectory() as scratch:
        ours, our_files = run_ours(setup, notes, "gif", Path(scratch))
        peer, peer_files = run_peer(notes, "gif", Path(scratch))
        our_bytes, peer_bytes = total_bytes(our_files), total_bytes(peer_files)
        run(["gifsicle", "--batch", "-O3", *peer_files])
        optimised_bytes = total_bytes(peer_files)
    return [
        cpu_row("GIF", ours, peer, must=4, goal=10),
        Row(
            "GIF, bytes",
            megabytes(our_bytes),
            f"{megabytes(peer_bytes)} ({megabytes(optimised_bytes)} after `gifsicle -O3`)",
            f"{our_bytes / peer_bytes:.2f}x ({our_bytes / optimised_bytes:.2f}x)",
            Target("2.4 MB", our_bytes <= 2.4 * MEGABYTE),
            Target("2.0 MB", our_bytes <= 2.0 * MEGABYTE),
        ),
    ]


def run_rgb(setup: Setup, notes: list[Path]) -> tuple[Usage, Usage]:
    """Every frame as pixels. Ours go to the null device; the peer's stay in one reused buffer."""
    with tempfile.TemporaryDirectory() as scratch:
        ours, _ = best_of(
            OUR_RUNS,
            lambda _: [setup.program, "convert", *notes, "--to", "rgb", "-o", "-"],
            Path(scratch),
        )
        peer, _ = run_peer(notes, "rgb", Path(scratch))
    return ours, peer


def rgb(setup: Setup) -> list[Row]:
    """DSi notes as pixels."""
    ours, peer = run_rgb(setup, bench_notes(setup))
    return [cpu_row("Every frame to RGB in memory", ours, peer, must=10, goal=30)]


def kwz_rgb(setup: Setup) -> list[Row]:
    """3DS notes as pixels."""
    ours, peer = run_rgb(setup, kwz_notes(setup))
    return [cpu_row("KWZ to RGB in memory", ours, peer, must=8)]


def kwz_mp4(setup: Setup) -> list[Row]:
    """3DS notes as video with sound at 4x. A peer runs once."""
    notes = kwz_notes(setup)
    with tempfile.TemporaryDirectory() as scratch:
        ours, our_files = run_ours(setup, notes, "mp4", Path(scratch))
        peer, peer_files = run_peer(notes, "mp4", Path(scratch), runs=1)
        fast, fast_files = run_peer(notes, "ultrafast", Path(scratch), runs=1)
        stems = {note.stem for note in notes[::3]}
        our_third, peer_third = (
            [file for file in files if file.stem in stems]
            for files in (our_files, peer_files)
        )
        return [
            cpu_row("KWZ to MP4 with sound", ours, peer, must=60, goal=120),
            bytes_row("KWZ to MP4", our_files, peer_files),
            bytes_row("Every third of them", our_third, peer_third, must=1.6, goal=1.0),
            cpu_row("KWZ to MP4 beside `ultrafast`", ours, fast),
            bytes_row("KWZ to MP4 beside `ultrafast`", our_files, fast_files),
        ]


def peak_bytes(setup: Setup, copies: int) -> int:
    """The peak memory of converting that many copies of the whole corpus to MP4."""
    with tempfile.TemporaryDirectory() as scratch:
        card, videos = Path(scratch, "card"), Path(scratch, "videos")
        for copy in range(copies):
            shutil.copytree(setup.corpus / "flipnote" / "ppm", card / str(copy))
        return run([setup.program, "convert", card, "-o", videos]).peak_bytes


def memory(setup: Setup) -> list[Row]:
    """Peak resident memory, and whether it grows with the number of files."""
    once, many = peak_bytes(setup, 1), peak_bytes(setup, COPIES)
    return [
        Row(
            "Peak memory, the whole corpus to MP4",
            f"{megabytes(once)} ({megabytes(many)} at {COPIES} times the files)",
            "",
            f"{many / once:.2f}x at {COPIES} times the files",
            Target("64 MB", once <= 64 * MEGABYTE),
            Target(f"at most {SAME_MEMORY}x", many <= once * SAME_MEMORY),
        )
    ]


JOBS: dict[str, Job] = {
    "mp4": mp4,
    "sharing": sharing,
    "gif": gif,
    "rgb": rgb,
    "memory": memory,
    "kwz-rgb": kwz_rgb,
    "kwz-mp4": kwz_mp4,
}
