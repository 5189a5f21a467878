"""A function's arguments as the command's options. Arrays stay binary."""
from __future__ import annotations

import json
import os
import re
from typing import Any, Mapping

import numpy as np

#: A time is an axis only where no other is, since it may be a counting time.
_AXIS_TITLE = re.compile(r"(angle|2?theta|detuning|velocity|time_ns)(?![a-z])", re.IGNORECASE)


def _word(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bool, np.bool_)) or np.iscomplexobj(value):
        raise ValueError(f"{value!r} is neither a real number nor text.")
    return str(int(value)) if isinstance(value, (int, np.integer)) else repr(float(value))


def _is_one(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike)) or not np.iterable(value)


def _numbers(values: Any) -> np.ndarray[Any, np.dtype[np.float64]]:
    if np.iscomplexobj(values) or np.any(getattr(values, "mask", False) if isinstance(values, np.ndarray) else False):
        raise ValueError("An array must hold real numbers, with none masked.")
    if hasattr(values, "unit") or hasattr(values, "magnitude"):
        raise ValueError('An array with units of its own is not understood. Give (numbers, "unit").')
    array = np.asarray(values, dtype="<f8")
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"An array must have one dimension and some values, and this has the shape {array.shape}.")
    return array


def _has_unit(value: Any) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str) and not isinstance(value[0], str)


def _measured(data: Any) -> dict[str, Any]:
    """Measured columns by their titles, with the axis first."""
    if hasattr(data, "to_frame"):
        data = data.to_frame(data.name or "y")
    if hasattr(data, "reset_index") and (data.index.name or len(data.columns) == 1):
        data = data.rename_axis(data.index.name or "x").reset_index()
    if (
        not hasattr(data, "items")
        and hasattr(data, "__len__")
        and 2 <= len(data) <= 3
        and not any(map(_has_unit, data))
    ):
        data = dict(zip(("x", "y", "error"), data))
    titles = [title for title, _ in data.items()] if hasattr(data, "items") else []
    if len(titles) < 2:
        raise ValueError('Give two or more columns, as {"angle (deg)": x, "counts": y}, or as (x, y) or (x, y, error).')
    axis = next((title for title in titles if _AXIS_TITLE.match(str(title))), titles[0])
    return {str(title): data[title] for title in [axis, *titles]}


class Call:
    """One call of a command, ready to be sent, and to be sent again."""

    def __init__(self, command: str, arguments: Mapping[str, Any], types: Mapping[str, str]) -> None:
        """`types` are the arguments' annotations, which say how each is converted."""
        self.command = command
        self.folder = os.getcwd()
        self.operands: list[str] = []
        self.document: str | None = None
        #: Each is a name, a text, and perhaps the place of an array among the numbers.
        self.options: list[tuple[Any, ...]] = []
        self.tables: dict[str, dict[str, tuple[int, int]]] = {}
        self.numbers = b""
        #: The axes that were given as arrays, and so keep their dimension even with one value.
        self.arrays: set[str] = set()
        self._is_queued = arguments.get("slurm") is not None
        for name, value in arguments.items():
            try:
                if name in ("sample", "file", "files", "formula"):
                    self._add_operand(name, value)
                elif value is not None:
                    shape = types.get(name, "").split(" ")[0]
                    self.options += [(name.replace("_", "-"), *each) for each in self._values(name, shape, value)]
            except (TypeError, ValueError) as error:
                raise ValueError(f"{name}: {error}") from None

    def _add_operand(self, name: str, value: Any) -> None:
        if name == "sample" and isinstance(value, Mapping):
            if self._is_queued:
                raise ValueError("Slurm's jobs need a stack or a sample file, and cannot take a dict.")
            self.operands, self.document = ["the sample"], json.dumps(self._plain(value), ensure_ascii=False, indent=1)
        elif name == "file" and not _is_one(value):
            self.operands = [self._table(_measured(value))]
        else:
            self.operands = [
                os.fsdecode(each) for each in (value if name == "files" and not _is_one(value) else [value])
            ]
        if not self.operands:
            raise ValueError("There is none.")

    def _plain(self, value: Any, key: str = "") -> Any:
        """A sample's content as JSON takes it, with a name in place of each measurement's arrays."""
        if key == "data" and not _is_one(value):
            return self._table(_measured(value))
        if isinstance(value, Mapping):
            return {name: self._plain(each, name) for name, each in value.items()}
        if isinstance(value, (np.generic, np.ndarray)):
            return value.tolist()
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        return value if _is_one(value) else [self._plain(each) for each in value]

    def _table(self, columns: Any) -> str:
        titled = {title: _numbers(values) for title, values in columns.items()}
        lengths = {len(values) for values in titled.values()}
        if len(lengths) != 1:
            raise ValueError(f"The columns must have one length, and have {sorted(lengths)}.")
        name = f"<arrays {len(self.tables) + 1}>"
        self.tables[name] = {title: self._place(values) for title, values in titled.items()}
        return name

    def _place(self, values: np.ndarray[Any, np.dtype[np.float64]]) -> tuple[int, int]:
        self.numbers += values.tobytes()
        return len(self.numbers) // 8 - len(values), len(values)

    def _axis(self, name: str, shape: str, value: Any, prefix: str = "") -> tuple[Any, ...]:
        unit = ""
        if _has_unit(value):
            value, unit = value[0], " " + value[1]
        if _is_one(value):
            return (prefix + _word(value) + unit,)
        if shape == "Span":
            ends = [_word(each) for each in value]
            if len(ends) > 2:
                raise ValueError(f"Give the two ends of a range, and not {len(ends)} values.")
            return (":".join(ends) + unit,)
        self.arrays.add(name)
        if not isinstance(value, np.ndarray) and any(isinstance(each, str) for each in value):
            return (prefix + ",".join(map(_word, value)) + unit,)
        return prefix + unit.strip(), self._place(_numbers(value))

    def _values(self, name: str, shape: str, value: Any) -> list[tuple[Any, ...]]:
        if shape == "bool":
            return [("",)] if value else []
        if shape == "Named" and hasattr(value, "items"):
            if any(_has_unit(each) for _, each in value.items()):
                raise ValueError("These values take no unit. Each is in that of the place where it is used.")
            return [self._axis(key, shape, each, f"{key}=") for key, each in value.items()]
        if shape in ("Axis", "Span") or _is_one(value) or (_has_unit(value) and _is_one(value[0])):
            return [self._axis(name, shape, value)]
        if shape == "Path":
            raise ValueError("Give one path, or for a sample its stack.")
        if shape == "Table":
            return [("@" + self._table(_measured(value)),)]
        words = [_word(each) for each in value]
        if shape in ("Named", "Paths", "Texts"):
            return [(word,) for word in words]
        return [(("x" if name == "size" else ",").join(words),)]
