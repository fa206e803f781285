"""Compiles GDL library parts to native code and turns them into meshes and drawings.

>>> import transom
>>> transom.Library().script("post", "BLOCK A, 1, 2").run(A=1.5).volume
3.0
"""

from ._drawing import Drawing, Polyline
from ._errors import (
    CancelledError,
    Diagnostic,
    Error,
    InputError,
    LimitError,
    OutputError,
    ScriptError,
    SettingError,
    SourceError,
)
from ._native import VERSION as __version__
from ._native import Cancel
from ._output import Material, Mesh, Output, View
from ._parts import Library, Parameter, Part, load
from ._settings import Host, Settings
from ._tables import Measures, Outcome, Pick, Row, Scene, Table, batch

__all__ = [
    "Cancel",
    "CancelledError",
    "Diagnostic",
    "Drawing",
    "Error",
    "Host",
    "InputError",
    "Library",
    "LimitError",
    "Material",
    "Measures",
    "Mesh",
    "Outcome",
    "Output",
    "OutputError",
    "Parameter",
    "Part",
    "Pick",
    "Polyline",
    "Row",
    "Scene",
    "ScriptError",
    "SettingError",
    "Settings",
    "SourceError",
    "Table",
    "View",
    "__version__",
    "batch",
    "load",
]
