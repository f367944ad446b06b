"""Runs programs, and makes the captures and materials that the sections share."""
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("TRAMA_SHARED", ROOT.parent / "shared"))
BUILD = ROOT / "build/release"
TRAMA = BUILD / "bin/trama"
MODELS = ("spmm", "pyramid", "relief")

SHOE = SHARED / "data/models/MaterialsVariantsShoe/MaterialsVariantsShoe.gltf"
SHOE_CAMERA, SHOE_TARGET, SHOE_LIGHT = "0.108,0.306,0.306", "0.002,0.076,0.005", "0.356,0.785,0.359"
SHOE_VIEW = [
    "--camera",
    SHOE_CAMERA,
    "--target",
    SHOE_TARGET,
    "--fov",
    "39.6",
    "--point-light",
    SHOE_LIGHT,
    "--resolution",
    "512x512",
]

Word = str | Path
Result = dict[str, Any]


@dataclass
class Run:
    output: str
    seconds: float
    peak_bytes: int
    cpu_seconds: float

    def json(self) -> Result:
        return dict(json.loads(self.output))


def run(*command: Word) -> Run:
    # GNU time's own child starts small, where ours would inherit this process's peak.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M %U %S", "-o", usage.name, *command],
            stdout=subprocess.PIPE,
            text=True,
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"bench: {' '.join(map(str, command))} failed")
        kilobytes, user_s, system_s = usage.read().split()
        return Run(done.stdout, seconds, 1024 * int(kilobytes), float(user_s) + float(system_s))


def shoe_scene(material: Word, model: Path = SHOE, occlusion: str = "off") -> list[Word]:
    return [model, "--material", material, "--floor", material, *SHOE_VIEW, "--ao", occlusion]


def frame_times(scene: list[Word], seconds: float = 1.5) -> Result:
    return run(
        TRAMA, "bench", *scene, "--device", "cpu", "--seconds", str(seconds), "--json"
    ).json()


def psnr(capture: Path, material: Path, *flags: str) -> float:
    return float(run(TRAMA, "compare", capture, material, "--json", *flags).json()["psnr_db"])


class Bench:
    def __init__(self, work: Path) -> None:
        self.work = work
        work.mkdir(parents=True, exist_ok=True)

    def capture(self, name: str, crop: int = 256) -> Path:
        path = self.work / (f"{name}.zip" if crop == 256 else f"{name}{crop}.zip")
        if not path.exists():
            run(
                SHARED / "tools/expand-capture",
                SHARED / "data/bonn-factors" / name,
                path,
                "--crop",
                str(crop),
            )
        return path

    def material_path(self, name: str, model: str) -> Path:
        return self.work / f"{name}-{model}.trama"

    def fit(self, name: str, model: str) -> Run:
        """A mixture or a relief as by default, and a pyramid in half the bytes of the SVD's 46."""
        size = ["--size", "3.9MB"] if model == "pyramid" else []
        return run(
            TRAMA,
            "fit",
            self.capture(name),
            "--model",
            model,
            *size,
            "-o",
            self.material_path(name, model),
        )

    def material(self, name: str = "wool", model: str = "spmm") -> Path:
        if not self.material_path(name, model).exists():
            self.fit(name, model)
        return self.material_path(name, model)
