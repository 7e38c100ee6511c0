#!/usr/bin/env python3
"""Measures parapara and its peers side by side, and prints Markdown tables.

Needs Node.js, FFmpeg, flac, gifsicle, xdelta3 and GNU time. The status is 1 if a "must" is missed, and 2 if a job cannot run.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import assets
import browser
import building
import bundles
import cards
import from_python
import games
import graphics
import making
import notes
import rescue
import roms
import scale
import songs
import sound_files
import streams
import translating
import viewer
from measure import HERE, Job, Setup, table

AREAS: dict[str, dict[str, Job]] = {
    "Flipnotes": notes.JOBS,
    "Making notes": making.JOBS,
    "Scale": scale.JOBS,
    "Cards": cards.JOBS,
    "Zip, tar and 7z": bundles.JOBS,
    "Rescue": rescue.JOBS,
    "DS compression": streams.JOBS,
    "DS ROMs": roms.JOBS,
    "Edits and patches": translating.JOBS,
    "DS sound files": sound_files.JOBS,
    "DS graphics": graphics.JOBS,
    "Textures and fonts": assets.JOBS,
    "Whole games": games.JOBS,
    "DS songs": songs.JOBS,
    "Python": from_python.JOBS,
    "Viewer": viewer.JOBS,
    "In a browser alone": browser.JOBS,
    "The program itself": building.JOBS,
}
ROOT = HERE.parent.parent


def parse_arguments() -> tuple[Setup, list[str]]:
    """The setup and the names of the chosen jobs."""
    names = [name for jobs in AREAS.values() for name in jobs]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--program", type=Path, default=ROOT / "target/release/parapara", metavar="PATH"
    )
    parser.add_argument(
        "--corpus", type=Path, default=ROOT.parent / "shared/corpus", metavar="DIR"
    )
    parser.add_argument(
        "--released",
        type=lambda path: Path(path).resolve(),
        metavar="PATH",
        help="the program of the first release, for the rows that compare with it",
    )
    parser.add_argument(
        "jobs", nargs="*", metavar="JOB", help=f"{', '.join(names)} (default: all)"
    )
    arguments = parser.parse_args()
    for name in arguments.jobs:
        if name not in names:
            parser.error(f"no job {name}; choose from {', '.join(names)}")
    if not arguments.program.is_file():
        parser.error(f"no program at {arguments.program}; run cargo build --release")
    if not arguments.corpus.is_dir():
        parser.error(f"no corpus at {arguments.corpus}")
    setup = Setup(
        arguments.program.resolve(), arguments.corpus.resolve(), arguments.released
    )
    return setup, arguments.jobs or names


def main() -> int:
    """Runs the chosen jobs, and gives the exit status."""
    setup, chosen = parse_arguments()
    if not (HERE / "node_modules").is_dir():
        subprocess.run(["npm", "install"], cwd=HERE, stdout=sys.stderr, check=True)
    missed = False
    for area, jobs in AREAS.items():
        rows = [row for name in jobs if name in chosen for row in jobs[name](setup)]
        if rows:
            print(f"## {area}\n\n{table(rows)}\n", flush=True)
        missed |= not all(row.must.met for row in rows)
    return int(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        sys.exit(2)
