"""A row of light bars may break long before the beam does, as hangers do over a support.

So the run goes on without the bars that broke. It is taken back to the rupture unless the beam then carries
more than it ever had.
"""

import numpy as np

from .kernel.records import ALONG, NONE, RUPTURE, TENSION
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

    left = bars["present"] & ~broken & (steel.station == steel.station[first])
    pull = steel.area[left] @ bars["strength"][left] - station["resisted"]["axial"]
    if not (_is_redundant(path) or pull * station["height"] > abs(station["resisted"]["moment"])):
        return False
    peak = float(stepping["peak"][int(path.sign < 0.0)])
    path.ruptures.append(Rupture(path.last, path.position_of(RUPTURE), broken.nonzero()[0], peak))
    bars["present"] &= ~broken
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


def _is_redundant(path: Path) -> bool:
    held = path.structure.problem.freedoms["spring"] > 0.0
    return bool(held[:, ALONG].sum() > 1 or held.sum() - len(path.structure.beam.hinges) > 3)
