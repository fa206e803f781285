"""What goes into a run besides its parameters."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

from ._native import Cancel

if TYPE_CHECKING:
    from ._parts import Part

FilePath = str | os.PathLike[str]
Script = Literal["3d", "2d", "properties", "parameters", "interface", "forward-migration", "backward-migration"]


class Host:
    """Answers a script's questions. `None` leaves one to Transom, and an exception ends the call, which raises it.

    The methods are called on other threads.
    """

    def global_value(self, name: str) -> Any:
        """For a global that the run was not given, by its name in capitals."""
        return None

    def request(self, question: str, arguments: list[Any]) -> Sequence[Any] | None:
        """The answers to a REQUEST or an APPLICATION_QUERY. `question` is in capitals."""
        return None

    def find_macro(self, name: str) -> Part | None:
        return None

    def print(self, values: list[Any]) -> None:
        """Gets each PRINT as it runs."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The command line's flags. `timeout` is in seconds and `max_memory` in bytes, each for one run."""

    script: Script = "3d"
    globals: dict[str, Any] = field(default_factory=dict)
    parameter_script: bool = True
    missing_macros: Literal["error", "warn"] = "error"
    engine: Literal["jit", "interpreter"] = "jit"
    seed: int = 0
    attributes: FilePath | None = None
    allow_write: FilePath | None = None
    clock: datetime | None = None
    timeout: float = 60
    max_memory: int = 2 << 30
    max_gosub_depth: int = 10_000
    max_macro_depth: int = 256
    max_nesting: int = 500
    listed: Part | None = None
    host: Host | None = None
    cancel: Cancel | None = None


DEFAULTS = Settings()
