"""The DS's codecs, against ndspy and nlzss11. All run in memory, on one thread."""

import importlib
import subprocess
import time
from collections.abc import Callable

from measure import HERE, MEGABYTE, NO_GOAL, Job, Row, Setup, Target

BEST_LZ10 = 1_637_458
BEST_LZ11 = 1_489_708


def run_ours(setup: Setup) -> dict[str, tuple[int, float, float]]:
    """For each codec and effort: the bytes, and the seconds to write and to read them."""
    command = [
        "cargo",
        "bench",
        "--quiet",
        "-p",
        "parapara-nitro",
        "--bench",
        "codecs",
        "--",
    ]
    folder = str(setup.corpus / "nitro" / "bench")
    lines = subprocess.check_output([*command, folder], cwd=HERE, text=True)
    rows = [line.split() for line in lines.splitlines()]
    return {f"{r[0]} {r[1]}": (int(r[2]), float(r[3]), float(r[4])) for r in rows}


def run_peer(module: str, files: list[bytes], runs: int) -> tuple[int, float]:
    """The bytes that a peer writes, and its least CPU time."""
    compress: Callable[[bytes], bytes] = importlib.import_module(module).compress
    results = []
    for _ in range(runs):
        start = time.process_time()
        size = sum(len(compress(file)) for file in files)
        results.append((size, time.process_time() - start))
    return min(results)


def figures(size: int, seconds: float) -> str:
    """A size and a time, for a table."""
    return f"{size:,} B in {seconds:.3f} s"


def codecs(setup: Setup) -> list[Row]:
    """Each file is compressed alone, headers included."""
    paths = sorted((setup.corpus / "nitro" / "bench").glob("*.bin"))
    files = [path.read_bytes() for path in paths]
    ours = run_ours(setup)
    ndspy, nlzss = run_peer("ndspy.lz10", files, 1), run_peer("nlzss11", files, 9)
    lz10, lz11, fast = ours["lz10 Shortest"], ours["lz11 Shortest"], ours["lz11 Fast"]
    rows = [
        Row(
            "LZ10, shortest",
            figures(*lz10[:2]),
            f"ndspy: {figures(*ndspy)}",
            f"{ndspy[1] / lz10[1]:.0f}x faster",
            Target(
                f"{BEST_LZ10:,} B, 20x",
                lz10[0] <= BEST_LZ10 and ndspy[1] >= 20 * lz10[1],
            ),
            Target("50x", ndspy[1] >= 50 * lz10[1]),
        ),
        Row(
            "LZ11, shortest",
            figures(*lz11[:2]),
            "",
            "",
            Target(f"{BEST_LZ11:,} B", lz11[0] <= BEST_LZ11),
            NO_GOAL,
        ),
        Row(
            "LZ11, `--fast`",
            figures(*fast[:2]),
            f"nlzss11: {figures(*nlzss)}",
            f"{nlzss[1] / fast[1]:.2f}x faster",
            Target("smaller and faster", fast[0] < nlzss[0] and fast[1] < nlzss[1]),
            NO_GOAL,
        ),
    ]
    for codec in ("lz10", "lz11", "rle", "huff4", "huff8"):
        speed = sum(map(len, files)) / MEGABYTE / ours[f"{codec} Shortest"][2]
        must = Target("400 MB/s", speed >= 400)
        goal = Target("600 MB/s", speed >= 600) if "huff" in codec else NO_GOAL
        rows.append(
            Row(f"Decompressing {codec}", f"{speed:.0f} MB/s", "", "", must, goal)
        )
    return rows


JOBS: dict[str, Job] = {"codecs": codecs}
