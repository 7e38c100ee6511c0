"""Runs a command and measures it, and lays out the results as Markdown."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
MEGABYTE = 1e6
HEADINGS = ("Job", "parapara", "Peer", "Ratio", "Must reach", "Goal")

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Setup:
    """What is measured, and on which files. `released` is the first release's program, if it is at hand."""

    program: Path
    corpus: Path
    released: Path | None


@dataclass(frozen=True)
class Usage:
    """What one run cost. CPU time is user plus system, children included."""

    cpu_seconds: float
    peak_bytes: int
    elapsed_seconds: float


@dataclass(frozen=True)
class Target:
    """A figure to reach, in words, and whether it was."""

    text: str
    met: bool

    def __str__(self) -> str:
        return self.text and f"{self.text}: {'met' if self.met else '**missed**'}"


NO_GOAL = Target("", met=True)


@dataclass(frozen=True)
class Row:
    """One line of a table."""

    job: str
    ours: str
    peer: str
    ratio: str
    must: Target
    goal: Target


Job = Callable[[Setup], list[Row]]


def run(command: Command) -> Usage:
    """Runs a command with its output discarded, and raises if it fails.

    GNU time gives the peak, because that of a direct child would count this interpreter too.
    """
    with tempfile.TemporaryFile() as messages, tempfile.NamedTemporaryFile() as peak:
        start = time.perf_counter()
        process = subprocess.Popen(
            ["time", "--format=%M", f"--output={peak.name}", *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=messages,
        )
        _, status, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            messages.seek(0)
            sys.stderr.write(messages.read().decode(errors="replace"))
            raise subprocess.CalledProcessError(process.returncode, command[0])
        return Usage(usage.ru_utime + usage.ru_stime, 1024 * int(peak.read()), elapsed)


def best_of(
    runs: int, command: Callable[[Path], Command], scratch: Path
) -> tuple[Usage, list[Path]]:
    """The run with the least CPU time, and the files it wrote. Each run gets an empty folder, so none skips work."""
    folders = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(runs)]
    results = [(run(command(folder)), folder) for folder in folders]
    usage, folder = min(results, key=lambda result: result[0].cpu_seconds)
    return usage, sorted(path for path in folder.rglob("*") if path.is_file())


def total_bytes(files: Sequence[Path]) -> int:
    """The sum of the files' sizes."""
    return sum(file.stat().st_size for file in files)


def megabytes(count: float) -> str:
    """A size, for a table."""
    return f"{count / MEGABYTE:.2f} MB"


def cpu_row(
    job: str,
    ours: Usage,
    peer: Usage,
    must: float | None = None,
    goal: float | None = None,
) -> Row:
    """Compares CPU times with the factors by which ours should be less."""
    ratio = peer.cpu_seconds / ours.cpu_seconds
    return Row(
        f"{job}, CPU time",
        f"{ours.cpu_seconds:.3f} s",
        f"{peer.cpu_seconds:.3f} s",
        f"{ratio:.1f}x less",
        NO_GOAL if must is None else Target(f"{must}x less", ratio >= must),
        NO_GOAL if goal is None else Target(f"{goal}x less", ratio >= goal),
    )


def bytes_row(
    job: str,
    ours: Sequence[Path],
    peer: Sequence[Path],
    must: float | None = None,
    goal: float | None = None,
) -> Row:
    """Compares the sizes of files with the ratios that ours should stay within."""
    ratio = total_bytes(ours) / total_bytes(peer)
    return Row(
        f"{job}, bytes",
        megabytes(total_bytes(ours)),
        megabytes(total_bytes(peer)),
        f"{ratio:.2f}x",
        NO_GOAL if must is None else Target(f"at most {must}x", ratio <= must),
        NO_GOAL if goal is None else Target(f"at most {goal}x", ratio <= goal),
    )


def table(rows: Sequence[Row]) -> str:
    """The rows as a Markdown table."""
    lines: list[Sequence[object]] = [HEADINGS, ["---"] * len(HEADINGS)]
    lines += [(r.job, r.ours, r.peer, r.ratio, r.must, r.goal) for r in rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
