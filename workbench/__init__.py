"""The workbench: a local page on which a beam's curve follows the typing."""

from .launch import serve

__all__ = ["serve"]
