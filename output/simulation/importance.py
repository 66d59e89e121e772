"""Which notes a reader must see at once, by their codes. One that is not listed counts as important."""

from collections.abc import Sequence

from ...messages import code_of

# Assumptions that nearly every run makes, and that supply no strength, load, loss of prestress or humidity.
ROUTINE = {
    *("mesh", "layers", "monitor", "monitor_held", "deflection_limit", "hinge_length", "hinge_lengths"),
    *("default_supports", "self_weight_follows", "sloping_bars", "thermal_expansion"),
    *("stirrup_legs", "bar_diameter"),
    *("concrete_model", "concrete_modulus", "derived_parameters", "steel_modulus", "grade_modulus"),
    *(
        "tension_stiffening",
        "tension_chord",
        "tail_fades",
        "fracture_energy",
        "fracture_energy_limit",
        "steel_curve",
    ),
    *("strand_modulus", "lasting_bond", "shrinkage_from_joining"),
    *("shear_criterion", "shear_aggregate", "shear_inclined_chords", "shear_deformation", "cracked_web"),
}
# Assumptions that take a mean strength from a grade.
GRADE_ONLY = {"mean_strength", "mean_yield", "stirrup_mean_yield"}
# Warnings that leave the curve and its peak as they seem. Format 1 did not tell its warnings apart.
MILD = {
    *("cracked_under_held", "cracked_in_stages", "cracked_on_other_face", "held_only_cracked"),
    *("rupture_deflection", "stirrups_unknown_spare"),
    *("support_slides", "unused_keys", "unused_tendon_keys", "measured_starts_high", "format_1"),
}


def serious(warnings: Sequence[str]) -> list[str]:
    return [each for each in warnings if code_of(each) not in MILD]
