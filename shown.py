"""What a notebook and pandas ask of a case or a result. `output` has the answers, and is loaded only then."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


class Shown:
    """Shows in a notebook as a short table and a picture, and goes to pandas."""

    def to_frame(self) -> "DataFrame":
        """The main table as a pandas DataFrame. Each heading ends in its unit."""
        return _notebook().to_frame(self)

    def _repr_html_(self) -> str:
        return _notebook().to_html(self)


def _notebook() -> ModuleType:
    return importlib.import_module("flexura.output.notebook")
