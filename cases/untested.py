"""What sets a beam, its laws or its settings apart from all the published tests, whatever its result."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..constitutive import pituba
from ..constitutive.concrete import initial_modulus, tensile_strength
from ..constitutive.envelope import envelope
from ..constitutive.law import Law
from ..constitutive.pituba_damage import is_usual
from ..fem.analysis import Analysis
from ..fem.beam import Beam
from ..fem.materials import crack_band
from ..fem.parts import Laminate
from ..messages import Text

TESTED_LAWS = {"pituba", "pituba_permanent", "steel", "frp"}  # those with which the tests were simulated
TESTED_FEATURES = {"hinges", "varying_loads", "settlement", "temperature"}  # statics settles their effect
STRAINS = np.geomspace(1e-6, 0.01, 200)  # as far as concrete is strained at a beam's peak

# A quantity, its value, and its limits. They are a judgement: wide enough for the measured properties of
# ordinary materials, and too narrow for fibres, confinement or another kind of bar.
Limited = tuple[Text, float, float, float]


def untested(beam: Beam, laws: Mapping[str, Law], analysis: Analysis) -> Text | None:
    """The beams of which no tests are known, if this is one of them."""
    restraints = sum(each.bears + each.clamps for each in beam.supports)
    if restraints > 2 + len(beam.hinges):
        return Text("continuous or otherwise redundant beams")
    if len(beam.anchors) > 1:
        return Text("beams that are restrained along their axis")
    if not beam.reinforcement:
        return Text("beams without bars")
    tested = TESTED_FEATURES | {"laminates"}
    # Bonding under load only shifts the strain from which a laminate counts.
    if all(isinstance(part, Laminate) for _, part in beam.named_parts if beam.stage_of(part)):
        tested.add("late_parts")
    for feature in beam.features_beyond(tested).values():
        return Text("beams with {feature}", feature=feature)
    for name, law in laws.items():
        if not (law.model.built_in and law.model.name in TESTED_LAWS):
            return Text("beams simulated with the law of this [{table}]", table=name)
    for laminate in beam.laminates:
        if laws[laminate.material].model.name != "frp":
            return Text("beams with a bonded steel plate")
        if laminate.debonding != Laminate.debonding:
            return Text("beams simulated with any debonding but the default")
    band = crack_band(beam, analysis)
    tables = {"analysis": _settings(beam, analysis)}
    tables |= {name: _concrete(laws[name], band) for name in beam.concretes}
    tables |= {row.material: _bars(laws[row.material]) for row in beam.bars}
    tables |= {
        f"laminates[{n}]": _laminate(each, laws[each.material]) for n, each in enumerate(beam.laminates, 1)
    }
    for table, quantities in tables.items():
        for quantity, value, least, most in quantities:
            if not least <= value <= most:
                return Text(
                    "beams whose [{table}] has {quantity} of {value:.3g}, outside {least:g} to {most:g}",
                    table=table,
                    quantity=quantity,
                    value=value,
                    least=least,
                    most=most,
                )
    return None


def _settings(beam: Beam, analysis: Analysis) -> Iterator[Limited]:
    yield Text("a tension_stiffening"), analysis.stiffening, 0, 0.4
    if analysis.hinge_length:
        yield Text("a hinge_length over the height"), analysis.hinge_length / beam.section.height, 0.4, 2.5
    if analysis.aggregate_size:
        yield Text("an aggregate_size in mm"), analysis.aggregate_size, 0, 50


def _bars(law: Law) -> Iterator[Limited]:
    given, modulus = law.parameters, Text("a modulus in GPa")
    if law.model.name == "frp":
        yield modulus, given["E"] / 1e3, 20, 220
    else:
        yield modulus, given["Es"] / 1e3, 150, 260
        yield Text("a ratio fu/fy"), given["fu"] / given["fy"], 1, 1.8
        yield Text("a strain at fu"), law.ultimate_strain, 0.01, 1


def _laminate(laminate: Laminate, law: Law) -> Iterator[Limited]:
    modulus = law.parameters["E"] / 1e3
    yield Text("a modulus in GPa"), modulus, 10, 260
    yield Text("a modulus times thickness in kN/mm"), modulus * laminate.thickness, 0, 460


def _concrete(law: Law, band: float) -> Iterator[Limited]:
    """From the law's own curve, so that it does not matter which keys gave it that shape."""
    law = law.over(band)
    curve = envelope(law)
    fc, Ec, ft = curve.compression.stress, curve.modulus, curve.tension.stress
    yield Text("a modulus over the usual one"), Ec / initial_modulus(fc), 0.5, 1.5
    yield Text("a tensile strength over the usual one"), ft / tensile_strength(fc), 0.5, 1.6
    if is_usual(law, fc, ft, band):
        return
    usual = pituba(fc, Ec, ft, permanent_strains=law.model.name != "pituba").over(band)
    yield Text("a toughness in tension over the usual one"), _work(law, 1) / _work(usual, 1), 0.2, 2.5
    yield Text("a toughness in compression over the usual one"), _work(law, -1) / _work(usual, -1), 0.5, 1.5


def _work(law: Law, sign: int) -> float:
    """The area under one branch of the law."""
    return float(law.intact_response(sign * STRAINS).stress @ np.gradient(sign * STRAINS))
