from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Path = Union[str, PathLike[str]]
_Floats = NDArray[np.float32]
_Angles = Sequence[float]
_Position = Sequence[float]

__version__: str

class Error(Exception): ...
class FileError(Error, OSError): ...

class Capture:
    def __init__(
        self,
        images: ArrayLike,
        lights: ArrayLike,
        views: Optional[ArrayLike] = None,
        *,
        encoding: str = "",
        width_mm: float = 0,
        max_side: int = 0,
    ) -> None: ...
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def width_mm(self) -> float: ...
    @property
    def lights(self) -> _Floats: ...
    @property
    def views(self) -> _Floats: ...
    def slice(self, light: _Angles, view: _Angles = (0, 0)) -> _Floats: ...

class Material:
    @property
    def model(self) -> str: ...
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def width_mm(self) -> float: ...
    @property
    def edits(self) -> list[str]: ...
    def evaluate(
        self,
        uv: ArrayLike,
        light: ArrayLike,
        view: ArrayLike,
        *,
        footprint: float = 0,
        components: int = -1,
    ) -> _Floats: ...
    def slice(
        self, light: _Angles, view: _Angles = (0, 0), *, components: int = -1, lod: float = 0
    ) -> _Floats: ...
    def edit(self, *edits: str) -> Material: ...
    def undo(self, count: int = 1) -> Material: ...
    def save(self, path: _Path) -> None: ...

def open_capture(
    path: _Path,
    *,
    encoding: str = "",
    skip_bad_images: bool = False,
    width_mm: float = 0,
    max_side: int = 0,
    light_distance: float = 0,
    flat_field: _Path | None = None,
    far_lights: bool = False,
    keep_bad_frames: bool = False,
    keep_brightness: bool = False,
    keep_alignment: bool = False,
) -> Capture: ...
def load(path: _Path) -> Material: ...
def fit(
    capture: Capture,
    model: str = "spmm",
    *,
    size: float = 0,
    memory: float = 0,
    components: int = -1,
) -> Material: ...
def psnr(capture: Capture, material: Material, *, components: int = -1) -> float: ...
def render(
    scene: Union[_Path, Material],
    material: Union[Material, Mapping[str, Material], None] = None,
    *,
    tile_size: float = 0,
    resolution: Sequence[int] = (0, 0),
    spp: int = 0,
    camera: Optional[_Position] = None,
    target: Optional[_Position] = None,
    fov: float = 0,
    point_lights: Sequence[_Position] = (),
    environment: Optional[_Path] = None,
    colourway: str = "",
    tone_mapped: bool = True,
) -> _Floats: ...
def save_image(path: _Path, image: ArrayLike) -> None: ...
