"""Keep the import paths of an earlier release working after its modules have moved."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import resolve_name
from types import ModuleType


def keep_old_paths(package: str, moves: dict[str, str]) -> None:
    """Make `import package.old` give `package.new`, for each old: new. Neither is imported before then.

    A new name that starts with a dot is beside the package.
    """
    paths = {f"{package}.{old}": resolve_name(f".{new}", package) for old, new in moves.items()}
    sys.meta_path.append(_Forwarder(paths))


class _Forwarder(MetaPathFinder, Loader):
    def __init__(self, moves: dict[str, str]) -> None:
        self.moves = moves

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self.moves else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self.moves[module.__name__])
