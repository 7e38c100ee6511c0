#!/usr/bin/env python3
"""Makes the release archive for this system: the program, its manual, shell completions and all licences."""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
GENERATED = {
    "man": "man/parapara.1",
    "bash": "completions/parapara.bash",
    "elvish": "completions/parapara.elv",
    "fish": "completions/parapara.fish",
    "powershell": "completions/_parapara.ps1",
    "zsh": "completions/_parapara",
}
SHIPPED = ("README.md", "ARCHITECTURE.md", "LICENSE-APACHE", "LICENSE-MIT")
LICENCE_NAMES = ("licen", "copying", "copyright", "notice", "unlicense")

Package = dict[str, Any]


def output_of(*command: str | Path) -> str:
    """Runs a command in the checkout."""
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def build() -> Path:
    """Builds the program, with no path of this machine in it."""
    cargo_home = os.environ.get("CARGO_HOME", Path.home() / ".cargo")
    remap = json.dumps([f"--remap-path-prefix={cargo_home}=cargo"])
    command = [
        "cargo",
        "build",
        "--release",
        "--locked",
        f"--config=build.rustflags={remap}",
    ]
    messages = output_of(*command, "--message-format=json-render-diagnostics")
    built = (json.loads(line).get("executable") for line in messages.splitlines())
    return Path(next(filter(None, built)))


def dependencies(system: str) -> list[Package]:
    """The crates of others that the program is made of on this system."""
    tree = output_of("cargo", "tree", "--locked", "--edges=normal", "--prefix=none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    command = ["cargo", "metadata", "--locked", "--format-version=1"]
    packages = json.loads(output_of(*command, "--filter-platform", system))["packages"]
    return [
        p for p in packages if p["source"] and (p["name"], f"v{p['version']}") in used
    ]


def licence_notice(package: Package) -> str:
    """A crate's licence and the texts that it comes with."""
    folder = Path(package["manifest_path"]).parent
    tops = [
        path for path in folder.iterdir() if path.name.lower().startswith(LICENCE_NAMES)
    ]
    files = sorted(
        path for top in tops for path in [top, *top.glob("*")] if path.is_file()
    )
    if not package["license"] and not files:
        raise RuntimeError(f"{package['name']} states no licence")
    heading = f"{package['name']} {package['version']}: {package['license']}"
    about = [f"By {', '.join(package['authors'])}"] * bool(package["authors"])
    about += [f"Source: {package['repository']}"] * bool(package["repository"])
    texts = [file.read_text(encoding="utf-8", errors="replace") for file in files]
    return "\n\n".join(["=" * 80, "\n".join([heading, *about]), *texts])


def lay_out(folder: Path, program: Path, system: str) -> None:
    """Fills the folder that the archive holds."""
    shutil.copytree(ROOT / "docs", folder / "docs")
    for file in [program, *(ROOT / name for name in SHIPPED)]:
        shutil.copy(file, folder)
    for what, name in GENERATED.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(
            subprocess.check_output([program, "generate", what])
        )
    notices = "\n\n".join(map(licence_notice, dependencies(system)))
    (folder / "THIRD-PARTY-LICENSES.txt").write_text(notices, encoding="utf-8")


def main() -> None:
    """Prints the archive's path. Its SHA-256 lies beside it."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--program", type=Path, metavar="FILE", help="pack this build, and make none"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", default=ROOT / "target/dist"
    )
    arguments = parser.parse_args()
    program = (arguments.program or build()).resolve()
    system = output_of("rustc", "--print", "host-tuple").strip()
    name = f"parapara-{output_of(program, '--version').split()[1]}-{system}"
    with tempfile.TemporaryDirectory() as scratch:
        lay_out(Path(scratch, name), program, system)
        kind = "zip" if "windows" in system else "gztar"
        base = str(arguments.output.resolve() / name)
        archive = Path(shutil.make_archive(base, kind, scratch, name))
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    Path(f"{archive}.sha256").write_text(f"{digest}  {archive.name}\n")
    print(archive)


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"release.py: {error}")
