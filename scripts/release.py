#!/usr/bin/env python3
"""Makes the files of a release, each with its SHA-256 beside it, and prints their paths. It publishes nothing.

program   the archive for this system, with the manual, the man page and the shell completions
windows   the same for Windows, from another system; needs MinGW and Rust's x86_64-pc-windows-gnu target
wheel     the Python wheel for this system; needs maturin
sdist     the Python source distribution; needs maturin
web       parapara.html, the site and the npm package; needs npm and Rust's wasm32-unknown-unknown target
"""

import argparse
import functools
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from licences import ROOT, dependencies, heading, output_of, write_notices

PARTS = ("program", "windows", "wheel", "sdist", "web")
WINDOWS = "x86_64-pc-windows-gnu"
NOTICES = "THIRD-PARTY-LICENSES.txt"
GENERATED = {
    "man": "man/parapara.1",
    "bash": "completions/parapara.bash",
    "elvish": "completions/parapara.elv",
    "fish": "completions/parapara.fish",
    "powershell": "completions/_parapara.ps1",
    "zsh": "completions/_parapara",
}
# The manual links to these.
SHIPPED = (
    "*.md",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "docs/**/*.*",
    "examples/*.*",
    "bindings/wasm/README.md",
    "bindings/python/examples/*.py",
)


@functools.cache
def host() -> str:
    """The system that this runs on, as Rust names it."""
    return output_of("rustc", "--print", "host-tuple").strip()


def version() -> str:
    """The version in Cargo.toml."""
    return (
        output_of("cargo", "pkgid", "--package=parapara")
        .strip()
        .replace("#", "@")
        .split("@")[-1]
    )


def rust_flags(system: str) -> str:
    """A flag for Cargo: no path of this machine in the build, and on Windows no need for Visual C++'s runtime."""
    flags = [
        f"--remap-path-prefix={os.environ.get('CARGO_HOME', Path.home() / '.cargo')}=cargo"
    ]
    flags += ["-Ctarget-feature=+crt-static"] * system.endswith("msvc")
    return f"--config=build.rustflags={json.dumps(flags)}"


def build(system: str) -> Path:
    """Builds the program."""
    command = ["cargo", "build", "--release", "--locked", rust_flags(system)]
    command += [f"--target={system}"] * (system != host())
    messages = output_of(*command, "--message-format=json-render-diagnostics")
    built = (json.loads(line).get("executable") for line in messages.splitlines())
    return Path(next(filter(None, built)))


@dataclass
class Release:
    """Each part puts its files into `folder`. A program that is `None` is built when it is needed."""

    folder: Path
    host_program: Path | None
    windows_program: Path | None
    profile: str

    def own_program(self) -> Path:
        """The program for this system."""
        self.host_program = (self.host_program or build(host())).resolve()
        return self.host_program

    def program(self) -> None:
        """The archive for this system."""
        self.archive(self.own_program(), host())

    def windows(self) -> None:
        """The zip for Windows."""
        self.archive(self.windows_program or build(WINDOWS), WINDOWS)

    def archive(self, program: Path, system: str) -> None:
        """A program with its manual and all licences."""
        name = f"parapara-{version()}-{system}"
        with tempfile.TemporaryDirectory() as scratch:
            top = Path(scratch, name)
            for file in (file for pattern in SHIPPED for file in ROOT.glob(pattern)):
                copy = top / file.relative_to(ROOT)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, copy)
            shutil.copy(program, top)
            for what, path in GENERATED.items():
                (top / path).parent.mkdir(exist_ok=True)
                (top / path).write_bytes(
                    subprocess.check_output([self.own_program(), "generate", what])
                )
            write_notices(dependencies(system), top / NOTICES)
            kind = "zip" if "windows" in system else "gztar"
            shutil.make_archive(str(self.folder / name), kind, scratch, name)

    def wheel(self) -> None:
        """One wheel for every Python from 3.10 on."""
        # pyproject.toml takes every LICENSE-* of the root into the wheel.
        notices = ROOT / "LICENSE-THIRD-PARTY"
        try:
            write_notices(
                dependencies(host(), "bindings/python/Cargo.toml", "extension"), notices
            )
            flags = [rust_flags(host())] * (self.profile != "dev")
            self.run(
                "maturin",
                "build",
                "--locked",
                f"--profile={self.profile}",
                *flags,
                f"--out={self.folder}",
            )
        finally:
            notices.unlink(missing_ok=True)

    def sdist(self) -> None:
        """The sources that pip builds the package from."""
        self.run("maturin", "sdist", f"--out={self.folder}")

    def web(self) -> None:
        """The page alone, the page for a host, and the npm package."""
        self.run("bash", "scripts/build-web")
        packages = dependencies("wasm32-unknown-unknown", "bindings/wasm/Cargo.toml")
        site, package = ROOT / "target/web/site", ROOT / "bindings/wasm"
        for folder in (site, package / "dist"):
            write_notices(packages, folder / NOTICES)
        shutil.make_archive(
            str(self.folder / f"parapara-{version()}-site"), "zip", site
        )
        self.run(
            "npm",
            "pack",
            "--silent",
            "--ignore-scripts",
            f"--pack-destination={self.folder}",
            str(package),
        )
        # The texts themselves would make the page a tenth larger.
        crates = "\n".join(
            f"{heading(p)} {p['repository'] or ''}".replace("--", "- -")
            for p in packages
        )
        comment = f"<!--\nparapara is under MIT or Apache-2.0. It holds these crates, whose licences are in {NOTICES} of its site's zip:\n{crates}\n-->\n"
        page = (ROOT / "target/web/parapara.html").read_bytes()
        (self.folder / "parapara.html").write_bytes(page + comment.encode())

    def run(self, program: str, *words: str) -> None:
        """Runs a tool in the checkout. What it prints is no path of ours."""
        found = shutil.which(program)
        if not found:
            raise RuntimeError(f"{program} is not installed")
        subprocess.run([found, *words], cwd=ROOT, stdout=sys.stderr, check=True)


def main() -> None:
    """Makes the chosen parts. If one fails, the output folder gets nothing."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="by default, all")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", default=ROOT / "target/dist"
    )
    parser.add_argument(
        "--program", type=Path, metavar="FILE", help="pack this build, and make none"
    )
    parser.add_argument(
        "--windows-program", type=Path, metavar="FILE", help="the same for Windows"
    )
    parser.add_argument(
        "--profile", default="python", help="Cargo's profile for the wheel"
    )
    arguments = parser.parse_args()
    for part in set(arguments.parts) - set(PARTS):
        parser.error(f"no part {part}; choose from {', '.join(PARTS)}")
    parts = arguments.parts or [
        part for part in PARTS if part != "windows" or "windows" not in host()
    ]
    with tempfile.TemporaryDirectory() as scratch:
        release = Release(
            Path(scratch),
            arguments.program,
            arguments.windows_program,
            arguments.profile,
        )
        for part in parts:
            getattr(release, part)()
        arguments.output.mkdir(parents=True, exist_ok=True)
        for file in sorted(release.folder.iterdir()):
            digest = hashlib.sha256(file.read_bytes()).hexdigest()
            path = Path(shutil.move(file, arguments.output / file.name)).resolve()
            # `sha256sum --check` takes a carriage return for part of the name.
            Path(f"{path}.sha256").write_bytes(f"{digest}  {path.name}\n".encode())
            print(path)


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"release.py: {error}")
