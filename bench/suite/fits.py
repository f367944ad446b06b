"""Size, quality, time and memory of fits."""
import zipfile
from pathlib import Path

from .bench import MODELS, ROOT, SHARED, TRAMA, Bench, Result, psnr, run

BASELINE = SHARED / "tools/svd-baseline"


def beside_svd(bench: Bench) -> Result:
    results: Result = {}
    for name in ("wool", "corduroy"):
        capture = bench.capture(name)
        baseline = run(BASELINE, capture)
        seconds, curve = baseline.json()["seconds"], baseline.json()["curve"]
        print(
            f"{name}: SVD {seconds:.1f} s, {baseline.peak_bytes / 1e9:.2f} GB;"
            f" rank 46 is {curve[45]['bytes'] / 1e6:.2f} MB, {curve[45]['psnr_db']:.2f} dB"
        )
        results[name] = {"svd": [[point["bytes"], point["psnr_db"]] for point in curve]}
        for model in MODELS:
            fit = bench.fit(name, model)
            material = bench.material(name, model)
            size, quality = material.stat().st_size, psnr(capture, material)
            results[name][model] = [[size, quality]]
            lobes = ""
            if model == "spmm":
                lobes = f"; lobes alone {psnr(capture, material, '--components', '0'):.2f} dB"
            print(
                f"  {model:8} {size / 1e6:.2f} MB, {quality:.2f} dB, {fit.seconds:.1f} s"
                f" ({fit.seconds / seconds:.2f} x SVD), {fit.peak_bytes / 1e9:.2f} GB{lobes}",
                flush=True,
            )
    return results


def sweep(bench: Bench, capture: Path, budgets: dict[str, list[str]]) -> Result:
    results: Result = {}
    material = bench.work / "sweep.trama"
    for model, sizes in budgets.items():
        for size in sizes:
            # Aligning resamples the photographs, which would flatter us beside the SVD.
            flags = ["--model", model, "--size", size, "--keep-alignment"]
            run(TRAMA, "fit", capture, *flags, "-o", material)
            point = [material.stat().st_size, psnr(capture, material)]
            results.setdefault(model, []).append(point)
            print(
                f"{capture.stem} {model:8} --size {size:6} {point[0] / 1e6:.2f} MB,"
                f" {point[1]:.2f} dB",
                flush=True,
            )
    return results


def curves(bench: Bench) -> Result:
    """More points for wool, and all for photographs that nobody compressed before."""
    wallpaper = bench.work / "wallpaper.zip"
    with zipfile.ZipFile(wallpaper, "w") as archive:
        for photograph in sorted((SHARED / "data/bonn-photos/wallpaper").rglob("*.jpg")):
            archive.write(photograph, photograph.name)
    sizes = ["0.5MB", "0.75MB", "1MB", "1.5MB", "2.1MB"]
    photographs = sweep(
        bench,
        wallpaper,
        {"spmm": sizes, "pyramid": ["0.12MB", "0.25MB", *sizes], "relief": sizes[:3]},
    )
    svd = run(BASELINE, wallpaper, "--rank", "48").json()["curve"]
    photographs["svd"] = [[point["bytes"], point["psnr_db"]] for point in svd]
    wool = sweep(
        bench, bench.capture("wool"), {"spmm": ["1MB", "6MB"], "pyramid": ["0.4MB", "1.5MB"]}
    )
    return {"wallpaper": photographs, "wool": wool}


def within_memory(bench: Bench) -> Result:
    material = bench.work / "sweep.trama"
    wool = bench.capture("wool")
    small = run(TRAMA, "fit", bench.capture("wool", 64), "-o", material)
    whole = bench.fit("wool", "spmm")
    print(f"16 x the texels: {whole.seconds / small.seconds:.1f} x the time")
    tight = run(TRAMA, "fit", wool, "--memory", "1GB", "-o", material)
    is_same = material.read_bytes() == bench.material().read_bytes()
    loss = 0 if is_same else psnr(wool, bench.material()) - psnr(wool, material)
    print(
        f"wool, --memory 1GB: {tight.peak_bytes / 1e9:.2f} GB, {tight.seconds:.1f} s,"
        f" {'the same bytes' if is_same else f'{loss:.2f} dB lost'}",
        flush=True,
    )

    large = bench.work / "ubo2014-shape.btf"
    if not large.exists():
        run(ROOT / "bench/make-ubo2014-shape", large)
    streamed = run(TRAMA, "fit", large, "--memory", "2GB", "-o", material)
    print(
        f"400 x 400 x 151 x 151, --memory 2GB: {streamed.peak_bytes / 1e9:.2f} GB,"
        f" {streamed.seconds:.0f} s, {material.stat().st_size / 1e6:.1f} MB;"
        f" info takes {1000 * run(TRAMA, 'info', large).seconds:.0f} ms"
    )
    return {"wool_peak_bytes": tight.peak_bytes, "large_peak_bytes": streamed.peak_bytes}
