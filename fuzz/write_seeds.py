"""Writes the inputs from which a fuzzer starts: write_seeds.py TARGET FOLDER TRAMA."""
import io
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
TARGET, FOLDER, TRAMA = sys.argv[1], Path(sys.argv[2]), sys.argv[3]
PICTURE = Image.fromarray(np.random.default_rng(1).integers(0, 256, (6, 9, 3), np.uint8))
LISTS = [
    "3\na.jpg 0.5 0 0.8\nb 2.jpg -0,5 0 0,8\nC:\\x\\top\\LÃ.nef\t0\t1\t2\n",
    "title\nfile;tl;pl;tv;pv\n\"a.jpg\";22,5;0;0;0\n# off\nside/a.jpg;30°;90;45;180\n;;;;\n",
    "lx,ly,lz,View elevation (rad),view_azimuth (rad),name\n0,0,1,1.5,0,b 10\n1,0,1,1,2,b 2\n",
    "3\nx y z\n0 0 1\n0,5 0 1\n-1 1e-1 1\n",
    "0 1 0 1\n0 0 1 1\n1 1 1 1\n",
    "x 1 0 0 1\nx 2 0 1 1\nx 3 1 0 1\n",
    "tv030_pv090/tl22.5 pl-10.exr\nwidth_mm = 22\nencoding = 2.2\n",
]


def trama(*arguments: object) -> None:
    subprocess.run([TRAMA, *map(str, arguments)], check=True, capture_output=True)


def write_containers(folder: Path) -> None:
    subprocess.run([sys.executable, ROOT / "tests/capture/write_containers.py", folder], check=True)
    for expected in folder.glob("*.expected"):
        expected.unlink()


def containers(scratch: Path) -> None:
    write_containers(FOLDER)
    trama("convert", FOLDER / "bytes.btf.npz", "--crop", 2, "--width-mm", 9, "-o", FOLDER / "a.zip")
    odd_archives = ROOT / "tests/capture/write_odd_archives.py"
    subprocess.run([sys.executable, odd_archives, scratch], check=True)
    shutil.copy(scratch / "cp437.zip", FOLDER)
    png = io.BytesIO()
    PICTURE.save(png, "PNG")
    with zipfile.ZipFile(FOLDER / "listed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("set/dirs.lp", "2\na.png 0 0 1\nb.png 1 0 1\n")
        for name in "set/a.png", "set/b.png", "__MACOSX/._a.png":
            archive.writestr(name, png.getvalue())
    with zipfile.ZipFile(FOLDER / "diligent.zip", "w") as archive:
        archive.writestr("filenames.txt", "a.png\n")
        archive.writestr("light_directions.txt", "0 0 1\n")
        archive.writestr("light_intensities.txt", "1 2 3\n")
        for name in "a.png", "mask.png":
            archive.writestr(name, png.getvalue())


def lists(_: Path) -> None:
    for number, text in enumerate(LISTS):
        for encoding in "utf-8-sig", "utf-16", "utf-32-be", "cp1252":
            (FOLDER / f"{number}.{encoding}").write_bytes(text.encode(encoding))


def images(scratch: Path) -> None:
    for name in "RGB.jpg CMYK.jpg RGBA.png P.png RGB.tif P.tif F.tif LA.tif P.bmp RGBA.tga".split():
        PICTURE.convert(name.split(".")[0]).save(FOLDER / name)
    tagged_files = ROOT / "tests/image/write_tagged_files.py"
    subprocess.run([sys.executable, "-B", tagged_files, FOLDER], check=True)
    PICTURE.save(FOLDER / "rle.tga", compression="tga_rle")
    runs = b"\2\2\0\x08\x88\x80\x87\x40\x01\x20\x88\x10\x88\x81"
    (FOLDER / "runs.hdr").write_bytes(
        b"#?RGBE\nEXPOSURE=2\nFORMAT=32-bit_rle_xyze\n\n+X 2 -Y 8\n" + runs + b"abcd\1\1\1\7")
    write_containers(scratch)
    for kind in "exr", "hdr", "tif":
        trama("convert", scratch / "pvf.btf", "--images", kind, "-o", scratch / "a.zip")
        with zipfile.ZipFile(scratch / "a.zip") as archive:
            (FOLDER / f"ours.{kind}").write_bytes(archive.read(archive.namelist()[0]))


def materials(scratch: Path) -> None:
    write_containers(scratch)
    for model in "spmm", "pyramid", "relief":
        trama("fit", scratch / "pvf.btf", "--model", model, "-o", FOLDER / f"{model}.trama")
        trama("edit", FOLDER / f"{model}.trama", "--recolor", "#c0392b", "--brightness", 1.5,
              "-o", FOLDER / f"{model}-edited.trama")


def scenes(_: Path) -> None:
    for scene in ROOT.glob("examples/**/*.toml"):
        shutil.copy(scene, FOLDER)
    texts = [block for page in sorted(ROOT.glob("docs/*.md"))
             for block in re.findall(r"```toml\n(.*?)```", page.read_text(), re.DOTALL)]
    texts += [block for test in sorted(ROOT.glob("tests/scene/*.cpp"))
              for block in re.findall(r'R"\((.*?)\)"', test.read_text(), re.DOTALL) if "=" in block]
    for number, text in enumerate(texts):
        subject = "" if "[[object]]" in text else "\n[[object]]\nshape = 'sphere'"
        (FOLDER / f"{number}.toml").write_text(text + subject)


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    writers = {write.__name__: write for write in (containers, lists, images, materials, scenes)}
    with tempfile.TemporaryDirectory() as scratch_folder:
        writers[TARGET](Path(scratch_folder))
