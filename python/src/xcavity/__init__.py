"""Spectra and level schemes of thin-film x-ray cavities with Mössbauer nuclei.

Each of XCavity's commands is a function here, and each of its options a keyword::

    result = xcavity.spectrum("Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si", angle="min1")
    result["detuning_gamma"], result["R"]
"""
from importlib.metadata import PackageNotFoundError, version

from . import _commands
from ._commands import *  # noqa: F401, F403
from ._result import Assumption, Operators, Result, XCavityWarning

try:
    __version__ = version("xcavity")
except PackageNotFoundError:
    __version__ = "unknown"

__all__ = ["Assumption", "Operators", "Result", "XCavityWarning"]
__all__ += _commands.__all__
