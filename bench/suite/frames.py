"""The two benchmark scenes, starting up, and shimmer at a distance."""
import statistics
import subprocess
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .bench import MODELS, SHARED, TRAMA, Bench, Result, Word, frame_times, run, shoe_scene


def box_scene(material: Path) -> list[Word]:
    return [
        SHARED / "data/models/CornellBox/CornellBox-Original.obj",
        "--material",
        material,
        "--camera",
        "0,1,3.4",
        "--target",
        "0,1,0",
        "--fov",
        "39.6",
        "--point-light",
        "0,1.8,0.3",
        "--ao",
        "off",
    ]


def scenes(bench: Bench) -> Result:
    results: Result = {}
    cases = [("shoe", name, model) for name in ("wool", "corduroy") for model in MODELS]
    for scene, name, model in cases + [("box", "wool", model) for model in MODELS]:
        material = bench.material(name, model)
        times = frame_times(shoe_scene(material) if scene == "shoe" else box_scene(material), 4)
        results[f"{scene}, {name}, {model}"] = times
        frame = times["frame_ms"]
        others = ", ".join(f"{target} {ms:.1f}" for target, ms in times["target_frame_ms"].items())
        print(
            f"{scene} {name:8} {model:8} {1000 / frame:5.1f} fps,"
            f" {frame / times['trace_only_ms']:.2f} x rays alone ({times['trace_only_ms']:.1f} ms),"
            f" scalar {times['scalar_frame_ms'] / frame:.1f} x slower; ms: {others};"
            f" {100 * times['measured_pixel_share']:.1f} % measured",
            flush=True,
        )
    return results


def wall_ms(*command: Word) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def start_up(bench: Bench) -> Result:
    help_ms = statistics.median(wall_ms(TRAMA, "--help") for _ in range(21))
    print(f"trama --help: {help_ms:.0f} ms")
    results: Result = {"help_ms": help_ms}
    for model in MODELS:
        scene = shoe_scene(bench.material("wool", model))
        command: list[Word] = [TRAMA, "render", *scene, "--spp", "1", "-o", bench.work / "shoe.png"]
        results[model] = statistics.median(wall_ms(*command) for _ in range(5))
        print(
            f"{model:8} to the written picture: {results[model]:.0f} ms,"
            f" {results[model] / frame_times(scene)['frame_ms']:.1f} frames,"
            f" {run(*command).peak_bytes / 1e6:.0f} MB"
        )
    return results


def horizon(bench: Bench, material: Path, *flags: str) -> NDArray[np.float64]:
    """A plane of 10 cm tiles from 30 cm up, with the horizon along the picture's top edge."""
    picture = bench.work / "horizon.png"
    run(
        TRAMA,
        "render",
        "plane",
        "--material",
        material,
        "--floor",
        material,
        "--tile-size",
        "0.1",
        "--camera",
        "0,0.3,0",
        "--target",
        "0,0.0321,-1",
        "--fov",
        "30",
        "--resolution",
        "160x120",
        "--point-light",
        "300,600,200",
        "--ao",
        "off",
        "--tone-map",
        "none",
        *flags,
        "-o",
        picture,
    )
    return np.asarray(Image.open(picture))[:60, :, :3] / 255


def at_a_distance(bench: Bench) -> Result:
    results: Result = {}
    for model in MODELS:
        material = bench.material("wool", model)
        reference = horizon(bench, material, "--lod", "off", "--spp", "1024")
        filtered, unfiltered = (
            float(
                np.sqrt(
                    np.mean((horizon(bench, material, "--lod", lod, "--spp", "1") - reference) ** 2)
                )
            )
            for lod in ("on", "off")
        )
        results[model] = filtered / unfiltered
        print(
            f"{model:8} RMS error in the distant half: {filtered:.4f}, which is"
            f" {filtered / unfiltered:.2f} of the unfiltered {unfiltered:.4f};"
            f" brightness across the levels: {brightness_drift(material)}",
            flush=True,
        )
    return results


def brightness_drift(path: Path) -> str:
    import trama

    material = trama.load(path)
    rng = np.random.default_rng(0)
    pairs = rng.uniform((0, 0), (75, 360), (40, 2, 2))
    means = np.array(
        [[material.slice(light, view, lod=lod).mean() for lod in range(9)] for light, view in pairs]
    )
    overall = np.abs(means.sum(0) / means[:, 0].sum() - 1).max()
    each = np.abs(means / means[:, :1] - 1).max(1)
    return (
        f"within {100 * overall:.2f} % over 40 pairs of directions; for one pair,"
        f" {100 * np.median(each):.2f} % typically and {100 * each.max():.2f} % at worst"
    )
