"""Listing and repacking a ROM as large as the largest games. No peer is timed."""

import filecmp
import importlib
import itertools
import tempfile
from pathlib import Path

from measure import NO_GOAL, Command, Job, Row, Setup, Target, megabytes, run

SIZE = 256 << 20


def write_rom(setup: Setup, path: Path) -> int:
    """Has ndspy fill a ROM with the corpus's files, compressed ones too, and gives their number."""
    folders = (setup.corpus / "nitro" / name for name in ("graphics", "compression"))
    paths = sorted(file for folder in folders for file in folder.iterdir())
    rom, size = importlib.import_module("ndspy.rom").NintendoDSRom(), 0
    rom.arm9 = rom.arm7 = bytes(0x1000)
    for content in itertools.cycle([file.read_bytes() for file in paths]):
        size += len(content) + 512
        if size > SIZE:
            break
        rom.filenames.files.append(f"{len(rom.files)}.bin")
        rom.files.append(content)
    rom.saveToFile(path)
    return len(rom.files)


def large_rom(setup: Setup) -> list[Row]:
    """Each command runs once, with the ROM in the system's cache."""
    with tempfile.TemporaryDirectory() as scratch:
        rom, folder, packed = (Path(scratch, name) for name in ("a.nds", "a", "b.nds"))
        count = write_rom(setup, rom)
        commands: dict[str, Command] = {
            "info": [rom],
            "unpack": [rom, "-o", folder],
            "pack": [folder, "-o", packed],
            "replace": [rom, "0.bin", __file__, "-o", Path(scratch, "c.nds")],
        }
        rows = []
        for name, words in commands.items():
            usage = run([setup.program, name, *words])
            job = f"`{name}`, {rom.stat().st_size >> 20} MiB in {count:,} files"
            ours = f"{usage.cpu_seconds:.2f} s of CPU, {megabytes(usage.peak_bytes)}"
            must = Target("10 s", usage.cpu_seconds < 10)
            rows.append(Row(job, ours, "", "", must, NO_GOAL))
        if not filecmp.cmp(rom, packed, shallow=False):
            raise RuntimeError("the ROM was not packed as it had been")
    return rows


JOBS: dict[str, Job] = {"rom": large_rom}
