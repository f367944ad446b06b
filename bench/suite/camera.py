"""Time and memory for 48 JPEGs as a camera writes them, and for a tenth of their pixels."""
import signal
import subprocess
import sys
import time
from pathlib import Path

from .bench import MODELS, SHARED, TRAMA, Bench, Result, Run, Word, run

PILLOW = """
import pathlib, sys
from PIL import Image
for path in pathlib.Path(sys.argv[1]).glob("*.JPG"):
    Image.open(path).load()
"""


def photographs(bench: Bench, width: int, height: int) -> Path:
    lights = bench.work / f"camera-{width}/lights.lp"
    if not lights.exists():
        run(SHARED / "tools/make-camera-capture", lights.parent, str(width), str(height))
    return lights


def seconds_to_stop(command: list[Word], after_s: float) -> float:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        time.sleep(after_s)
        start = time.perf_counter()
        process.send_signal(signal.SIGTERM)
        process.wait()
        return time.perf_counter() - start


def large_photographs(bench: Bench) -> Result:
    results: Result = {}

    def measure(name: str, *command: Word) -> Run:
        done = run(*command)
        results[name] = {"s": done.seconds, "cpu_s": done.cpu_seconds, "bytes": done.peak_bytes}
        print(
            f"{name}: {done.seconds:.1f} s, {done.cpu_seconds:.1f} CPU s, "
            f"{done.peak_bytes / 1e9:.2f} GB",
            flush=True,
        )
        return done

    material = bench.work / "camera.trama"
    for name, size in (("a tenth", (1264, 948)), ("12 megapixels", (4000, 3000))):
        lights = photographs(bench, *size)
        fit: list[Word] = [TRAMA, "fit", lights, "-o", material]
        pillow = measure(f"{name}, Pillow", sys.executable, "-c", PILLOW, lights.parent)
        fitted = measure(f"{name}, fit", *fit)
        print(f"  {fitted.seconds / pillow.seconds:.1f} x Pillow; {material.stat().st_size} bytes")
        measure(f"{name}, render", TRAMA, "render", material, "-o", bench.work / "camera.png")
    for model in MODELS:
        measure(f"--max-side 2048, {model}", *fit, "--max-side", "2048", "--model", model)
    results["stop_s"] = max(seconds_to_stop(fit, fitted.seconds * k / 5) for k in range(1, 5))
    print(f"SIGTERM stops the default fit within {results['stop_s']:.2f} s")
    return results
