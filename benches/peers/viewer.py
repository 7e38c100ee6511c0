"""The viewer in headless Chromium, with 10,000 notes and a large sound archive. No peer does this."""

import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from cards import NOTES, fill
from measure import HERE, MEGABYTE, NO_GOAL, Job, Row, Setup, Target, megabytes

WEB = HERE.parent.parent / "web"
# Each figure's name in the script, its title, and the most milliseconds for its median.
TIMES = (
    (
        "first",
        f"From the server's start to the first pictures of {NOTES:,} notes",
        1000,
    ),
    ("scroll", "A frame while scrolling", 20),
    ("click", "Click to a note playing", 200),
    ("pointed", "The same, after pointing at it for a second", 200),
    ("list", "Opening a sound archive of 1,013 songs, to its list", 1000),
    ("list again", "The same, a second time", 1000),
    ("song", "Click to a song playing", 200),
    ("abandoned", "The same, after 24 long songs were abandoned", 500),
)


def time_row(job: str, times: list[float], most: int) -> Row:
    """The median decides, and the worst is shown."""
    median = statistics.median(times)
    worst = f" (worst of {len(times)}: {max(times):.0f} ms)" if len(times) > 1 else ""
    must = Target(f"{most} ms", median <= most)
    return Row(job, f"{median:.0f} ms{worst}", "", "", must, NO_GOAL)


def install_driver() -> None:
    """Installs the packages that work the browser."""
    if not (WEB / "node_modules").is_dir():
        subprocess.run(["npm", "install", "--silent"], cwd=WEB, check=True)


def viewer(setup: Setup) -> list[Row]:
    """These are wall times, and the browser shares the cores with the server."""
    install_driver()
    with tempfile.TemporaryDirectory() as scratch:
        card = Path(scratch, "card")
        fill(card, setup)
        songs = setup.corpus / "sound/platinum.sdat"
        lines = subprocess.check_output(
            ["node", WEB / "tests/measure.mjs", card, songs],
            env=os.environ | {"PARAPARA_PROGRAM": str(setup.program)},
        )
    figures = {
        row["name"]: row["values"] for row in map(json.loads, lines.splitlines())
    }
    peak = max(figures["memory"])
    small = Target("200 MB", peak < 200 * MEGABYTE)
    rows = [time_row(job, figures[name], most) for name, job, most in TIMES]
    return [
        *rows,
        Row("The server's peak memory", megabytes(peak), "", "", small, NO_GOAL),
    ]


JOBS: dict[str, Job] = {"viewer": viewer}
