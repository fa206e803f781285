"""What a run gave."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._drawing import Drawing
from ._errors import checked
from ._settings import FilePath


class View(NamedTuple):
    """For pictures: pixels, and degrees. Azimuth 0 is the front, and 90 the right."""

    width: int = 800
    height: int = 800
    azimuth: float = 32
    elevation: float = 22


USUAL_VIEW = View()


def thumbnail(write: Callable[[FilePath, View], None]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "picture.png")
        write(path, View(480, 480))
        return path.read_bytes()


@dataclass(frozen=True)
class Material:
    """All figures run from 0 to 1. `color` is in sRGB, and `texture` is a PNG or JPEG file."""

    name: str
    color: tuple[float, float, float]
    opacity: float
    metallic: float
    roughness: float
    texture: bytes | None


@dataclass(frozen=True, eq=False)
class Mesh:
    """Read-only arrays over the engine's own memory. Each face has three indices into `vertices`, counter-clockwise,
    three into `normals`, one into `materials` and, if there are textures, three `uvs`."""

    vertices: NDArray[np.float64]
    faces: NDArray[np.uint32]
    normals: NDArray[np.float64]
    face_normals: NDArray[np.uint32]
    face_materials: NDArray[np.uint32]
    uvs: NDArray[np.float64]
    materials: list[Material]
    is_closed: bool


class _Memory:
    """The base of an array, which keeps the output alive."""

    def __init__(self, owner: _native.Output, address: int, shape: tuple[int, ...], kind: type[np.generic]) -> None:
        self.owner = owner
        self.__array_interface__ = {
            "version": 3,
            "data": (address, True),
            "shape": shape,
            "typestr": np.dtype(kind).str,
        }


class Output:
    """All that a run gave, in metres with z up. Only the 3D script has measures and meshes, and only the 2D
    script a drawing."""

    def __init__(self, native: _native.Output) -> None:
        self._native = native
        self.warnings = checked(native.diagnostics())

    @cached_property
    def prints(self) -> list[list[Any]]:
        return self._native.prints()

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """With the values that the script ran with or, if it sets them, those that it leaves."""
        return dict(self._native.parameters())

    @cached_property
    def report(self) -> dict[str, Any]:
        """Hotspots, openings, quantities, the interface and the rest, as `transom run --json` has them."""
        found: dict[str, Any] = json.loads(self._native.json())
        return found

    @cached_property
    def drawing(self) -> Drawing:
        return Drawing(self._native)

    @cached_property
    def _measures(self) -> tuple[int, int, float, float]:
        return self._native.measures()

    @property
    def bodies(self) -> int:
        return self._measures[0]

    @property
    def triangles(self) -> int:
        return self._measures[1]

    @property
    def volume(self) -> float:
        """The sum over the closed bodies, whether or not they overlap."""
        return self._measures[2]

    @property
    def area(self) -> float:
        return self._measures[3]

    @property
    def bounds(self) -> NDArray[np.float64] | None:
        """The least and the greatest corner, unless there is nothing."""
        figures = self._native.bounds()
        return None if figures is None else np.reshape(figures, (2, 3))

    @cached_property
    def mesh(self) -> Mesh:
        """All bodies as one mesh, in the model's coordinates."""
        return self._meshes(is_merged=True)[0]

    @cached_property
    def meshes(self) -> list[Mesh]:
        """Each distinct shape once, in its own frame and without a copy. `instances` places them."""
        return self._meshes(is_merged=False)

    @cached_property
    def instances(self) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """For each body, its index into `meshes`, and a 3 by 4 matrix whose last column is the translation."""
        figures = np.frombuffer(self._native.instances()).reshape(-1, 13)
        return figures[:, 0].astype(np.intp), figures[:, 1:].reshape(-1, 3, 4)

    def _meshes(self, is_merged: bool) -> list[Mesh]:
        materials = [Material(*looks) for looks in self._native.materials(is_merged)]

        def array(extent: tuple[int, int], kind: type[np.generic], *row: int) -> NDArray[Any]:
            address, count = extent
            return (
                np.asarray(_Memory(self._native, address, (count, *row), kind)) if count else np.empty((0, *row), kind)
            )

        def mesh(extents: list[tuple[int, int]], is_closed: bool) -> Mesh:
            vertices, normals = (array(extent, np.float64, 3) for extent in extents[:2])
            faces, uvs = array(extents[2], np.uint32, 7), array(extents[3], np.float64, 3, 2)
            return Mesh(vertices, faces[:, :3], normals, faces[:, 3:6], faces[:, 6], uvs, materials, is_closed)

        found = [mesh(*arrays) for arrays in self._native.meshes(is_merged)]
        return [mesh([(0, 0)] * 4, False)] if is_merged and not found else found

    def write(self, path: FilePath, view: View = USUAL_VIEW) -> None:
        """The model or the drawing, in the format that the extension names, whole or not at all."""
        self._native.write(path, view)

    def _repr_png_(self) -> bytes | None:
        return thumbnail(self.write) if {"model", "drawing"} & self.report.keys() else None
