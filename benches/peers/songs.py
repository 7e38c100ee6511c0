"""Rendering the songs that have fingerprints, on one core."""

import json
import os
from pathlib import Path

from measure import Job, Row, Setup, Target, run

SECONDS = 120


def render(setup: Setup) -> list[Row]:
    """Each song is one run of the program, with its start, its loading and its WAV."""
    folder = setup.corpus / "sound"
    archives = json.loads((folder / "expected.json").read_text())
    songs = [(e["file"], s) for e in archives for s in e.get("fingerprints", [])]
    cpu_seconds = 0.0
    for name, song in songs:
        command: list[str | Path]
        command = [setup.program, "convert", folder / name, "-o", os.devnull]
        command += ["--sequence", str(song["sequence"]), "--seconds", str(SECONDS)]
        cpu_seconds += min(run(command).cpu_seconds for _ in range(3))
    speed = len(songs) * SECONDS / cpu_seconds
    must, goal = Target("600x", speed >= 600), Target("1,500x", speed >= 1500)
    job = f"Rendering {SECONDS} s of {len(songs)} songs"
    return [Row(job, f"{speed:,.0f}x real time", "", "", must, goal)]


JOBS: dict[str, Job] = {"songs": render}
