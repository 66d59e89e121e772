"""A damaged file of compiled code costs one more compilation, and nothing else."""

import numba
import pytest

from flexura.constitutive.compiling.cache import cached


@pytest.mark.parametrize("suffix", ["nbi", "nbc"], ids=["index", "data"])
def test_a_damaged_file_is_compiled_again_and_mended(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (file := tmp_path / "double.py").write_text("def double(x): return 2 * x")

    def compiles():
        """As a new process would."""
        exec(compile(file.read_text(), str(file), "exec"), names := {"__name__": "builtins"})
        double = cached(numba.njit, names["double"])
        assert double(21) == 42
        return not double.stats.cache_hits

    assert compiles() and not compiles()
    [stored] = tmp_path.rglob(f"*.{suffix}")
    whole = stored.read_bytes()
    half = len(whole) // 2
    holed = whole[:half] + bytes(64) + whole[half + 64 :]
    for damaged in (b"", whole[:half], bytes(len(whole)), *[holed] * (suffix == "nbc")):
        stored.write_bytes(damaged)
        assert compiles() and not compiles()
