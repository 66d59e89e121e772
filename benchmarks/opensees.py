"""flexura against OpenSees on the 54 tested beams: time, memory, beams lost, error and mesh sensitivity.

    pip install -e ".[benchmark]"     # on Debian, OpenSeesPy also needs libblas3 and liblapack3
    python benchmarks/opensees.py [--repeats 3] [--no-mesh]

Every timed pass runs in a new process on one core, after one beam that is not among the 54, so that neither
start-up nor a cache of an earlier pass is in it. Both programs get the same material strengths and moduli.
Beyond those, each has its own physics. flexura runs with its defaults: a tension chord, steel with a plateau,
shear deformation and a shear check. OpenSees has plane sections, bars that harden linearly and never break,
and no shear. So the times are of the same job, and the errors are of the models, not of the solvers.
"""

import argparse
import gc
import math
import multiprocessing
import os
import platform
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import opensees_peer as peer
from opensees_peer import Curve, PeerBeam

MESHES = (2, 4, 8)  # elements to a length of h
TARGET = 12  # times as fast, by the strict ratio


class Pass(NamedTuple):
    """One program's run over all the beams."""

    curves: list[Curve]
    seconds: float
    loading_seconds: float | None
    megabytes: float


def run_flexura(mesh: int | None = None) -> Pass:
    from flexura.cases import bundled, load

    load(bundled()[0]).with_values({"concrete.fcm": 77.7, "steel.fy": 511.0}).run()
    gc.collect()  # of what the start-up left
    began = time.process_time()
    cases = [load(name) for name in bundled()]
    if mesh:
        cases = [c.with_values({"analysis.element_length": c.beam.section.height / mesh}) for c in cases]
    loaded = time.process_time()
    results = (case.run() for case in cases)
    curves = [Curve(each.deflection.tolist(), each.load.tolist(), each.end_reason) for each in results]
    return Pass(curves, time.process_time() - loaded, loaded - began, peak_memory())


def run_opensees(beams: list[PeerBeam], mesh: int | None = None) -> Pass:
    peer.simulate(beams[0]._replace(fc=77.7, fy=511.0))
    # A multiple of six elements puts nodes at midspan and at the third points.
    counts = [6 * math.ceil(mesh * b.span / b.height / 6) if mesh else peer.ELEMENTS for b in beams]
    began = time.process_time()
    curves = [peer.simulate(beam, count) for beam, count in zip(beams, counts, strict=True)]
    return Pass(curves, time.process_time() - began, None, peak_memory())


def peak_memory() -> float:
    """This process's peak resident size in MB. getrusage will not do: it inherits the parent's peak."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024 if status.exists() else math.nan


def alone(function: Callable[..., Pass], *arguments: object) -> Pass:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def describe(case) -> PeerBeam:
    """A bundled beam, with the material values that flexura uses for it."""
    from flexura.constitutive.envelope import envelope

    beam, section = case.beam, case.beam.section
    concrete, steel = envelope(case.materials["concrete"]), case.materials["steel"].parameters
    hardening = (steel["fu"] - steel["fy"]) / (steel["ultimate_strain"] * steel["Es"] - steel["fy"])
    return PeerBeam(
        span=beam.length,
        width=section.web_width,
        height=section.height,
        weight=beam.weight,
        bars=[(row.area, row.depth) for row in section.bars],
        loads=[(load.at, load.value / beam.growing_load) for load in beam.loads],
        fc=float(concrete.compression.stress),
        Ec=float(concrete.modulus),
        ft=float(concrete.tension.stress),
        fy=steel["fy"],
        Es=steel["Es"],
        hardening=hardening,
    )


def deflection_at(curve: Curve, load: float) -> float:
    """Where a curve first reaches a load; infinite if it never does."""
    import numpy as np

    from flexura.fem import MeasuredCurve

    return MeasuredCurve(np.array(curve.deflection), np.array(curve.load)).deflection_at(load) or math.inf


def errors(curves: list[Curve], cases: list) -> dict[str, str]:
    """Median errors against the measured curves. A lost beam counts with the curve that it reached."""
    tested = [(curve, case.measured) for curve, case in zip(curves, cases, strict=True) if case.measured]
    ratios = {"peak load": [max(curve.load) / test.peak_load for curve, test in tested]}
    for share in (0.4, 0.6):
        ratios[f"deflection at {share:.0%} of the peak"] = [
            deflection_at(curve, share * test.peak_load) / test.deflection_at(share * test.peak_load)
            for curve, test in tested
        ]
    return {
        f"Median error of {len(tested)} tests: {name}": f"{statistics.median(abs(r - 1) for r in values):.1%}"
        for name, values in ratios.items()
    }


def sensitivity(passes: list[Pass]) -> dict[str, str]:
    """How far each answer moves over the meshes: its largest value over its least, less 1."""
    beams = list(zip(*(each.curves for each in passes), strict=True))
    finished = [runs for runs in beams if all(run.end_reason != "not_converged" for run in runs)]
    # A run that stops at its deflection limit has no failure deflection, and would hide the spread.
    failed = [runs for runs in beams if all(run.end_reason == "failure" for run in runs)]
    answers = {
        "peak load": [[max(run.load) for run in runs] for runs in finished],
        "deflection at half of it": [[deflection_at(r, max(r.load) / 2) for r in runs] for runs in finished],
        "failure deflection": [[max(run.deflection) for run in runs] for runs in failed],
    }
    rows = {"Meshes of h/2, h/4 and h/8: beams lost on any": str(len(beams) - len(finished))}
    for name, values in answers.items():
        spread = [max(each) / min(each) - 1 for each in values]
        rows[f"  spread of {name}: median, worst (beams)"] = (
            f"{statistics.median(spread):.1%}, {max(spread):.1%} ({len(spread)})" if spread else "-"
        )
    return rows


def summary(passes: list[Pass], cases: list) -> dict[str, str]:
    best = min(passes, key=lambda each: each.seconds)
    ends = [curve.end_reason for curve in best.curves]
    fallbacks = sum(curve.fallback_seconds for curve in best.curves)
    return {
        f"CPU time, best of {len(passes)} (s)": f"{best.seconds:.3f}",
        "  worst (s)": f"{max(each.seconds for each in passes):.3f}",
        "  of the best, in fallback algorithms (s)": f"{fallbacks:.3f}" if fallbacks else "-",
        "Reading the cases, not in the above (s)": f"{best.loading_seconds:.3f}"
        if best.loading_seconds
        else "-",
        "Peak memory, libraries included (MB)": f"{best.megabytes:.0f}",
        "Steps": str(sum(len(curve.load) - 1 for curve in best.curves)),
        "Beams taken to failure": str(ends.count("failure")),
        "  stopped at the deflection limit": str(ends.count("deflection_limit")),
        "  lost": str(ends.count("not_converged")),
        **errors(best.curves, cases),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3, help="timed passes of each program")
    parser.add_argument("--no-mesh", action="store_true", help="skip the mesh study, which takes minutes")
    options = parser.parse_args()
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    from flexura.cases import bundled, load

    cases = [load(name) for name in bundled()]
    cases[0].run()  # compiles, if that has not been done yet
    beams = [describe(case) for case in cases]
    # Taking turns exposes both programs to the same changes in the machine's load.
    turns = [(alone(run_flexura), alone(run_opensees, beams)) for _ in range(max(options.repeats, 1))]
    ours, theirs = (list(passes) for passes in zip(*turns, strict=True))
    left, right = summary(ours, cases), summary(theirs, cases)
    if not options.no_mesh:
        left |= sensitivity([alone(run_flexura, mesh) for mesh in MESHES])
        right |= sensitivity([alone(run_opensees, beams, mesh) for mesh in MESHES])

    print(f"{len(cases)} beams; {platform.platform()}, Python {platform.python_version()}")
    for label, cells in {"": ("flexura", "OpenSees"), **{k: (left[k], right[k]) for k in left}}.items():
        print(f"{label:62}{cells[0]:>22}{cells[1]:>22}")
    fast = min(each.seconds + each.loading_seconds for each in ours)
    slow = min(each.seconds - sum(curve.fallback_seconds for curve in each.curves) for each in theirs)
    plain = min(each.seconds for each in theirs) / min(each.seconds for each in ours)
    print("With the reading of its cases, and without OpenSees's fallbacks:")
    print(f"  flexura is {slow / fast:.1f} times as fast, and the target is {TARGET}.")
    print(f"By the plain CPU times it is {plain:.1f} times as fast.")


if __name__ == "__main__":
    main()
