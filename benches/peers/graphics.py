"""DS graphics to PNG, against nitrogfx-py, and how pairing grows with an archive."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import (
    HERE,
    NO_GOAL,
    Job,
    Row,
    Setup,
    Target,
    Usage,
    best_of,
    cpu_row,
    total_bytes,
)

# nitrogfx-py pins an old Pillow, so it has an environment of its own.
PEER = HERE.parent.parent / "target/venv-nitrogfx"
RUNS = 9
DRAW = """
import sys, time
from pathlib import Path
from nitrogfx.convert import NCGR, NCLR, NSCR, ncgr_to_png, nscr_to_png
start, began = time.process_time(), time.perf_counter()
for path in sorted(Path(sys.argv[1]).glob("*.ncgr")):
    screen, out = path.with_suffix(".nscr"), f"{sys.argv[2]}/{path.stem}.png"
    try:
        tiles, palette = NCGR.load_from(path), NCLR.load_from(path.with_suffix(".nclr"))
        if screen.exists():
            nscr_to_png(out, tiles, NSCR.load_from(screen), palette)
        else:
            ncgr_to_png(tiles, out, palette)
    except Exception:
        Path(out).unlink(missing_ok=True)
print(time.process_time() - start, time.perf_counter() - began)
"""


def lay_out(setup: Setup, folder: Path) -> None:
    """Copies each sheet and screen with its companions, under one name."""
    source = setup.corpus / "nitro/graphics"
    folder.mkdir()
    for number, entry in enumerate(json.loads((source / "expected.json").read_text())):
        if entry["kind"] in ("sheet", "screen"):
            for role, name in entry["files"].items():
                shutil.copy(source / name, folder / f"{number}.{role}")


def pictures(setup: Setup) -> list[Row]:
    """Only what the peer draws counts. Its time leaves out starting Python; ours includes finding companions."""
    if not PEER.is_dir():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([PEER / "bin/pip", "-q", "install", "nitrogfx-py"], check=True)
    with tempfile.TemporaryDirectory() as name:
        scratch, sets, drawn = Path(name), Path(name, "sets"), Path(name, "drawn")
        lay_out(setup, sets)
        drawn.mkdir()
        command = [str(PEER / "bin/python"), "-c", DRAW, str(sets), str(drawn)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        for path in sets.iterdir():
            if not (drawn / f"{path.stem}.png").exists():
                path.unlink()
        times = [subprocess.check_output(command).split() for _ in range(RUNS)]
        cpu, elapsed = min((float(cpu), float(elapsed)) for cpu, elapsed in times)
        theirs = list(drawn.iterdir())
        usage, ours = best_of(
            RUNS, lambda out: [setup.program, "convert", sets, "-o", out], scratch
        )
        if len(ours) != len(theirs):
            raise RuntimeError(f"{len(theirs)} sets gave {len(ours)} pictures")
        sizes = total_bytes(ours), total_bytes(theirs)
    job = f"{len(ours)} sheets and screens to PNG"
    return [
        cpu_row(job, usage, Usage(cpu, 0, elapsed), 5),
        Row(
            "The same, bytes",
            f"{sizes[0]:,}",
            f"{sizes[1]:,}",
            f"{sizes[0] / sizes[1]:.2f}x",
            Target("no larger", sizes[0] <= sizes[1]),
            NO_GOAL,
        ),
    ]


def archive_seconds(setup: Setup, members: int) -> float:
    """The CPU time for a NARC of one small screen's three files, over and over."""
    with tempfile.TemporaryDirectory() as name:
        scratch, sets, folder = Path(name), Path(name, "sets"), Path(name, "members")
        lay_out(setup, sets)
        screen = min(sets.glob("*.nscr"), key=lambda path: path.stat().st_size)
        folder.mkdir()
        for number in range(members):
            role = (".nclr", ".ncgr", ".nscr")[number % 3]
            (folder / f"{number:05}").hardlink_to(screen.with_suffix(role))
        archive = scratch / "all.narc"
        pack = [str(setup.program), "pack", str(folder), "-o", str(archive)]
        subprocess.run(pack, check=True, capture_output=True)
        usage, _ = best_of(
            2, lambda out: [setup.program, "convert", archive, "-o", out], scratch
        )
        return usage.cpu_seconds


def pairing(setup: Setup) -> list[Row]:
    """Ten times the members should take about ten times as long."""
    small, large = archive_seconds(setup, 1000), archive_seconds(setup, 10_000)
    return [
        Row(
            "An archive of 10,000 members to PNG, CPU time",
            f"{large:.2f} s",
            "",
            f"{large / small:.1f}x that of 1,000",
            Target("at most 15x", large <= 15 * small),
            NO_GOAL,
        )
    ]


JOBS: dict[str, Job] = {"graphics": pictures, "pairing": pairing}
