"""Textures against ndspy, 4x4 compression, and a large font."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from measure import NO_GOAL, Job, Row, Setup, Target, Usage, best_of, cpu_row

RUNS = 9
GLYPHS = 7000
DRAW = """
import json, sys, time
from pathlib import Path
import ndspy.color, ndspy.model, ndspy.texture, PIL.Image
pairs = json.loads(Path(sys.argv[3]).read_text())
ndspy.color.prepareLUTs()
start = time.process_time()
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        read = ndspy.model.NSBMD if path.suffix == ".nsbmd" else ndspy.texture.NSBTX
        file = read(path.read_bytes())
        # Its own renderAsImage fails on the colours as it has read them.
        pack = lambda palette: [ndspy.color.pack(*colour) for colour in palette.colors]
        palettes = {name: pack(palette) for name, palette in file.palettes}
        for number, (_, texture) in enumerate(file.textures):
            picture = ndspy.texture.renderTextureDataAsImage(
                texture.data1, texture.data2, texture.format, texture.width, texture.height,
                palettes.get(pairs[path.name][number]), texture.isColor0Transparent)
            picture.save(f"{sys.argv[2]}/{path.stem}.{number}.png")
        if file.textures:
            print(path.name, file=sys.stderr)
    except Exception:
        for drawn in Path(sys.argv[2]).glob(f"{path.stem}.*"):
            drawn.unlink()
print(time.process_time() - start)
"""


def call(setup: Setup, *words: str | Path) -> str:
    """Runs the program, and gives its standard output."""
    command = [setup.program, *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def textures(setup: Setup) -> list[Row]:
    """Only the files that the peer draws count. It is told the palettes, and its time leaves out its start."""
    with tempfile.TemporaryDirectory() as name:
        scratch, files, drawn = Path(name), Path(name, "files"), Path(name, "drawn")
        files.mkdir()
        drawn.mkdir()
        pairs = {}
        for path in (setup.corpus / "nitro/assets").glob("*.nsb??"):
            shutil.copy(path, files)
            listed = json.loads(call(setup, "info", "--json", path))["textures"]
            pairs[path.name] = [texture["palette"] for texture in listed]
        (scratch / "pairs").write_text(json.dumps(pairs))
        command = [sys.executable, "-c", DRAW, files, drawn, scratch / "pairs"]
        first = subprocess.run(
            list(map(str, command)), check=True, capture_output=True, text=True
        )
        for path in files.iterdir():
            if path.name not in first.stderr.split():
                path.unlink()
        peer = min(
            float(
                subprocess.check_output(
                    list(map(str, command)), stderr=subprocess.DEVNULL
                )
            )
            for _ in range(RUNS)
        )
        usage, ours = best_of(
            RUNS, lambda out: [setup.program, "convert", files, "-o", out], scratch
        )
        count = sum(path.suffix == ".png" for path in ours)
        if count != len(list(drawn.iterdir())):
            raise RuntimeError("the peer drew another number of textures")
    return [cpu_row(f"{count} textures to PNG", usage, Usage(peer, 0, peer), 10)]


def decibels(original: Path, copy: Path) -> float:
    """The peak signal-to-noise ratio over red, green and blue."""
    one, other = (
        np.asarray(Image.open(path).convert("RGB"), dtype=float)
        for path in (original, copy)
    )
    return float(10 * np.log10(255**2 / np.mean((one - other) ** 2)))


def mosaic(setup: Setup, scratch: Path) -> Image.Image:
    """256x256 pixels of the corpus's 16 most colourful opaque textures, each resampled to 64x64."""
    files = sorted((setup.corpus / "nitro/assets").glob("*.nsb??"))
    call(setup, "convert", *files, "-o", scratch / "all")
    pictures = [
        Image.open(path).convert("RGBA") for path in sorted(scratch.rglob("*.png"))
    ]
    parts = [
        picture.resize((64, 64), Image.Resampling.LANCZOS).convert("RGB")
        for picture in pictures
        if min(picture.size) >= 32 and np.asarray(picture)[..., 3].all()
    ]
    parts.sort(key=lambda part: -len(part.getcolors(64 * 64) or []))
    whole = Image.new("RGB", (256, 256))
    for number, part in enumerate(parts[:16]):
        whole.paste(part, (64 * (number % 4), 64 * (number // 4)))
    return whole


def compression(setup: Setup) -> list[Row]:
    """One picture in 4x4 compression, and in 256 colours."""
    with tempfile.TemporaryDirectory() as name:
        scratch, picture = Path(name), Path(name, "a.png")
        mosaic(setup, scratch).save(picture)

        def made(texels: str) -> tuple[Usage, str]:
            words = ["import", str(picture), "--texture-format", texels, "-o"]
            usage, [file] = best_of(
                3, lambda out: [setup.program, *words, out / "a.nsbtx"], scratch
            )
            call(setup, "convert", file, "-o", scratch / f"{texels}.png")
            error = decibels(picture, scratch / f"{texels}.png")
            return usage, f"{error:.1f} dB in {file.stat().st_size:,} bytes"

        (usage, error), (_, other) = made("tex4x4"), made("palette256")
    seconds = usage.cpu_seconds
    return [
        Row(
            "256x256 to 4x4, CPU time",
            f"{seconds:.2f} s",
            "",
            "",
            Target("under 1 s", seconds < 1),
            NO_GOAL,
        ),
        Row("Its PSNR, beside 256 colours", error, other, "", NO_GOAL, NO_GOAL),
    ]


def font(setup: Setup) -> list[Row]:
    """A font of 16x16 cells at 2 bits a pixel, whose glyphs are noise, which PNG compresses worst."""
    with tempfile.TemporaryDirectory() as name:
        scratch, file = Path(name), Path(name, "a.nftr")
        shape = (17 * (GLYPHS // 64 + 1) + 1, 17 * 64 + 1)
        greys = 85 * np.random.default_rng(1).integers(0, 4, shape, dtype=np.uint8)
        greys[-17:, 17 * (GLYPHS % 64) :] = 255
        Image.fromarray(greys).save(scratch / "a.png")
        widths = {"left": 0, "width": 16, "advance": 16}
        glyphs = [
            {"cell": cell, "chars": chr(0x4E00 + 2 * cell)} | widths
            for cell in range(GLYPHS)
        ]
        sizes = {"cell_width": 16, "cell_height": 16, "baseline": 14, "line_height": 16}
        document = sizes | {
            "version": 1,
            "format": "nftr",
            "sheet": "a.png",
            "columns": 64,
            "encoding": "utf-16",
            "depth": 2,
            "fallback": 0,
            "default_widths": widths,
            "glyphs": glyphs,
        }
        (scratch / "a.json").write_text(json.dumps(document))
        call(setup, "import", scratch / "a.json", "-o", file)
        out, parts = best_of(
            3, lambda out: [setup.program, "unpack", file, "-o", out / "a"], scratch
        )
        folder = parts[0].parent
        back, [packed] = best_of(
            3,
            lambda out: [setup.program, "pack", folder, "-o", out / "a.nftr"],
            scratch,
        )
        if packed.read_bytes() != file.read_bytes():
            raise RuntimeError("the font did not come back the same")
    seconds = out.cpu_seconds + back.cpu_seconds
    job = f"A font of {GLYPHS:,} glyphs unpacked and packed, CPU time"
    must = Target("under 0.5 s", seconds < 0.5)
    return [Row(job, f"{seconds:.2f} s", "", "", must, NO_GOAL)]


JOBS: dict[str, Job] = {"textures": textures, "4x4": compression, "font": font}
