"""From the trial state's section strains to section forces, through the layers and the bars."""

import numpy as np

from ...constitutive.compiling.sweep import call_sweep
from ...constitutive.law import Array
from .compiled import compiled, inlined
from .nonlocal_damage import Branch, branch, is_softening, regularise
from .records import (
    COMPRESSION,
    TENSION,
    UNIT,
    Batch,
    Material,
    Patch,
    Problem,
    SectionForces,
    Station,
    Stiffness,
    Strains,
)
from .state import (
    STRAIN_ROW,
    STRESS_ROW,
    TANGENT_ROW,
    factors,
    nonlocal_excess,
    nonlocal_strain,
    own_strain,
    plane,
)
from .tension_stiffening import cracked_share, lasting_bond, stress_at_crack, supported_tail


@compiled
def resist(p: Problem, drift: float) -> bool:
    """Find every station's forces and tangent. False if a law could not answer.

    Concrete whose strains have moved by less than the share `drift` since its layers were last summed follows
    its tangent instead. Most of a beam does while the iterations work on a hinge.
    """
    if not _sum_bars(p):
        return False
    for i in range(len(p.stations)):
        station, concrete = p.stations[i], p.stations[i].concrete
        strains, averaged = p.strains[p.stepping.trial, i], p.nonlocal_strains[p.stepping.trial, i]
        if p.phase.imposes_strains or not _follows_its_tangent(p, i, drift):
            _copy(concrete.strains, strains)
            _copy(concrete.nonlocal_strains, averaged)
            _reset(concrete.forces, concrete.tangent)
            for j in range(station.first_patch, station.end_patch):
                if p.patches[j].present and not _sum_layers(p, p.patches[j]):
                    return False
        _add_concrete(station, strains)
    if p.phase.imposes_strains:
        _find_relief(p)
    return True


@inlined
def _follows_its_tangent(p: Problem, i: int, drift: float) -> bool:
    concrete, height = p.stations[i].concrete, p.stations[i].height
    strains, averaged = p.strains[p.stepping.trial, i], p.nonlocal_strains[p.stepping.trial, i]
    moved = _distance(strains, concrete.strains, height)
    moved += _distance(averaged, concrete.nonlocal_strains, height)
    allowed = drift * min(0.5 * height * abs(averaged.curvature), p.rules.drift_strain)
    return moved < allowed


@inlined
def _distance(a: Strains, b: Strains, height: float) -> float:
    return abs(a.axial - b.axial) + 0.5 * height * abs(a.curvature - b.curvature)


@inlined
def _copy(into: Strains, strains: Strains) -> None:
    into.axial, into.curvature = strains.axial, strains.curvature


@inlined
def _reset(forces: SectionForces, tangent: Stiffness) -> None:
    forces.axial = forces.moment = tangent.EA = tangent.ES = tangent.EI = 0.0


@inlined
def _add_fibre(forces: SectionForces, tangent: Stiffness, y: float, force: float, stiffness: float) -> None:
    forces.axial += force
    forces.moment += force * y
    tangent.EA += stiffness
    tangent.ES += stiffness * y
    tangent.EI += stiffness * y * y


@inlined
def _add_concrete(station: Station, strains: Strains) -> None:
    """Add the concrete's last sum, carried along its tangent to the present strains."""
    forces, tangent, then = station.concrete.forces, station.concrete.tangent, station.concrete.strains
    stretch, bend = strains.axial - then.axial, strains.curvature - then.curvature
    station.resisted.axial += forces.axial + tangent.EA * stretch + tangent.ES * bend
    station.resisted.moment += forces.moment + tangent.ES * stretch + tangent.EI * bend
    station.tangent.EA += tangent.EA
    station.tangent.ES += tangent.ES
    station.tangent.EI += tangent.EI


@inlined
def _call_law(material: Material, count: int, response: Array, first: int, old: Array, new: Array) -> int:
    """Run a law on `count` columns of `response`, from the law states `old` to `new`. Returns those done."""
    strain, stress, tangent = (
        response[STRAIN_ROW, first:],
        response[STRESS_ROW, first:],
        response[TANGENT_ROW, first:],
    )
    inputs = strain.ctypes.data, old.ctypes.data, new.ctypes.data, material.parameters, material.table
    arrays = inputs + (stress.ctypes.data, tangent.ctypes.data)  # noqa: RUF005 (numba cannot unpack here)
    return call_sweep(material.sweep, count, arrays, material.table_size)


@inlined
def _respond(p: Problem, batch: Batch) -> bool:
    """Take a batch from its committed state to the strains in `response`."""
    stepping = p.stepping
    old = p.law_states[stepping.committed, batch.first_law_state :]
    new = p.law_states[stepping.trial, batch.first_law_state :]
    done = _call_law(p.materials[batch.material], batch.count, p.response, batch.first, old, new)
    stepping.evaluations += batch.count
    if done < batch.count:
        stepping.failed_material, stepping.failed_strain = (
            batch.material,
            p.response[STRAIN_ROW, batch.first + done],
        )
    return done == batch.count


@inlined
def _sum_bars(p: Problem) -> bool:
    """Start each station's sum with its bars, at the stress that they have at a crack."""
    trial, response = p.stepping.trial, p.response
    by = factors(p, trial)
    for i in range(len(p.stations)):
        _reset(p.stations[i].resisted, p.stations[i].tangent)
        p.stations[i].tail_share = 1.0
    for b in range(len(p.bars)):
        f = p.bars[b].fibre
        strain = own_strain(p.fibres[f], p.strains[trial, p.fibres[f].station], by)
        response[STRAIN_ROW, f] = strain if p.bars[b].present else 0.0
    for j in range(len(p.bar_batches)):
        if not _respond(p, p.bar_batches[j]):
            return False
    for b in range(len(p.bars)):
        bar, f = p.bars[b], p.bars[b].fibre
        fibre, past, strain = p.fibres[f], p.history[p.stepping.committed, f], response[STRAIN_ROW, f]
        station = p.stations[fibre.station]
        if not bar.present:
            _add_fibre(station.resisted, station.tangent, fibre.y, bar.pull, 0.0)
            continue
        opened = _largest_nonlocal(p, bar.host)
        largest = max(strain, past.largest_strain[TENSION])
        station.tail_share = min(station.tail_share, supported_tail(bar, opened))
        cracked = cracked_share(bar, p.materials[bar.concrete], p.softening_tables, opened)
        if bar.lost_bond:
            cracked *= lasting_bond(bar, _largest_nonlocal(p, f))
        stress, tangent = stress_at_crack(
            bar,
            p.chords[bar.chord],
            cracked,
            strain,
            largest,
            response[STRESS_ROW, f],
            response[TANGENT_ROW, f],
        )
        tangent = max(tangent, 0.0)
        response[STRESS_ROW, f], response[TANGENT_ROW, f] = stress, tangent
        _add_fibre(station.resisted, station.tangent, fibre.y, stress * fibre.area, tangent * fibre.area)
    return True


@inlined
def _largest_nonlocal(p: Problem, f: int) -> float:
    """A fibre's largest nonlocal tension, up to the trial state."""
    fibre, trial = p.fibres[f], p.stepping.trial
    now = nonlocal_strain(fibre, p.nonlocal_strains[trial, fibre.station], factors(p, trial))
    return max(now, p.history[p.stepping.committed, f].largest_nonlocal_strain[TENSION])


@inlined
def _sum_layers(p: Problem, patch: Patch) -> bool:
    layers, station = patch.layers, p.stations[patch.station]
    concrete, by = station.concrete, factors(p, p.stepping.trial)
    fibres, past = p.fibres[layers.first :], p.history[p.stepping.committed, layers.first :]
    strains, stresses = p.response[STRAIN_ROW, layers.first :], p.response[STRESS_ROW, layers.first :]
    tangents, count = p.response[TANGENT_ROW, layers.first :], np.uint64(layers.count)
    own, nonlocal_plane = plane(concrete.strains), plane(concrete.nonlocal_strains)
    for k in range(count):
        strains[k] = own_strain(fibres[k], own, by)
    if not _respond(p, layers):
        return False
    material = p.materials[layers.material]
    branches = (
        branch(material, layers.material, TENSION, station.tail_share),
        branch(material, layers.material, COMPRESSION, station.tail_share),
    )
    tables = p.softening_tables
    for k in range(count):
        averaged = strains[k] + nonlocal_excess(fibres[k], own, nonlocal_plane)
        if is_softening(branches, past[k], strains[k], averaged, stresses[k]):
            stresses[k], tangents[k] = regularise(
                tables, branches, past[k], strains[k], averaged, stresses[k], tangents[k]
            )
    axial = moment = EA = ES = EI = 0.0  # local sums stay in registers
    for k in range(count):
        y, area, tangents[k] = fibres[k].y, fibres[k].area, max(tangents[k], 0.0)
        force, stiffness = stresses[k] * area, tangents[k] * fibres[k].gain * area
        axial += force
        moment += force * y
        EA += stiffness
        ES += stiffness * y
        EI += stiffness * y * y
    concrete.forces.axial += axial
    concrete.forces.moment += moment
    concrete.tangent.EA += EA
    concrete.tangent.ES += ES
    concrete.tangent.EI += EI
    curvature, split_range = abs(concrete.strains.curvature), p.rules.split_range
    for k in range(layers.count if curvature * patch.thickest_layer > split_range else 0):
        spread = curvature * fibres[k].thickness
        if abs(strains[k]) < 0.5 * spread * fibres[k].gain:
            half = (
                0.5 * spread * fibres[k].gain * min(spread / split_range - 1.0, 1.0)
            )  # brought in gradually
            if abs(strains[k]) < half:
                _split_layer(p, patch, branches, k, half)
    return True


@compiled
def _split_layer(p: Problem, patch: Patch, branches: tuple[Branch, Branch], k: int, half: float) -> None:
    """Replace the layer that the neutral axis crosses by its two parts; `half` is half its range of strain.

    At a hinge the axis would otherwise jump from layer to layer, and the load with it.
    """
    f, material, response = patch.layers.first + k, p.materials[patch.layers.material], p.response
    fibre, past, strain = p.fibres[f], p.history[p.stepping.committed, f], response[STRAIN_ROW, f]
    concrete = p.stations[patch.station].concrete
    forces, stiffness, area, gain = concrete.forces, concrete.tangent, fibre.area, fibre.gain
    whole = area * gain * response[TANGENT_ROW, f]
    _add_fibre(forces, stiffness, fibre.y, -area * response[STRESS_ROW, f], -whole)
    averaged = nonlocal_strain(fibre, concrete.nonlocal_strains, factors(p, p.stepping.trial))
    old = p.law_states[p.stepping.committed, patch.layers.first_law_state + k * material.law_states :]
    spare, half_thickness = (
        patch.top_face,
        half / (gain * concrete.strains.curvature),
    )  # a face has no response
    response[STRESS_ROW, f] = 0.0
    for side in (-1.0, 1.0):
        share, part_strain = 0.5 + 0.5 * side * strain / half, 0.5 * (strain + side * half)
        offset = side * (1.0 - share) * half_thickness
        response[STRAIN_ROW, spare] = part_strain
        _call_law(material, 1, response, spare, old, p.law_states[UNIT])  # nor has UNIT a history
        stress, tangent = regularise(
            p.softening_tables,
            branches,
            past,
            part_strain,
            averaged + gain * concrete.nonlocal_strains.curvature * offset,
            response[STRESS_ROW, spare],
            response[TANGENT_ROW, spare],
        )
        _add_fibre(
            forces, stiffness, fibre.y + offset, area * share * stress, 0.5 * area * share * tangent * gain
        )
        # As the axis moves, one part grows at the cost of the other.
        axis = fibre.y - strain / half * half_thickness
        _add_fibre(forces, stiffness, axis, 0.0, 0.5 * area * abs(stress) / half * gain)
        response[STRESS_ROW, f] += share * stress


@inlined
def _find_relief(p: Problem) -> None:
    for i in range(len(p.stations)):
        p.stations[i].relief.axial = p.stations[i].relief.moment = 0.0
    for f in range(len(p.fibres)):
        fibre = p.fibres[f]
        force = p.response[TANGENT_ROW, f] * fibre.gain * fibre.area * fibre.imposed_strain.reference
        p.stations[fibre.station].relief.axial += force
        p.stations[fibre.station].relief.moment += force * fibre.y
