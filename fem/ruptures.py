"""A row of light bars may break long before the beam does, as hangers do over a support.

So the run goes on without the bars that broke. It is taken back to the rupture unless the beam then carries
more than it ever had.
"""

import itertools

import numpy as np

from .collapse import most_by_bars
from .diagrams import diagrams
from .kernel.records import ALONG, DOWN, NONE, RUPTURE, TENSION, TURN
from .mesh import Indices
from .path import Path, Rupture


def break_bars(path: Path) -> bool:
    """Take out the row that has just broken, over its hinge. False if the beam cannot possibly recover."""
    problem, steel = path.structure.problem, path.structure.steel
    bars, stepping = problem.bars, problem.stepping
    history = problem.history[stepping["committed"], bars["fibre"]]
    own, averaged = (history[name][:, TENSION] for name in ("largest_strain", "largest_nonlocal_strain"))
    usage = np.where(np.isfinite(bars["yield_strain"]), averaged, own) / bars["ultimate_strain"]
    first = int((usage * bars["present"]).argmax())
    station = problem.stations[steel.station[first]]
    near = (station["first_neighbour"] <= steel.station) & (steel.station < station["end_neighbour"])
    broken = near & (bars["row"] == bars["row"][first]) & bars["present"]
    bars["present"] &= ~broken
    if _overloads_a_span(path, steel.station[broken]):
        bars["present"] |= broken
        return False
    peak = float(stepping["peak"][int(path.sign < 0.0)])
    path.ruptures.append(Rupture(path.last, path.position_of(RUPTURE), broken.nonzero()[0], peak))
    stepping["event_step"][RUPTURE], stepping["has_direction"], stepping["may_rewind"] = NONE, False, False
    stepping["drops"] = True
    stepping["size"] = problem.rules["peak_refinement"] * problem.rules["shortest_step"]
    return True


def end_at_a_fatal_rupture(path: Path) -> None:
    """Take the path back to the first rupture since `path.start` after which the load never rose again."""
    problem = path.structure.problem
    load = path.sign * path.states["factors"][: path.last + 1, path.stage.factor]
    for number, rupture in enumerate(path.ruptures):
        if rupture.step > path.start and not (load[rupture.step + 1 :] > rupture.peak).any():
            for undone in path.ruptures[number:]:
                problem.bars["present"][undone.bars] = True
            del path.ruptures[number:]
            steps, path.status = problem.stepping["event_step"], RUPTURE
            steps[steps > rupture.step] = NONE
            steps[RUPTURE], problem.stepping["event_x"][RUPTURE] = rupture.step, rupture.position
            problem.stepping["recorded"], problem.stepping["failed_material"] = rupture.step + 1, NONE
            problem.stepping["drops"] = False
            return


def _overloads_a_span(path: Path, stations: Indices) -> bool:
    """Whether a span at these stations is too weak for its present load, whatever moments its ends take."""
    structure, mesh = path.structure, path.structure.mesh
    held = structure.problem.freedoms["spring"] > 0.0
    if held[:, ALONG].sum() > 1:  # thrust may yet carry it
        return False
    along = diagrams(path, path.states[[path.last]])
    most = {way: most_by_bars(structure, along.axial[0], way) for way in (1.0, -1.0)}
    for first, last in itertools.pairwise(mesh.supports):
        if not np.isin(mesh.element_stations[first:last], stations).any():
            continue
        span, ends = slice(3 * first, 3 * last), [3 * first, 3 * last - 1]
        restrained = [held[node, TURN] or 0 < node < len(held) - 1 for node in (first, last)]
        redundant = np.logical_and(restrained, held[[first, last], DOWN].all())
        for way in most:
            moment = way * along.moment[0]
            relief = np.interp(along.x[span], along.x[ends], redundant * (most[-way] + moment)[ends])
            if (moment[span] - relief > most[way][span]).any():
                return True
    return False
