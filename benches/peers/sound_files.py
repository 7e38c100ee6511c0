"""Describing a sound archive, and unpacking it beside ndspy. Run as a program, this file is the peer."""

import importlib
import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from measure import Job, Row, Setup, Target, Usage, best_of, cpu_row, run

RUNS = 7
MEMORY = Path("/dev/shm")
KINDS = ("sequences", "sequenceArchives", "banks", "waveArchives", "streams")


def unpack_with_ndspy(archive: Path, folder: Path) -> None:
    """Writes each member under its name."""
    parsed = importlib.import_module("ndspy.soundArchive").SDAT.fromFile(archive)
    for kind in KINDS:
        (folder / kind).mkdir()
        for number, (name, member) in enumerate(getattr(parsed, kind)):
            if member is not None:
                (folder / kind / (name or str(number))).write_bytes(member.save()[0])


def unpack_in(setup: Setup, parent: Path | None) -> tuple[Usage, Usage, Usage]:
    """Ours, the peer, and a plain copy of the result, which is what making that many files costs."""
    archive = setup.corpus / "sound" / "platinum.sdat"
    with tempfile.TemporaryDirectory(dir=parent) as name:
        scratch = Path(name)
        ours, files = best_of(
            RUNS,
            lambda out: [setup.program, "unpack", archive, "-o", out / "files"],
            scratch,
        )
        peer, _ = best_of(
            RUNS, lambda out: [sys.executable, __file__, archive, out], scratch
        )
        result = os.path.commonpath(files)
        copy, _ = best_of(RUNS, lambda out: ["cp", "-R", result, out], scratch)
    return ours, peer, copy


def unpack_sdat(setup: Setup) -> list[Row]:
    """Every file of the largest archive, to the disk and, where there is one, to a file system in memory."""
    rows = []
    for place, parent in [("disk", None)] + [("memory", MEMORY)] * MEMORY.is_dir():
        ours, peer, copy = unpack_in(setup, parent)
        row = cpu_row(f"Unpacking an SDAT to {place}", ours, peer, 5)
        floor = f"{row.ours}; `cp -R` of the result: {copy.cpu_seconds:.3f} s"
        rows.append(replace(row, ours=floor))
    return rows


def info(setup: Setup) -> list[Row]:
    """It runs each song to find its length."""
    command = [str(setup.program), "info", str(setup.corpus / "sound/platinum.sdat")]
    usage = min((run(command) for _ in range(RUNS)), key=lambda own: own.cpu_seconds)
    cpu = usage.cpu_seconds
    ours = f"{cpu:.3f} s ({usage.elapsed_seconds:.3f} s)"
    job = "`info` on an archive of 1,013 songs, CPU (elapsed) time"
    return [
        Row(job, ours, "", "", Target("0.3 s", cpu <= 0.3), Target("0.1 s", cpu <= 0.1))
    ]


JOBS: dict[str, Job] = {"unpack-sdat": unpack_sdat, "info-sdat": info}

if __name__ == "__main__":
    unpack_with_ndspy(Path(sys.argv[1]), Path(sys.argv[2]))
