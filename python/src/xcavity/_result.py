"""What a command gives."""
from __future__ import annotations

import collections
import json
import math
import os
import re
import sys
import tempfile
import warnings
import weakref
from typing import Any, Iterator, Mapping, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from ._call import Call
from ._types import Path, Progress, Value, Words
from ._worker import worker

#: Results that are gone, and whose figures the worker need no longer be able to draw.
_forgotten: collections.deque[int] = collections.deque()

_FILES = ("out", "operators", "curves", "samples")
_FIGURES = (".png", ".svg", ".pdf")
_LOOKS = ("title", "scale", "size", "quantity")


class XCavityWarning(UserWarning):
    """Something was assumed, or may be inexact."""


class Operators(NamedTuple):
    """A level scheme for QuTiP, with the ground state first. Energies are in γ, and time is in lifetimes.

    An incident amplitude b adds b·drive + h.c. to the Hamiltonian, and the reflected one is r0·b − i⟨readout⟩.
    """

    hamiltonian: Any
    jumps: list[Any]
    drive: Any
    readout: Any
    r0: complex


class Assumption(NamedTuple):
    """One thing that a fit took for a measurement, in words, and where that came from: "file", "key" or "default"."""

    value: str
    origin: str


def _ask(
    call: Call, identity: int, options: list[tuple[Any, ...]], progress: Progress, numbers: bytes = b"", **more: Any
) -> tuple[dict[str, Any], bytearray]:
    shown = False

    def listen(share: float, cost: Optional[float]) -> None:
        nonlocal shown
        if callable(progress):
            progress(share, cost)
        elif progress or (progress is None and sys.stderr and (sys.stderr.isatty() or "ipykernel" in sys.modules)):
            best = "" if cost is None else f", best cost {cost:.6g}"
            print(f"\r{call.command}: {share:4.0%}{best}".ljust(50), end="", file=sys.stderr, flush=True)
            shown = True

    forget: list[int] = []
    try:
        while True:
            forget.append(_forgotten.popleft())
    except IndexError:
        pass
    message = {
        "id": identity,
        "forget": forget,
        "command": call.command,
        "folder": call.folder,
        "operands": call.operands,
        "document": call.document,
        "options": options,
        "tables": call.tables,
        **more,
    }
    try:
        return worker.ask(message, call.numbers + numbers, listen)
    finally:
        if shown:
            print("\r".ljust(50), end="\r", file=sys.stderr, flush=True)


def run(command: str, arguments: Mapping[str, Any]) -> Result:
    """Runs a command with its function's arguments."""
    if command == "merge" and arguments["out"] is None:
        with tempfile.TemporaryDirectory() as folder:
            return run(command, {**arguments, "out": os.path.join(folder, "merged.csv")})
    options = {name: value for name, value in arguments.items() if name != "progress"}
    call = Call(command, options, getattr(sys.modules[f"{__package__}._commands"], command).__annotations__)
    identity = int.from_bytes(os.urandom(7), "little")
    result = Result(call, identity, *_ask(call, identity, call.options, arguments["progress"]))
    weakref.finalize(result, _forgotten.append, identity)
    for warning in result.warnings:
        warnings.warn(warning, XCavityWarning, stacklevel=3)
    return result


class Result:
    """A table's columns as NumPy arrays, shaped by its axes. An axis of one value is left out unless it was an array.

    Beside each column there are the complex numbers that two make, as result["r"] from r_re and r_im, and a level
    scheme's matrices "K", "shift" and "decay", with the levels last. A fit or a design gives each row by its name too.

    Attributes:
        kind: the command
        columns: the names of the table's columns
        axes: the values along each dimension, by their column's name
        units: the unit of each column, or ""
        settings: all that is needed to compute it again, with the open choices made
        notes: findings that are no columns
        warnings: what was assumed, or may be inexact
    """

    def __init__(self, call: Call, identity: int, answer: dict[str, Any], data: bytearray) -> None:
        self._call, self._identity = call, identity
        self._document: str = answer.get("document", "{}")
        self.kind: str = answer.get("kind", call.command)
        self.columns: list[str] = answer.get("columns", [])
        self.units: dict[str, str] = dict(zip(self.columns, answer.get("units", [])))
        self.settings: dict[str, str] = answer.get("settings", {})
        self.notes: list[str] = answer["notes"]
        self.warnings: list[str] = answer["warnings"]
        rows, labels, whole = answer.get("rows", 0), answer.get("labels", {}), answer.get("shape", [])
        numbers = iter(np.frombuffer(data, "<f8").reshape(len(self.columns) - len(labels), rows))
        flat = {name: np.array(labels[name], dtype=str) if name in labels else next(numbers) for name in self.columns}
        kept = [
            (i, name)
            for i, name in enumerate(self.columns[: len(whole)])
            if whole[i] != 1 or call.arrays & {name, answer["options"][i]} or self.kind in ("minima", "modes", "data")
        ]
        shape = [whole[i] for i, _ in kept] if whole else [rows]
        self._arrays: dict[str, NDArray[Any]] = {name: values.reshape(shape) for name, values in flat.items()}
        self.axes: dict[str, NDArray[Any]] = {
            name: flat[name][np.arange(whole[i]) * (rows // math.prod(whole[: i + 1]))] for i, name in kept
        }

    @property
    def assumptions(self) -> list[dict[str, Assumption]]:
        """What a fit or a posterior took for each measurement, by its subject, as assumptions[0]["energy"]."""
        listed = json.loads(self._document).get("assumptions", [])
        return [{name: Assumption(str(value), origin) for name, (value, origin) in each.items()} for each in listed]

    def __getitem__(self, name: str) -> Any:
        return self._find(name)[()]

    def _find(self, name: str) -> NDArray[Any]:
        if name in self._arrays:
            return self._arrays[name]
        plain = self._plain()
        if name in plain:
            return plain[name]
        if name + "_re" in plain:
            return np.asarray(plain[name + "_re"] + 1j * plain[name + "_im"])
        levels = range(1, 1 + sum(1 for key in plain if re.fullmatch(r"drive_\d+_re", key)))
        if levels and name == "K":
            return np.asarray(self["shift"] - 0.5j * self["decay"])
        if levels and name == "drive":
            return np.stack([self[f"drive_{i}"] for i in levels], axis=-1)
        if levels and name in ("shift", "decay"):

            def element(key: str) -> NDArray[Any]:
                return np.asarray(plain[key] + 1j * plain[key + "_im"]) if key + "_im" in plain else plain[key]

            return np.stack([np.stack([element(f"{name}_{i}_{j}") for j in levels], -1) for i in levels], -2)
        raise KeyError(f"{name!r} is none of {', '.join(list(plain)[:30])}")

    def __contains__(self, name: str) -> bool:
        try:
            self[name]
        except KeyError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __repr__(self) -> str:
        if "name" in self._arrays and "value" in self._arrays:
            return (
                f"<{self.kind}: " + ", ".join(f"{a} = {b:.6g}" for a, b in zip(self["name"][:30], self["value"])) + ">"
            )
        shape = self[self.columns[0]].shape if self.columns else ()
        return f"<{self.kind} of the shape {shape}: {', '.join(self.columns[:12])}{', …' * (len(self.columns) > 12)}>"

    def to_pandas(self) -> Any:
        """The table as a DataFrame, with one row for each point."""
        import pandas

        return pandas.DataFrame({name: values.ravel() for name, values in self._arrays.items()})

    def to_xarray(self) -> Any:
        """The columns as a Dataset over the axes, with their units, and with the settings as attributes."""
        import xarray

        dimensions = list(self.axes) if self.axes or not self.columns or self[self.columns[0]].ndim == 0 else ["row"]
        variables = {
            name: ((name,), self.axes[name]) if name in self.axes else (dimensions, values)
            for name, values in self._arrays.items()
        }
        described = {name: (*variable, {"units": self.units[name]}) for name, variable in variables.items()}
        return xarray.Dataset(described, attrs=self.settings)

    def to_qutip(self) -> Operators:
        """The operators of a level scheme at one angle."""
        if self.kind != "scheme" or self["R0"].size != 1:
            raise ValueError("Operators belong to a result of `scheme` at one angle.")
        import qutip

        found = json.loads(self._written("operators", ".json"))["operators"]

        def load(matrix: dict[str, Any]) -> Any:
            return qutip.Qobj(np.array(matrix["re"]) + 1j * np.array(matrix["im"]))

        hamiltonian, drive, readout = (load(found[name]) for name in ("hamiltonian", "drive", "readout"))
        return Operators(
            hamiltonian, list(map(load, found["jumps"])), drive, readout, complex(found["r0_re"], found["r0_im"])
        )

    def save(
        self,
        path: Path,
        *,
        title: str | None = None,
        scale: str | None = None,
        size: Value | tuple[float, float] | None = None,
        quantity: Words | None = None,
    ) -> None:
        """Writes what `out` would: a table, a figure, or from a search the sample file. The keywords shape a figure.

        What is written is this result, even if its sample file has changed or its worker has ended.
        """
        looks = Call(self.kind, {"title": title, "scale": scale, "size": size, "quantity": quantity}, {})
        self._write([("out", os.path.abspath(path)), *looks.options])

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        try:
            png = self._written("out", ".png")
        except ValueError:
            return None
        return png, {"width": int.from_bytes(png[16:20], "big") // 2}

    def _plain(self) -> dict[str, NDArray[Any]]:
        """The columns, and the rows that have names."""
        named = zip(self._arrays.get("name", []), self._arrays.get("value", []))
        return {**{str(name): np.asarray(value) for name, value in named}, **self._arrays}

    def _write(self, options: list[tuple[Any, ...]]) -> None:
        is_figure = options[0][1].lower().endswith(_FIGURES)
        dropped = {*_FILES, *(each[0] for each in options), *(() if is_figure else _LOOKS)}
        if any(each[0] == "slurm" for each in self._call.options):
            raise ValueError("The jobs were submitted, and their result is not here.")
        options = [each for each in self._call.options if each[0] not in dropped] + options
        if "missing" not in _ask(self._call, self._identity, options, None, saves=True)[0]:
            return
        columns: dict[str, Any] = {}
        numbers = bytearray()
        for name, values in self._arrays.items():
            if values.dtype.kind == "U":
                columns[name] = {"labels": values.ravel().tolist()}
            else:
                columns[name] = {"place": ((len(self._call.numbers) + len(numbers)) // 8, values.size)}
                numbers += values.tobytes()
        table = {"document": self._document, "columns": columns}
        _ask(self._call, self._identity, options, None, bytes(numbers), table=table)

    def _written(self, option: str, extension: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "result" + extension)
            self._write([(option, path)])
            with open(path, "rb") as file:
                return file.read()
