"""The README's first command in a fresh clone, the size of the program, and our own encoders beside the usual crates."""

import re
import subprocess
import tempfile
from pathlib import Path

from measure import HERE, NO_GOAL, Job, Row, Setup, Target, Usage, megabytes, run
from notes import bench_notes

ROOT = HERE.parent.parent
FIRST_RELEASE = "cd658197adaf"


def first_command(commit: str) -> Usage:
    """What that commit's README starts with. The crates have been downloaded, and nothing has been compiled."""
    with tempfile.TemporaryDirectory() as clone:
        subprocess.run(
            ["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True
        )
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=clone, check=True)
        line = re.findall(
            r"^cargo run .*", Path(clone, "README.md").read_text(), re.MULTILINE
        )[0]
        return run(
            ["env", f"--chdir={clone}", "--unset=CARGO_TARGET_DIR", "sh", "-c", line]
        )


def build(_: Setup) -> list[Row]:
    """The last commit beside the first release. It takes some minutes."""
    ours, released = first_command("HEAD"), first_command(FIRST_RELEASE)
    times = [
        f"{own.cpu_seconds:.0f} s ({own.elapsed_seconds:.0f} s)"
        for own in (ours, released)
    ]
    ratio = ours.cpu_seconds / released.cpu_seconds
    must = Target(
        "no longer", ratio <= 1 and ours.elapsed_seconds <= released.elapsed_seconds
    )
    job, goal = (
        "The README's first command, CPU (elapsed) time",
        Target("240 s", ours.cpu_seconds <= 240),
    )
    return [
        Row(job, times[0], f"first release: {times[1]}", f"{ratio:.2f}x", must, goal)
    ]


def size(setup: Setup) -> list[Row]:
    """The file as `cargo build --release` leaves it."""
    ours = setup.program.stat().st_size
    released = (
        f"first release: {megabytes(setup.released.stat().st_size)}"
        if setup.released
        else ""
    )
    must, goal = Target("14.1 MB", ours <= 14.1e6), Target("8 MB", ours <= 8e6)
    return [Row("The program", megabytes(ours), released, "", must, goal)]


def own_encoders(setup: Setup) -> list[Row]:
    """Ours must be smaller or faster than the crate at its best setting, or it is not worth keeping."""
    with tempfile.TemporaryDirectory() as pictures:
        run(
            [
                setup.program,
                "convert",
                setup.corpus / "nitro/archive",
                "--only=pictures",
                "-o",
                pictures,
            ]
        )
        bench = [
            "cargo",
            "bench",
            "--quiet",
            "--bench",
            "own_encoders",
            "--",
            pictures,
            *map(str, bench_notes(setup)),
        ]
        lines = subprocess.check_output(bench, cwd=ROOT, text=True).splitlines()
    rows = []
    for job, peer, *numbers in (line.split("\t") for line in lines):
        own_bytes, own_seconds, peer_bytes, peer_seconds = map(float, numbers)
        ours, theirs = (
            f"{own_bytes:,.0f} B in {own_seconds:.3f} s",
            f"{peer}: {peer_bytes:,.0f} B in {peer_seconds:.3f} s",
        )
        ratio = f"{own_bytes / peer_bytes:.2f}x the bytes, {own_seconds / peer_seconds:.2f}x the time"
        must = Target(
            "smaller or faster", own_bytes < peer_bytes or own_seconds < peer_seconds
        )
        rows.append(Row(job, ours, theirs, ratio, must, NO_GOAL))
    return rows


JOBS: dict[str, Job] = {"size": size, "own-encoders": own_encoders, "build": build}
