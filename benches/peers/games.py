"""Whole games' pictures with no hints: how many are right, how sure parapara is of them, and the cost."""

import hashlib
import json
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from measure import NO_GOAL, Job, Row, Setup, Target, best_of

# What the first release wrote for these games.
RELEASED_PICTURES = 9097


@dataclass(frozen=True)
class Outcome:
    """What became of one labelled picture."""

    is_right: bool
    is_sure: bool


def convert(program: Path, game: Path, out: Path) -> list[str | Path]:
    """The command for every picture of a game."""
    return [program, "convert", game, "--only", "pictures", "--parts", "-o", out]


def digest(picture: Path) -> str:
    """The hash by which the corpus knows a picture: 5 bits a colour, and zeros where it is transparent."""
    with Image.open(picture) as image:
        pixels = np.asarray(image.convert("RGBA"))
    reduced = pixels >> np.array([3, 3, 3, 0], np.uint8)
    return hashlib.sha256((reduced * (pixels[..., 3:] > 0)).tobytes()).hexdigest()


def without_zeros(path: str) -> str:
    """Member 7 is listed as 007."""
    return re.sub(r"/0+(?=\d+$)", "/", path)


def judge(setup: Setup, game: Path) -> tuple[list[Outcome], int]:
    """The outcome of each labelled picture of `game`, and how many pictures it gives."""
    cases = json.loads((game.parent / "expected.json").read_text())
    with tempfile.TemporaryDirectory() as out:
        command = [*convert(setup.program, game, Path(out)), "--json"]
        lines = subprocess.run(command, check=True, capture_output=True).stdout
        digests = [digest(path) for path in Path(out).rglob("*.png") if path.is_file()]
    results = map(json.loads, lines.splitlines())
    doubted = {without_zeros(own["path"]) for own in results if "doubt" in own}
    outcomes = [
        Outcome(
            not set(case["rgba5_sha256"]).isdisjoint(digests),
            without_zeros(f"{game}/{case['file']}") not in doubted,
        )
        for case in cases
        if case["game"] == game.name
    ]
    return outcomes, len(digests)


def cpu_seconds(program: Path, games: list[Path]) -> float:
    """The best of three runs for each game, added up."""

    def seconds(game: Path) -> float:
        with tempfile.TemporaryDirectory() as scratch:
            usage, _ = best_of(
                3, lambda out: convert(program, game, out), Path(scratch)
            )
        return usage.cpu_seconds

    return sum(map(seconds, games))


def wrong_row(job: str, outcomes: list[Outcome]) -> Row:
    """How many of `outcomes` are wrong."""
    wrong = sum(not outcome.is_right for outcome in outcomes)
    return Row(job, f"{wrong} of {len(outcomes)}", "", "", NO_GOAL, NO_GOAL)


def pictures(setup: Setup) -> list[Row]:
    """Each game is converted once for its pictures, and again for its time."""
    games = sorted(
        path for path in (setup.corpus / "nitro/games").iterdir() if path.is_dir()
    )
    judged = [judge(setup, game) for game in games]
    outcomes = [outcome for own, _ in judged for outcome in own]
    written = sum(count for _, count in judged)
    right = sum(outcome.is_right for outcome in outcomes)
    share, growth = right / len(outcomes), written / RELEASED_PICTURES
    ours = cpu_seconds(setup.program, games)
    cost = Row("CPU time", f"{ours:.2f} s", "", "", NO_GOAL, NO_GOAL)
    if setup.released:
        released = cpu_seconds(setup.released, games)
        cost = Row(
            cost.job,
            cost.ours,
            f"first release: {released:.2f} s",
            f"{ours / released:.2f}x",
            Target("at most 3x", ours <= 3 * released),
            Target("1x", ours <= released),
        )
    return [
        Row(
            "Labelled pictures that are right",
            f"{right} of {len(outcomes)}",
            "",
            f"{share:.1%}",
            Target("80%", share >= 0.8),
            Target("95%", share >= 0.95),
        ),
        wrong_row(
            "Wrong, of those with no mark", [own for own in outcomes if own.is_sure]
        ),
        wrong_row(
            "Wrong, of those that are marked",
            [own for own in outcomes if not own.is_sure],
        ),
        Row(
            "Pictures written",
            f"{written:,}",
            f"first release: {RELEASED_PICTURES:,}",
            f"{growth:.2f}x",
            Target("at most 1.5x", growth <= 1.5),
            NO_GOAL,
        ),
        cost,
    ]


JOBS: dict[str, Job] = {"games": pictures}
