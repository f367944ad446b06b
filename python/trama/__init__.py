"""Measured materials: open a capture, fit it, evaluate, edit, render and save.

Arrays hold linear Rec. 709 floats. Angles are (theta, phi) in degrees: theta is from the normal,
and phi = 0 points to the image's right and 90 to its top. Long calls release the GIL and answer
Ctrl-C. Failures raise trama.Error.
"""
from ._trama import (
    Capture,
    Error,
    FileError,
    Material,
    __version__,
    fit,
    load,
    open_capture,
    psnr,
    render,
    save_image,
)

__all__ = [
    "Capture",
    "Error",
    "FileError",
    "Material",
    "__version__",
    "fit",
    "load",
    "open_capture",
    "psnr",
    "render",
    "save_image",
]
