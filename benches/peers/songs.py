"""Rendering the songs that have fingerprints, on one core, and FLAC beside the reference encoder."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from measure import NO_GOAL, Command, Job, Row, Setup, Target, bytes_row, run

SECONDS = 120
MD5 = slice(26, 42)


def songs(setup: Setup) -> list[Command]:
    """For each song, the words that convert it."""
    folder = setup.corpus / "sound"
    archives = json.loads((folder / "expected.json").read_text())
    return [
        [
            "convert",
            folder / archive["file"],
            "--force",
            f"--sequence={song['sequence']}",
            f"--seconds={SECONDS}",
        ]
        for archive in archives
        for song in archive.get("fingerprints", [])
    ]


def least(*command: str | Path) -> float:
    """The least CPU time of three runs."""
    return min(run(command).cpu_seconds for _ in range(3))


def render(setup: Setup) -> list[Row]:
    """Each song is one run of the program, with its start, its loading and its WAV."""

    def speed(program: Path) -> float:
        times = [least(program, *song, "-o", os.devnull) for song in songs(setup)]
        return len(times) * SECONDS / sum(times)

    ours = speed(setup.program)
    must, goal = Target("2,500x", ours >= 2500), Target("5,000x", ours >= 5000)
    released = f"first release: {speed(setup.released):,.0f}x" if setup.released else ""
    job = f"Rendering {SECONDS} s of {len(songs(setup))} songs"
    return [Row(job, f"{ours:,.0f}x real time", released, "", must, goal)]


def flac(setup: Setup) -> list[Row]:
    """The peer is our WAV and then `flac -5`, which also verifies our files and their MD5."""
    ours = peer = released = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        wav, own, theirs = Path(scratch, "a.wav"), list[Path](), list[Path]()
        for number, song in enumerate(songs(setup)):
            own.append(Path(scratch, f"{number}.flac"))
            theirs.append(Path(scratch, f"{number}-peer.flac"))
            ours += least(setup.program, *song, "-o", own[-1])
            peer += least(setup.program, *song, "-o", wav)
            peer += least("flac", "-5", "--force", wav, "-o", theirs[-1])
            subprocess.run(
                ["flac", "--test", "--silent", "--warnings-as-errors", own[-1]],
                check=True,
            )
            if own[-1].read_bytes()[MD5] != theirs[-1].read_bytes()[MD5]:
                raise RuntimeError("flac gives another MD5")
            if setup.released:
                released += least(
                    setup.released, *song, "-o", Path(scratch, "old.flac")
                )
        sizes = bytes_row("Those FLAC files", own, theirs, must=1)
    must, goal = Target("1.0x", ours <= peer), Target("0.6x", ours <= 0.6 * peer)
    job = "The same to FLAC, CPU time"
    rows = [
        Row(
            job,
            f"{ours:.2f} s",
            f"WAV and flac -5: {peer:.2f} s",
            f"{ours / peer:.2f}x",
            must,
            goal,
        ),
        sizes,
    ]
    old = Row(
        job,
        f"{ours:.2f} s",
        f"first release, with flacenc: {released:.2f} s",
        "",
        NO_GOAL,
        NO_GOAL,
    )
    return rows + [old] * bool(setup.released)


JOBS: dict[str, Job] = {"songs": render, "flac": flac}
