"""Lets pip build the extension module with CMake, against the libraries of scripts/setup."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = ROOT / "build/wheel"
        parts = ["-DTRAMA_PYTHON=ON", "-DTRAMA_TESTS=OFF", "-DTRAMA_VIEWER=OFF"]
        subprocess.run(
            [
                "cmake",
                "--preset",
                "release",
                "-B",
                str(folder),
                *parts,
                f"-DPython_EXECUTABLE={sys.executable}",
            ],
            cwd=ROOT,
            check=True,
        )
        jobs = os.environ.get("TRAMA_JOBS", str(os.cpu_count() or 1))
        subprocess.run(
            ["cmake", "--build", str(folder), "--parallel", jobs, "--target", "python_module"],
            check=True,
        )
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python/trama" / target.name, target)


setup(
    version=re.findall(r"project\(trama VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("trama._trama", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
)
