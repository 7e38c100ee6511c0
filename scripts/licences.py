"""The licences of the crates of others that a build is made of."""

import json
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_NAMES = ("licen", "copying", "copyright", "notice", "unlicense")

Package = dict[str, Any]


def output_of(*command: str | Path) -> str:
    """Runs a command in the checkout."""
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def dependencies(
    system: str, manifest: str = "Cargo.toml", features: str = ""
) -> list[Package]:
    """The crates of others in the package of `manifest`, as it is built for `system`."""
    chosen = ["--locked", f"--manifest-path={manifest}", f"--features={features}"]
    edges = ["--edges=normal,no-proc-macro", "--prefix=none", f"--target={system}"]
    tree = output_of("cargo", "tree", *chosen, *edges)
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    about = ["--format-version=1", f"--filter-platform={system}"]
    packages = json.loads(output_of("cargo", "metadata", *chosen, *about))["packages"]
    return [
        p for p in packages if p["source"] and (p["name"], f"v{p['version']}") in used
    ]


def heading(package: Package) -> str:
    """A crate's name, version and licence."""
    return f"{package['name']} {package['version']}: {package['license']}"


def notice(package: Package) -> str:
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
    about = [f"By {', '.join(package['authors'])}"] * bool(package["authors"])
    about += [f"Source: {package['repository']}"] * bool(package["repository"])
    texts = [file.read_text(encoding="utf-8", errors="replace") for file in files]
    return "\n\n".join(["=" * 80, "\n".join([heading(package), *about]), *texts])


def write_notices(packages: list[Package], path: Path) -> None:
    """Writes the notices of all `packages` into one file."""
    path.write_text("\n\n".join(map(notice, packages)), encoding="utf-8")
