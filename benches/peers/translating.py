"""Edits of a large ROM's pictures, and the patch for them, beside a copy of the ROM and xdelta3."""

import filecmp
import importlib
import itertools
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

from measure import (
    NO_GOAL,
    Command,
    Job,
    Row,
    Setup,
    Target,
    Usage,
    best_of,
    megabytes,
    run,
)

SIZE = 250 << 20
EDITS = 50
TITLE = "0/mario-kart/data/Scene/Title.carc/title_m2.NSCR"


def write_rom(games: Path, path: Path) -> None:
    """Has ndspy fill a ROM with copies of the corpus's games, in the folders 0, 1, 2 and so on."""
    rom = importlib.import_module("ndspy.rom").NintendoDSRom()
    new_folder = importlib.import_module("ndspy.fnt").Folder
    rom.arm9 = rom.arm7 = bytes(0x1000)

    def add(source: Path) -> Any:
        folder, entries = new_folder(firstID=len(rom.files)), sorted(source.iterdir())
        folder.files = [entry.name for entry in entries if entry.is_file()]
        rom.files += [(source / name).read_bytes() for name in folder.files]
        folder.folders = [(own.name, add(own)) for own in entries if own.is_dir()]
        return folder

    for number in itertools.count():
        if sum(len(file) + 256 for file in rom.files) >= SIZE:
            break
        rom.filenames.folders.append((str(number), add(games)))
    rom.saveToFile(path)


def paint(path: Path) -> bool:
    """Fills a 12x6 box with the picture's commonest colour. Gives whether that changed anything."""
    with Image.open(path) as opened:
        image = opened.convert("RGBA")
    shown = [own for own in image.getcolors(1 << 16) or [] if own[1][3]]  # type: ignore[index]
    left, top, before = image.width // 2, image.height // 2, image.tobytes()
    if shown and min(image.size) >= 32:
        image.paste(max(shown)[1], (left - 6, top - 3, left + 6, top + 3))
    if image.tobytes() != before:
        image.save(path)
    return image.tobytes() != before


def edit_more(setup: Setup, rom: Path, pictures: list[Path], count: int) -> None:
    """Paints the next `count` of `pictures` that take the edit; a palette row may lack its colour, say."""
    while count:
        picture = pictures.pop()
        old, work = picture.read_bytes(), rom.with_name("work")
        command: Command = [setup.program, "import", work, "--into", rom, "--dry-run"]
        if not paint(picture):
            continue
        if subprocess.run(command, capture_output=True, check=False).returncode:
            picture.write_bytes(old)
        else:
            count -= 1


def best(scratch: Path, name: str, *command: str | Path) -> tuple[Usage, Path]:
    """The best of three runs of `command`, whose last word is to be a new file of this name."""
    with tempfile.TemporaryDirectory(dir=scratch) as runs:
        usage, (file,) = best_of(3, lambda out: [*command, out / name], Path(runs))
        return usage, file.rename(scratch / name)


def edits(setup: Setup) -> list[Row]:
    """The edits are spread at random over the screens and cells of all six games."""
    with tempfile.TemporaryDirectory() as name:
        scratch, program = Path(name), setup.program
        rom, work = scratch / "game.nds", scratch / "work"
        write_rom(setup.corpus / "nitro/games", rom)
        run([program, "convert", rom / "0", "--only", "pictures", "-o", work])
        pictures = sorted(path for path in work.rglob("*.png") if path.is_file())
        random.Random(1).shuffle(pictures)
        copying, _ = best(scratch, "copy.nds", "cp", "--reflink=never", rom)
        rows, total = [], len(pictures)
        for count, more, limit in (1, 1, 1), (EDITS, EDITS - 1, 2):
            edit_more(setup, rom, pictures, more)
            usage, new = best(
                scratch, "new.nds", program, "import", work, "--into", rom, "-o"
            )
            job = f"`import FOLDER`, {count} of {total:,} pictures edited, CPU time"
            ours = f"{usage.cpu_seconds:.2f} s, {megabytes(usage.peak_bytes)}"
            must = Target(f"{limit} s", usage.cpu_seconds <= limit)
            peer = f"`cp` of the {rom.stat().st_size >> 20} MiB: {copying.cpu_seconds:.2f} s"
            rows.append(Row(job, ours, peer, "", must, NO_GOAL))
        return [one_picture(setup, rom, rows[0].peer), *rows, *patches(setup, rom, new)]


def one_picture(setup: Setup, rom: Path, peer: str) -> Row:
    """A title screen in a compressed archive, whose tiles lie in the archive beside it."""
    screen, picture = rom / TITLE, rom.with_name("title.png")
    run([setup.program, "convert", screen, "-o", picture])
    if not paint(picture):
        raise RuntimeError("the title was not changed")
    usage, _ = best(
        rom.parent, "one.nds", setup.program, "import", picture, "--into", screen, "-o"
    )
    ours = f"{usage.cpu_seconds:.2f} s, {megabytes(usage.peak_bytes)}"
    must = Target("1 s", usage.cpu_seconds <= 1)
    return Row("`import` of one picture, CPU time", ours, peer, "", must, NO_GOAL)


def patches(setup: Setup, old: Path, new: Path) -> list[Row]:
    """xdelta3 must make the edited ROM of our patch."""
    scratch, program = old.parent, setup.program
    ours, patch = best(scratch, "ours.xdelta", program, "patch", "make", old, new, "-o")
    peer, theirs = best(scratch, "theirs.xdelta", "xdelta3", "-e", "-s", old, new)
    applying, _ = best(scratch, "a.nds", program, "patch", "apply", old, patch, "-o")
    decoding, result = best(scratch, "b.nds", "xdelta3", "-d", "-s", old, patch)
    if not filecmp.cmp(new, result, shallow=False):
        raise RuntimeError("the patch does not give the edited ROM")

    def row(job: str, ours: Usage, peer: Usage, must: Target) -> Row:
        own, other = (
            f"{usage.cpu_seconds:.2f} s, {megabytes(usage.peak_bytes)}"
            for usage in (ours, peer)
        )
        ratio = f"{ours.cpu_seconds / peer.cpu_seconds:.2f}x"
        return Row(f"{job}, CPU time", own, f"xdelta3: {other}", ratio, must, NO_GOAL)

    is_met = max(ours.cpu_seconds, ours.elapsed_seconds) < 2 and ours.peak_bytes < 200e6
    size, other = patch.stat().st_size, theirs.stat().st_size
    return [
        row(f"`patch make` for the {EDITS}", ours, peer, Target("2 s, 200 MB", is_met)),
        Row(
            "That patch, bytes",
            f"{size:,}",
            f"xdelta3: {other:,}",
            f"{size / other:.2f}x",
            NO_GOAL,
            NO_GOAL,
        ),
        row("`patch apply`", applying, decoding, NO_GOAL),
    ]


JOBS: dict[str, Job] = {"edits": edits}
