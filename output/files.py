from ..files import (
    RESULTS,
    WriteError,
    atomic,
    safe_name,
    staged,
    unique_names,
    write_csv,
    write_text,
)

__all__ = [
    "RESULTS",
    "WriteError",
    "atomic",
    "safe_name",
    "staged",
    "unique_names",
    "write_csv",
    "write_text",
]
