"""Stages, time, laminates and tendons, as people type them in a case file."""

import math
import pickle

import pytest

from flexura import InputError, cases
from flexura.fem import Laminate, Stage, Tendon, Time

STAGES = """
[[stages]]
name = "Release"
duration = "60 days"

[[stages]]
name = "In use"
duration = "50 anos"
"""
STRAND = '[strand]\ngrade = "CP-190 RB"\n'
LAMINATE = '[frp]\nE = "165 GPa"\nfu = "2800 MPa"\n[[laminates]]\nwidth = "10 cm"\nthickness = "1,2 mm"\n'
PARABOLA = '[["0 m", "25 cm"], ["2,5 m", "40 cm"], ["5 m", "25 cm"]]'


def tendon(strand=STRAND, **keys):
    """The text of a post-tensioned tendon. A value is TOML, or None to leave its key out."""
    keys = {"type": '"post_tensioned"', "area": '"3 cm2"', "depth": '"35 cm"', "stress": '"1400 MPa"'} | keys
    return f"{strand}\n[[tendons]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items() if value)


def codes(notes):
    return [note.code for note in notes]


@pytest.fixture
def case_with(edited):
    return lambda more: edited(more=more)


@pytest.fixture
def fault(case_with):
    """The error that reading or checking the reference beam with more text must raise."""

    def error(more):
        with pytest.raises(InputError) as caught:
            case_with(more).check()
        return caught.value

    return error


def test_stages_keep_their_order_and_last_days(case_with):
    assert case_with(STAGES).beam.stages == (Stage("Release", 60), Stage("In use", 50 * 365.25))
    assert case_with('[[stages]]\n[[stages]]\nduration = "1,5 semanas"').beam.stages == (
        Stage("1"),
        Stage("2", 10.5),
    )


def test_whatever_joins_names_its_stage_in_any_letter_case(case_with):
    beam = case_with(
        STAGES
        + LAMINATE
        + 'stage = "IN USE"\n'
        + tendon(stage='"in_use"')
        + '[[bars]]\narea = "2 cm2"\ndepth = "-3 cm"\nstage = "in use"\n'
        + '[[regions]]\nwidth = "60 cm"\ntop = "-6 cm"\nbottom = "0 cm"\nstage = "In-Use"\n'
        + '[[loads]]\ntype = "uniform"\nvalue = "1 kN/m"\nheld = true\nstage = "inuse"\n'
        + '[[loads]]\ntype = "temperature"\ntop = "10 °C"\nbottom = "0 °C"\nstage = "in use"\n'
    ).beam
    late = *beam.laminates, *beam.tendons, beam.bars[-1], *beam.regions, *beam.loads[-2:]
    assert [beam.stage_of(each) for each in late] == [1] * 6
    assert beam.stage_of(beam.bars[0]) == 0


def test_a_stage_with_no_name_is_called_by_its_number(case_with):
    beam = case_with("[[stages]]\n[[stages]]\n" + LAMINATE + "stage = 2").beam
    assert beam.laminates == (Laminate(100, 1.2, stage="2"),)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        *((f"humidity = {each}", {"humidity": 60}) for each in ('"60%"', '"60 %"', "0.6", "0,6", '"60,0 %"')),
        *(
            (f"shrinkage = {each}", {"shrinkage": 5e-4})
            for each in ('"0.5 ‰"', '"0,5‰"', "5e-4", "0.0005", '"0.05 %"', '"0,5 mm/m"', '"500 µε"')
        ),
        ('shrinkage = "500 microstrain"', {"shrinkage": 5e-4}),
        *(
            (f"{key} = {no}", {key: False})
            for key in ("creep", "shrinkage")
            for no in ("false", '"False"', 0)
        ),
        ("creep = true", {"creep": True}),
        ("creep = 2,5", {"creep": 2.5}),
        ('age = "7 dias"', {"age": 7}),
        ('age = "18 hours"', {"age": 0.75}),
        ('curing = "0 days"', {"curing": 0}),
        ('notional_size = "20 cm"', {"notional_size": 200}),
        ('model = "NBR 6118"', {"model": "nbr6118"}),
        ('model = "ec2-2004"', {"model": "ec2"}),
    ],
)
def test_time_as_it_is_typed(case_with, line, expected):
    case = case_with(f"{STAGES}[time]\n{line}")
    ((key, value),) = expected.items()
    found = getattr(case.beam.time, key)
    assert found is value if isinstance(value, bool) else found == pytest.approx(value)
    assert case.warnings == ()


def test_a_final_creep_of_one_is_a_number_and_not_true(case_with):
    creep = case_with("[time]\ncreep = 1").time.creep
    assert creep == 1 and not isinstance(creep, bool)


@pytest.mark.parametrize(
    ("cement", "names"),
    [
        ("CP I", ["CP I", "CP I-S-32"]),
        ("CP II", ["CP II-E-32", "cpII-f 40", "CP-II-Z-32 RS", "CP2"]),
        ("CP III", ["CP III-40 RS"]),
        ("CP IV", ["CP IV 32"]),
        ("CP V", ["CP V-ARI", "CPV ARI RS", "cp v"]),
        # Eurocode 2, 3.1.2(6)
        ("S", ["s", "CEM III/B 32,5 N", "slow"]),
        ("N", ["CEM II/A-L 32.5 R", "CEM I 42,5N", "Class N"]),
        ("R", ["CEM I 42.5 R", "52,5 N", "CEM I 52.5R"]),
    ],
)
def test_a_cement_as_its_bag_names_it(case_with, cement, names):
    assert {case_with(f'[time]\ncement = "{name}"').time.cement for name in names} == {cement}


@pytest.mark.parametrize(
    ("lines", "key", "part"),
    [
        ("humidity = 60", "humidity", 'Write "60 %"'),
        ('humidity = "60"', "humidity", 'Write "60 %"'),
        ('humidity = "30 %"', "humidity", "40 to 100 %"),
        ('humidity = "101 %"', "humidity", "40 to 100 %"),
        ('humidity = "0 %"', "humidity", "40 to 100 %"),
        ('humidity = "0.6 %"', "humidity", "40 to 100 %"),
        ('humidity = "95 %"\nmodel = "nbr6118"', "humidity", "NBR 6118's creep and shrinkage, 40 to 90 %"),
        ("shrinkage = 0.5", "shrinkage", '"0.5 ‰"'),
        ("shrinkage = 500", "shrinkage", '"500 µε"'),
        ('shrinkage = "-0.5 ‰"', "shrinkage", "positive in shortening"),
        ("shrinkage = -5e-4", "shrinkage", "positive in shortening"),
        ('shrinkage = "5 %"', "shrinkage", "at most 0.005"),
        ("creep = -1", "creep", "zero or more"),
        ("creep = 25", "creep", "at most 10"),
        ('creep = "maybe"', "creep", "false, or a number"),
        ("creep = [2]", "creep", "one value"),
        ("age = 28", "age", '"28 days"'),
        ('age = "2 hours"', "age", "half a day"),
        ('cement = "CP VI"', "cement", "is unknown"),
        ('model = "aci209"', "model", "ec2, nbr6118"),
        ('umidade = "60 %"', "umidade", "Did you mean humidity?"),
    ],
)
def test_a_bad_time_names_its_key_and_cause(fault, lines, key, part):
    error = fault(f"[time]\n{lines}")
    assert error.key == f"time.{key}" and part in str(error)


def test_time_and_service_stand_in_for_each_other(case_with):
    by_time = case_with('[time]\nage = "3 months"\ncreep = 2.5')
    assert (by_time.service.age_at_loading, by_time.service.creep) == (3, 2.5)
    assert codes(by_time.service.assumptions) == ["psi2", "duration"]
    by_service = case_with(STAGES + '[service]\nage_at_loading = "14 days"\ncreep = 2.5').beam.time
    assert (by_service.age, by_service.creep) == (14, 2.5)
    assert case_with("[time]\ncreep = false").service.creep == 0
    assert case_with('[time]\nage = "14 days"\n[service]\nage_at_loading = "2 weeks"').time.age == 14


@pytest.mark.parametrize(
    ("time", "service", "part"),
    [
        ('age = "28 days"', 'age_at_loading = "1 month"', "it is 30.44 days, but time.age"),
        ("creep = 2", "creep = 2.5", "it is 2.5, but time.creep"),
        ("creep = false", "creep = 2", "it is 2, but time.creep"),
    ],
)
def test_time_and_service_that_disagree_are_refused(fault, time, service, part):
    error = fault(f"[time]\n{time}\n[service]\n{service}")
    assert error.key == f"service.{service.split()[0]}" and part in str(error)


def test_service_alone_leaves_the_simulation_as_it_was(case_with):
    case = case_with('[service]\nage_at_loading = "7 days"\ncreep = 3')
    assert case.beam.time == Time() and not case.beam.is_staged
    assert (case.time.age, case.time.creep) == (7, 3)


def test_a_run_in_which_no_time_passes_says_so(case_with):
    idle = case_with('[time]\nhumidity = "60 %"')
    assert idle.warnings == ()  # the long-term deflection does use it
    assert "no_time_passes" in codes(idle.run().warnings)
    for more in ('[time]\nage = "14 days"', "[time]\ncreep = false", STAGES + '[time]\nhumidity = "60 %"'):
        assert "no_time_passes" not in codes(case_with(more).run().warnings)


TOPPING = '[[regions]]\nwidth = "60 cm"\ntop = "-6 cm"\nbottom = "0 cm"\nstage = "in use"\n'


@pytest.mark.parametrize(
    ("in_region", "in_table", "age"),
    [
        ('age = "3 days"', "", 3),
        ("", 'age = "3 days"', 3),
        ('age = "1 week"', 'age = "7 days"', 7),
        ("", "", 28),
    ],
)
def test_a_region_joins_at_the_age_that_it_or_its_concrete_gives(case_with, in_region, in_table, age):
    more = f'{TOPPING}material = "slab"\n{in_region}\n[slab]\nfck = "25 MPa"\n{in_table}'
    assert case_with(STAGES + more).beam.castings["slab"] == (1, age)


def test_a_later_casting_of_the_same_concrete_has_a_history_of_its_own(case_with):
    case = case_with(STAGES + TOPPING + '[time]\nage = "7 days"')
    assert list(case.beam.castings.values()) == [(0, 7), (1, 28)]
    first, second = (case.materials[name] for name in case.beam.castings)
    assert first.parameters == second.parameters


@pytest.mark.parametrize(
    ("more", "key", "part"),
    [
        (STAGES + LAMINATE + 'stage = "repair"', "laminates[1].stage", "Use one of: Release, In use"),
        (STAGES + tendon(stage="3"), "tendons[1].stage", 'the stage "3" is unknown'),
        (TOPPING, "regions[1].stage", "List them in [[stages]]"),
        (STAGES + STAGES, "stages", "same name"),
        (STAGES + STAGES.replace("Release", "RELEASE").replace("In use", "later"), "stages", "same name"),
        (tendon(strand='[strand]\ngrade = "CP-190 RB engraxada"'), "strand.grade", "unbonded and external"),
        (
            STAGES + '[[loads]]\ntype = "uniform"\nvalue = "1 kN/m"\nstage = "in use"',
            "loads[2].stage",
            "held = true",
        ),
        ("[[stages]]\nduration = 50", "stages[1].duration", '"50 years"'),
        ('[[stages]]\nduration = "-1 day"', "stages[1].duration", "zero or more"),
        ('[[stages]]\nduration = "1000 years"', "stages[1].duration", "500 years"),
        ('[[stages]]\nduration = "10.000 dias"', "stages[1].duration", "two ways"),
        (STAGES + TOPPING + 'age = "1 hour"', "regions[1].age", "half a day"),
        (
            STAGES + TOPPING + 'material = "slab"\nage = "3 days"\n[slab]\nfck = "25 MPa"\nage = "7 days"',
            "regions[1].age",
            "but slab.age",
        ),
        ('[[laminates]]\nwidth = "10 cm"\nthickness = "1 mm"', "laminates[1].material", "no table [frp]"),
        (LAMINATE + 'face = "side"', "laminates[1].face", "bottom, top"),
        (LAMINATE + "plies = 2", "laminates[1].plies", "Did you mean thickness?"),
        (LAMINATE + 'to = "6 m"', "laminates[1]", "6000"),
        (LAMINATE + 'debonding = "cnr"', "laminates[1].debonding", "aci440, fib"),
        (tendon(strand=""), "tendons[1].material", "no table [strand]"),
        (tendon(strand="[strand]"), "strand", "it needs fpu, or a grade"),
        (tendon(strand='[strand]\nmodel = "strand"'), "strand.fpu", "needs fpu"),
        (tendon(strand='[strand]\ngrade = "CP-190"'), "strand.grade", "is unknown. Use one of"),
        (tendon(strand='[strand]\nfpu = "1860 MPa"\nEs = "195 GPa"'), "strand.Es", "strand takes fpy"),
        (tendon(strand='[strand]\nfpu = "1860 MPa"\nfpy = "1900 MPa"'), "strand", "must be below fpu"),
        (tendon(type=None), "tendons[1].type", '"pretensioned" or'),
        (tendon(depth=None), "tendons[1].depth", "needs depth"),
        (tendon(profile=PARABOLA), "tendons[1].depth", "not both"),
        (tendon(stress='"1950 MPa"'), "tendons[1].stress", "past the strength of [strand], 1900 MPa"),
        (tendon(stress='"400 kN"'), "tendons[1].stress", "units of force"),
        (tendon(stress='"1.400 MPa"'), "tendons[1].stress", "two ways"),
        (tendon(wobble="0.002"), "tendons[1].wobble", '"0.002 1/m"'),
        (tendon(depth='"55 cm"'), "tendons[1]", "the concrete runs from 0 to 500 mm"),
        (tendon(depth=None, profile=PARABOLA.replace("40", "52")), "tendons[1]", "concrete runs from"),
        (tendon(depth=None, profile=PARABOLA.replace("2,5 m", "6 m")), "tendons[1]", "from left to right"),
        (tendon(depth=None, profile='[["0 m", "25 cm"]]'), "tendons[1].profile", "at least 2"),
        (tendon(depth=None, profile="[[0, 250], [5, 250]]"), None, "has no unit"),
        (tendon(depth='["3 dm", "4 cm"]'), "tendons[1].depth[1]", "unknown unit"),
        (
            tendon(depth='["30 cm", "40 cm"]', to='"1 m"') + 'from = "2 m"',
            "tendons[1]",
            "end after it starts",
        ),
    ],
)
def test_a_bad_stage_or_part_names_its_key_and_cause(fault, more, key, part):
    error = fault(more)
    assert error.key == key and part in str(error)


@pytest.mark.parametrize(
    "keys",
    [
        *({"type": f'"{word}"'} for word in ("unbonded", "Unbonded post-tensioned", "external")),
        *({"type": f'"{word}"'} for word in ("não aderente", "nao-aderente", "cordoalha engraxada")),
        {"bonded": "false"},
        {"grouted": "false"},
        {"unbonded": "true"},
    ],
    ids=str,
)
def test_an_unbonded_tendon_is_refused_by_name(fault, keys):
    error = fault(tendon(**keys))
    assert error.key == f"tendons[1].{next(iter(keys))}"
    assert "unbonded and external tendons are not modelled" in str(error)


def test_every_key_of_a_tendon_reaches_the_beam(case_with):
    keys = {"friction": "0,18", "wobble": '"0.002 /m"', "draw_in": '"5 mm"', "jack": '"Both"'}
    case = case_with(tendon(depth=None, profile=PARABOLA, diameter='"15,2 mm"', relaxation="false", **keys))
    assert case.beam.tendons == (
        Tendon(
            *(300, [(0, 250), (2500, 400), (5000, 250)], 1400, "post_tensioned"),
            **{"diameter": 15.2, "friction": 0.18, "wobble": 2e-6, "draw_in": 5},
            **{"jack": "both", "relaxation": "none"},
        ),
    )
    assert case.warnings == ()


def test_a_pair_of_depths_is_a_straight_tendon(case_with):
    (line,) = case_with(tendon(depth='["20 cm", "40 cm"]', to='"4 m"')).beam.tendons
    assert line.profile == ((0, 200), (4000, 400))


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("pretensioned", ["Pre-tensioned", "pré-tracionada", "PRE-TRACIONADO", "pré-tração"]),
        ("post_tensioned", ["post-tensioned", "Post tensioned", "pós-tracionada", "pos tracao"]),
    ],
)
def test_the_type_of_a_tendon_in_other_words(case_with, kind, words):
    assert {case_with(tendon(type=f'"{word}"')).beam.tendons[0].type for word in words} == {kind}


@pytest.mark.parametrize(
    "text", ["0.002 /m", "0,002 1/m", "0.002/m", "0.002 rad/m", "2e-3 m^-1", "0.002 m⁻¹"]
)
def test_wobble_is_per_length(case_with, text):
    assert case_with(tendon(wobble=f'"{text}"')).beam.tendons[0].wobble == pytest.approx(2e-6)


@pytest.mark.parametrize(
    ("names", "fpu"),
    [
        (["CP-190 RB", "cp190rb", "CP 190 RB 12,7"], 1900),  # 190 kgf/mm², as NBR 7483 rounds it
        (["Y1860", "Y1860S7", "y 1860 S7-15.7"], 1860),
        (["Grade 270", "grade 270K"], 270 * 6.894757),
    ],
)
def test_a_grade_of_strand_as_a_catalogue_names_it(case_with, names, fpu):
    for name in names:
        case = case_with(tendon(strand=f'[strand]\ngrade = "{name}"'))
        assert case.value("strand.fpu") == pytest.approx(fpu)
        assert case.materials["strand"].respond([0.01]).stress[0] == pytest.approx(0.9 * fpu)
        assert "strand_grade" in codes(case.assumptions)


def test_strand_of_normal_relaxation_relaxes_as_such(case_with):
    assert case_with(tendon(strand='[strand]\ngrade = "CP-190 RN"')).beam.tendons[0].relaxation == "normal"


@pytest.mark.parametrize(
    ("keys", "stress"), [('fy = "1150 MPa"\nEs = "200 GPa"', 1000), ('E = "150 GPa"\nfu = "2200 MPa"', 750)]
)
def test_a_table_called_strand_with_the_keys_of_steel_or_frp_is_what_it_was(case_with, keys, stress):
    table = f"[strand]\n{keys}\n"
    of_bars = case_with(table + '[[bars]]\narea = "1 cm2"\ndepth = "40 cm"\nmaterial = "strand"')
    of_tendon = case_with(tendon(strand=table, stress='"1000 MPa"', relaxation='"none"'))
    for case in (of_bars, of_tendon):
        assert case.materials["strand"].respond([0.005]).stress[0] == pytest.approx(stress)
        assert case.warnings == ()
    assert of_tendon.run().stages[0].deflection < 0  # it cambers


@pytest.mark.parametrize("name", ["laminates", "Tendons", "stages", "time", "sections", "regions"])
def test_a_bar_material_of_release_1_0_keeps_a_name_that_is_now_a_tables(case_with, refusal, name):
    row = f'[[bars]]\narea = "1 cm2"\ndepth = "48 cm"\nmaterial = "{name}"\n'
    case = case_with(f'{row}[{name}]\nE = "150 GPa"\nfu = "2000 MPa"')
    assert case.beam.bars[-1].material == name and not case.beam.is_staged and case.warnings == ()
    assert case.value(f"{name}.fu") == 2000 and case.nominal.bars[name].kind == "frp"
    assert case.with_values({f"{name}.E": "100 GPa"}).materials[name].parameters["E"] == 100_000
    assert f": {name}.fu: " in refusal(case.with_values, {f"{name}.fu": "2 m"})


@pytest.mark.parametrize(
    ("text", "rule"), [("false", False), ("true", "aci440"), ('"FIB"', "fib"), ('"6 ‰"', 0.006)]
)
def test_a_laminate_comes_off_by_a_rule_at_a_strain_or_never(case_with, text, rule):
    case = case_with(f'{LAMINATE}debonding = {text}\nface = "Soffit"')
    assert case.beam.laminates == (Laminate(100, 1.2, debonding=rule),) and case.warnings == ()


@pytest.mark.parametrize(
    ("more", "code", "part"),
    [
        (tendon(stress='"140 MPa"'), "unusual_value", "tendons[1].stress"),
        (tendon(draw_in='"6 cm"'), "unusual_value", "tendons[1].draw_in"),
        (LAMINATE.replace("1,2 mm", "4 cm"), "unusual_value", "laminates[1].thickness"),
        ("[time]\ncreep = 8", "unusual_value", "time.creep"),
        ('[time]\nshrinkage = "0.3 %"', "unusual_value", "time.shrinkage"),
        ('[[stages]]\nduration = "365 years"', "unusual_value", "stages[1].duration"),
        (tendon(wobble='"0.007 rad/m"', friction="0.19"), "large_wobble", "give 0.00133 per metre"),
        (tendon(type='"pretensioned"', friction="0.2"), "unused_tendon_keys", "tendons[1].friction"),
        (tendon(transfer_length='"1 m"'), "unused_tendon_keys", "tendons[1].transfer_length"),
        (tendon(type='"pretensioned"', depth=None, profile=PARABOLA), "curved_pretensioned", "harped"),
        (
            # This parabola is 250 + 0.1875·x·(1 - x/5000), whose lowest point is 484 mm.
            tendon(depth=None, profile=PARABOLA.replace("2,5 m", "1 m")),
            "profile_overshoots",
            "484 mm at 2500 mm",
        ),
        (tendon(strand='[strand]\nE = "195 GPa"\nfu = "1860 MPa"'), "tendon_of_frp", "keys of FRP"),
        (
            tendon(strand='[strand]\ngrade = "CA-60"', stress='"400 MPa"'),
            "tendon_of_bar_steel",
            "reinforcing",
        ),
        (
            STRAND + '[[laminates]]\nwidth = "10 cm"\nthickness = "1 mm"\nmaterial = "strand"',
            "laminate_material",
            "[strand]",
        ),
    ],
)
def test_what_is_legal_but_unlikely_gets_a_warning(case_with, more, code, part):
    (note,) = case_with(more).warnings
    assert note.code == code and part in note


def test_a_pretensioned_tendon_takes_no_losses_of_a_jack(case_with):
    case = case_with(tendon(type='"pretensioned"', friction="0", draw_in='"0 mm"'))
    assert case.beam.tendons == (Tendon(300, 350, 1400, "pretensioned"),) and case.warnings == ()


@pytest.mark.parametrize(
    ("path", "dimension", "text", "value"),
    [
        ("time.humidity", None, "75 %", 0.75),
        ("time.creep", None, "2,2", 2.2),
        ("time.shrinkage", None, "0.4 ‰", 4e-4),
        ("time.age", "time", "1 year", 12),
        ("stages[2].duration", "time", "2 years", 24),
        ("laminates[1].thickness", "length", "0.14 cm", 1.4),
        ("laminates[1].debonding", None, "0.7 %", 0.007),
        ("tendons[1].stress", "stress", "130 kN/cm2", 1300),
        ("tendons[1].area", "area", "4 cm2", 400),
        ("tendons[1].wobble", "inverse_length", "0.001 /m", 1e-6),
        ("tendons[1].profile[2][2]", "length", "42 cm", 420),
        ("strand.Ep", "stress", "196 GPa", 196_000),
    ],
)
def test_each_new_value_can_be_read_and_changed(case_with, path, dimension, text, value):
    case = case_with(STAGES + LAMINATE + tendon(depth=None, profile=PARABOLA, diameter='"15.2 mm"'))
    assert case.dimension(path) == dimension
    for given in (text, value):
        changed = case.with_values({path: given})
        assert changed.value(path) == pytest.approx(value)
        assert (
            changed.beam.tendons[0].diameter == 15.2
        )  # unlike that of a row of bars, it does not set the area
        assert cases.loads(changed.to_toml()).beam == pickle.loads(pickle.dumps(changed)).beam == changed.beam


def test_a_tendons_depth_and_profile_displace_each_other(case_with):
    draped = case_with(tendon()).with_values({"tendons[1].profile": [[0, 250], [2500, 400], [5000, 250]]})
    assert draped.beam.tendons[0].profile[1] == (2500, 400)
    assert draped.with_values({"tendons[1].depth": 300}).beam.tendons[0].depth == 300


def test_a_case_file_gives_the_closed_form_of_creep_and_of_camber():
    """An elastic beam under a lasting load deflects 1 + φ times as much, and a straight tendon lifts it by
    P·e·L²/8EI."""
    plain = {
        "beam": {"spans": "8 m", "self_weight": False},
        "section": {"width": "30 cm", "height": "60 cm"},
        "concrete": {"model": "elastic", "Ec": "30 GPa", "fck": "30 MPa"},
    }
    EI = 30_000 * 300 * 600**3 / 12
    lasting = {
        "loads": {"type": "uniform", "value": "10 kN/m", "held": True},
        "stages": [{"name": "loaded"}, {"name": "old", "duration": "200 anos"}],
        "time": {"creep": "2,0", "shrinkage": False},
    }
    first, last = cases.Case.from_data(plain | lasting).run().stages
    assert first.deflection == pytest.approx(5 * 10 * 8000**4 / 384 / EI, rel=1e-3)
    assert last.deflection == pytest.approx(3 * first.deflection, rel=0.01)
    keys = {"type": "pós-tracionada", "area": "1 cm2", "depth": "45 cm", "stress": "1400 MPa"}
    jacked = {"strand": {"grade": "Y1860S7"}, "tendons": keys | {"friction": 0, "draw_in": "0 mm"}}
    (end,) = cases.Case.from_data(plain | jacked).run().stages
    assert math.isclose(end.deflection, -140e3 * 150 * 8000**2 / 8 / EI, rel_tol=0.005)
