"""The plots of docs/performance.md."""
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from .bench import Result

COLOURS = {"spmm": "#d9603b", "pyramid": "#2a7ab0", "relief": "#4f9a5a", "svd": "#777777"}


def quality(results: Result) -> Figure:
    figure = Figure((10, 3.8), layout="constrained")
    wool = {
        model: sorted(points + results["curves"]["wool"].get(model, []))
        for model, points in results["fits"]["wool"].items()
    }
    panels = {
        "Wool, 81 x 81 photographs": wool,
        "Wallpaper, 81 untouched photographs": results["curves"]["wallpaper"],
    }
    for axes, (title, curves) in zip(figure.subplots(1, 2), panels.items()):
        for model, colour in COLOURS.items():
            sizes, decibels = zip(*curves[model])
            axes.plot(
                [size / 1e6 for size in sizes],
                decibels,
                "-" if model == "svd" else "o-",
                color=colour,
                label="SVD, half floats" if model == "svd" else model,
            )
        axes.set(title=title, xscale="log", xlabel="file, MB", ylabel="PSNR, dB")
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
        axes.set_xticks([0.1, 0.2, 0.5, 1, 2, 5, 10])
        axes.legend(frameon=False)
    return figure


def frames(results: Result) -> Figure:
    figure = Figure((10, 3.4), layout="constrained")
    cases = {
        name.replace("wool, ", ""): times
        for name, times in results["frames"].items()
        if "wool" in name
    }
    series = {"rays alone": [times["trace_only_ms"] for times in cases.values()]}
    for target in next(iter(cases.values()))["target_frame_ms"]:
        label = {"AVX3": "AVX-512", "SCALAR": "scalar"}.get(target, target)
        series[label] = [times["target_frame_ms"][target] for times in cases.values()]
    axes = figure.subplots()
    width = 0.86 / len(series)
    for i, (label, values) in enumerate(series.items()):
        bars = axes.bar(
            [x + width * (i + 0.5) - 0.43 for x in range(len(cases))],
            values,
            width,
            label=label,
            color=("#777777", "#d9603b", "#e5a04c", "#2a7ab0", "#b9c4cc")[i % 5],
        )
        axes.bar_label(bars, fmt="%.0f", fontsize=8)
    if cycles := results.get("cycles"):
        axes.hlines(
            cycles["cycles_ms"], -0.45, 2.45, "black", "dashed", linewidth=1, label="Cycles"
        )
    axes.set(yscale="log", ylabel="ms a frame", xticks=range(len(cases)), xticklabels=cases)
    axes.yaxis.set_major_formatter(ScalarFormatter())
    axes.xaxis.grid(False)
    figure.legend(frameon=False, ncols=len(series) + 1, loc="upper center")
    axes.margins(y=0.25)
    return figure


def scaling(results: Result) -> Figure:
    figure = Figure((10, 4.8), layout="constrained")
    for place, (name, points) in enumerate(results["scaling"].items()):
        axes = figure.add_subplot(2, 4, place + 1)
        settings, times = zip(*points)
        axes.plot(settings, times, "o-", color=COLOURS["spmm"])
        axes.set(xlabel=name, ylim=(0, 1.15 * max(times)), ylabel="" if place % 4 else "ms a frame")
        axes.set_xticks([round(setting) for setting in settings])
    return figure


def draw_all(results: Result, folder: Path) -> None:
    matplotlib.rcParams.update(
        {
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "grid.alpha": 0.25,
            "axes.axisbelow": True,
            "font.size": 9,
        }
    )
    folder.mkdir(exist_ok=True)
    for draw, needs in (
        (quality, {"fits", "curves"}),
        (frames, {"frames"}),
        (scaling, {"scaling"}),
    ):
        if needs <= results.keys():
            draw(results).savefig(folder / f"{draw.__name__}.png", dpi=100)
