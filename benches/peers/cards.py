"""Listing a full card. No peer does this."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from measure import NO_GOAL, Command, Job, Row, Setup, Target, run

NOTES = 10_000
PER_FOLDER = 1000
RUNS = 5


def of_middle_size(folder: Path) -> Path:
    """The DSi note of `folder` that has the median size."""
    notes = sorted(folder.glob("*.ppm"), key=lambda note: (note.stat().st_size, note))
    return notes[len(notes) // 2]


def fill(card: Path, setup: Setup, count: int = NOTES, alike: bool = False) -> None:
    """Fills a card with hard links to copies of the corpus's notes, or if `alike`, of one of middle size."""
    copies = shutil.copytree(setup.corpus / "flipnote" / "ppm", card.with_name("notes"))
    notes = [of_middle_size(copies)] if alike else sorted(copies.glob("*.ppm"))
    for number in range(count):
        folder = card / "private/ds/app/4B475545" / f"{number // PER_FOLDER + 1:03}"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{number}.ppm").hardlink_to(notes[number % len(notes)])


def card_list(setup: Setup) -> list[Row]:
    """The CPU time of `card list`, with the files in the system's cache."""
    with tempfile.TemporaryDirectory() as scratch:
        card = Path(scratch, "card")
        fill(card, setup)
        command: Command = [setup.program, "card", "list", card]
        table = subprocess.run(command, capture_output=True, check=True).stdout
        rows = table.count(b"\n") - 1
        if rows != NOTES:
            raise RuntimeError(f"{NOTES} notes gave {rows} rows")
        seconds = min(run(command).cpu_seconds for _ in range(RUNS))
    return [
        Row(
            f"card list, {NOTES:,} notes, CPU time",
            f"{seconds:.3f} s",
            "",
            "",
            Target("1 s", seconds < 1),
            NO_GOAL,
        )
    ]


JOBS: dict[str, Job] = {"card-list": card_list}
