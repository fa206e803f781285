"""Runs a part with the command line, and opens what it wrote with other people's readers."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import trimesh
from PIL import Image

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
TRANSOM = os.environ.get("TRANSOM", str(ROOT / "target/debug/transom"))
EXTENSIONS = ["glb", "gltf", "obj", "stl", "ifc"]

# Where a point of a glTF file is in the model.
Z_UP = np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])


@dataclass
class Export:
    """One run, written in every format."""

    folder: Path
    measures: dict[str, Any]

    def path(self, extension: str) -> Path:
        return self.folder / f"model.{extension}"

    def validator_report(self, extension: str) -> Any:
        command = ["node", str(HERE / "validate.cjs"), str(self.path(extension))]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)

    def ifc(self) -> ifcopenshell.file:
        file = ifcopenshell.open(self.path("ifc"))
        assert isinstance(file, ifcopenshell.file)
        return file

    def meshes(self, extension: str) -> list[trimesh.Trimesh]:
        """The faces, placed and with z up."""
        if extension == "ifc":
            file = self.ifc()  # Its entities do not keep it alive.
            return [_tessellated(body) for body in _bodies(file)]
        scene = trimesh.load_scene(self.path(extension), process=False)
        meshes = [mesh for mesh in scene.dump() if isinstance(mesh, trimesh.Trimesh) and len(mesh.faces) > 0]
        return [mesh.apply_transform(Z_UP) for mesh in meshes] if extension in ("glb", "gltf") else meshes


def export(part: Path, folder: Path, *flags: str) -> Export:
    """A loose script runs beside the pictures that `draw_pictures` makes."""
    if part.parent == HERE / "scripts":
        part = Path(shutil.copy(part, folder))
        draw_pictures(folder)
    outputs = [f"--output={folder}/model.{extension}" for extension in EXTENSIONS]
    done = subprocess.run([TRANSOM, "run", part, "--json", *outputs, *flags], check=False, stdout=subprocess.PIPE)
    report = json.loads(done.stdout)
    if done.returncode != 0 or report["diagnostics"]:
        raise RuntimeError(report["diagnostics"])
    return Export(folder, report["model"])


def draw_pictures(folder: Path) -> None:
    """Red and green above; blue and, in the PNG, nothing below."""
    quarters = np.array([[[255, 0, 0, 255], [0, 255, 0, 255]], [[0, 0, 255, 255], [255, 255, 255, 0]]], np.uint8)
    picture = Image.fromarray(quarters.repeat(16, axis=0).repeat(16, axis=1))
    picture.save(folder / "quarters.png")
    picture.convert("RGB").save(folder / "photo.jpg")


def _bodies(file: ifcopenshell.file) -> list[tuple[Any, Any]]:
    elements = [element for element in file.by_type("IfcElement") if element.Representation]
    shapes = [(element, shape) for element in elements for shape in element.Representation.Representations]
    return [(element, shape) for element, shape in shapes if shape.RepresentationIdentifier == "Body"]


def _tessellated(body: tuple[Any, Any]) -> trimesh.Trimesh:
    settings = ifcopenshell.geom.settings()  # type: ignore[no-untyped-call]
    settings.set("use-world-coords", True)
    shape: Any = ifcopenshell.geom.create_shape(settings, *body)
    vertices, faces = np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))
    return trimesh.Trimesh(vertices, faces, process=False)
