"""What the functions take."""
import os
from typing import Any, Callable, Mapping, Optional, Sequence, Tuple, Union

from numpy.typing import ArrayLike

Path = Union[str, "os.PathLike[str]"]

#: A number in the option's own unit, or text with another, as "0.2deg".
Value = Union[float, str]

#: A number, an array, an array with its unit as (values, "mm/s"), or the command's text, as "2:6:401" or "min3".
Axis = Union[ArrayLike, Tuple[ArrayLike, str]]

#: Two ends, as (2, 6) or ((2, 6), "deg"), or the command's text, as "2:6".
Span = Axis

#: One path, or several.
Paths = Union[Path, Sequence[Path]]

#: The text of an option that may be given many times, or several such texts.
Texts = Union[str, Sequence[str]]

#: A stack, the path of a sample file, or the content of one.
Sample = Union[Path, Mapping[str, Any]]

#: Measured columns by their titles, as {"angle (deg)": x, "counts": y}; or (x, y), or (x, y, error).
Data = Union[Mapping[str, ArrayLike], Sequence[ArrayLike]]

#: The command's text, or such columns.
Table = Union[str, Data]

#: One item, or several.
Words = Union[Value, Sequence[Value]]

#: Values by name, or the command's text, as "top=2".
Named = Union[Mapping[str, Axis], str, Sequence[str]]

#: Hears the finished share, and a fit's best cost or None. By default a bar is shown; False shows none.
Progress = Union[Callable[[float, Optional[float]], None], bool, None]
