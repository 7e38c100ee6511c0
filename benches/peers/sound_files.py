"""Unpacking a sound archive, against ndspy. Run as a program, this file is the peer."""

import importlib
import sys
import tempfile
from pathlib import Path

from measure import Job, Row, Setup, best_of, cpu_row

KINDS = ("sequences", "sequenceArchives", "banks", "waveArchives", "streams")


def unpack_with_ndspy(archive: Path, folder: Path) -> None:
    """Writes each member under its name."""
    parsed = importlib.import_module("ndspy.soundArchive").SDAT.fromFile(archive)
    for kind in KINDS:
        (folder / kind).mkdir()
        for number, (name, member) in enumerate(getattr(parsed, kind)):
            if member is not None:
                (folder / kind / (name or str(number))).write_bytes(member.save()[0])


def unpack_sdat(setup: Setup) -> list[Row]:
    """Every file of the largest archive."""
    archive = setup.corpus / "sound" / "platinum.sdat"
    with tempfile.TemporaryDirectory() as scratch:
        ours, _ = best_of(
            5,
            lambda out: [setup.program, "unpack", archive, "-o", out / "files"],
            Path(scratch),
        )
        peer, _ = best_of(
            3, lambda out: [sys.executable, __file__, archive, out], Path(scratch)
        )
    return [cpu_row("Unpacking an SDAT", ours, peer, 5, 10)]


JOBS: dict[str, Job] = {"unpack-sdat": unpack_sdat}

if __name__ == "__main__":
    unpack_with_ndspy(Path(sys.argv[1]), Path(sys.argv[2]))
