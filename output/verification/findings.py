"""What the summary and the report both say: the checks, the largest load, the second opinion, the verdict."""

from collections.abc import Iterator, Sequence

from ...checks.verification import Check, Verification
from ...checks.verification.names import STATES, place_name, title
from ...checks.verification.results import LoadLimit, worst
from ...messages import Text, joined
from ..document import Banner, Block, Bullets, Cell, Column, Outcome, Paragraph, Table, by_remark
from ..names import FAILURE_MODES
from .units import Units, number

STATUSES = {"passed": Text("passes"), "failed": Text("FAILS"), "not_checked": Text("not checked")}
OUTCOMES: dict[str, Outcome] = {"passed": "passed", "failed": "failed", "not_checked": "open"}
VERDICTS = {"passed": Text("passes"), "failed": Text("FAILS"), "incomplete": Text("incomplete")}
SECOND_OPINION = Text("Second opinion: the simulation")


def utilisation(value: float | None, failed: bool) -> float | None:
    """For two decimals. One that fails never reads as 1.00."""
    return max(value, 1.01) if failed and value is not None else value


def shown_utilisation(check: Check) -> float | None:
    return utilisation(check.utilisation, check.status == "failed")


def check_table(caption: str, checks: Sequence[Check], units: Units) -> Table:
    columns = [
        *(Column(Text("Check")), Column(Text("Where")), Column(units.heading(Text("At"), "length"), ".0f")),
        *(Column(Text("Demand"), "g"), Column(Text("Capacity"), "g"), Column("")),
        *(Column(Text("Util."), ".2f"), Column("")),
    ]
    failing = [index for index, each in enumerate(checks) if each.status == "failed"]
    return Table(caption, columns, [_row(each, units) for each in checks], marked=failing)


def _row(check: Check, units: Units) -> list[Cell]:
    x = None if check.position is None else units.of(check.position, "length")
    sizes: list[Cell] = [None, None, ""]
    if check.status != "not_checked":
        sizes = [number(units.of(each or 0.0, check.kind)) for each in (check.demand, check.resistance)]
        sizes.append(units.usual[check.kind].name)
    return [
        title(check),
        place_name(check.place),
        x,
        *sizes,
        shown_utilisation(check),
        STATUSES[check.status],
    ]


def not_checked(found: Verification) -> Bullets:
    """Each reason once, after the checks that it concerns."""
    said = (
        (_named(check) if check.name == "uplift" else title(check), check.reason)
        for check in found.checks
        if check.reason
    )
    return Bullets(Text("Not checked"), by_remark(dict.fromkeys(said)))


def _named(check: Check) -> Text:
    return joined([title(check), place_name(check.place)], ", ")


def verdict(found: Verification) -> Banner:
    check, code = worst(found.checks), found.rules.code.title
    failed, unchecked = (
        sum(each.status == status for each in found.checks) for status in ("failed", "not_checked")
    )
    if found.passed:
        text = Text("The beam PASSES every check to {code}.", code=code)
    elif failed:
        text = Text(
            "The beam FAILS {failed} of {count} checks to {code}.",
            code=code,
            failed=failed,
            count=len(found.checks),
        )
    else:
        text = Text(
            "The verification to {code} is INCOMPLETE: {unchecked} of {count} checks were not made.",
            code=code,
            unchecked=unchecked,
            count=len(found.checks),
        )
        return Banner(text, "open")
    highest = Text(
        "Highest utilisation: {use} ({check}).",
        use=two_decimals(shown_utilisation(check) or 0.0),
        check=_named(check),
    )
    return Banner(joined([text, highest]), OUTCOMES[check.status])


def two_decimals(value: float) -> str:
    return "∞" if value == float("inf") else Text("{value:.2f}", value=value)


def load_limits(found: Verification) -> list[Text]:
    if found.limit is None or found.strength_limit is None:
        return []
    return [
        Text("For all checks: {limit}", limit=_limit(found.limit)),
        Text("For bending and shear alone: {limit}", limit=_limit(found.strength_limit)),
    ]


def _limit(limit: LoadLimit) -> Text:
    if limit.check is None:
        return Text("no check sets a limit.")
    if limit.factor is not None:
        return Text(
            "{factor:.3f} times the variable loads ({check}).", factor=limit.factor, check=_named(limit.check)
        )
    if limit.check.status == "not_checked":
        return Text("unknown, since a check was not made ({check}).", check=_named(limit.check))
    return Text("none, since a check fails with no variable load too ({check}).", check=_named(limit.check))


def second_opinion(found: Verification, units: Units) -> Iterator[Block]:
    if (opinion := found.second_opinion) is None:
        return
    yield Paragraph(Text("It has mean strengths and no safety factor, and takes no part in the verdict."))
    said = []
    if opinion.load_factor is not None:
        said.append(
            Text(
                "With the variable loads on all spans, the beam carries its permanent loads and {factor:.2f} "
                "times the variable ones.",
                factor=opinion.load_factor,
            )
        )
    if opinion.failure_mode:
        said.append(Text("It fails by {mode}.", mode=FAILURE_MODES[opinion.failure_mode]))
    if any(each is not None for each in opinion.deflections):
        sizes = [
            "–" if each is None else units.shown(round(each, 1), "length") for each in opinion.deflections
        ]
        said.append(Text("Long-term deflection, span by span: {sizes}.", sizes=joined(sizes, "; ")))
    if opinion.crack_width is not None:
        said.append(
            Text(
                "Under the {state} combination on all spans, the widest crack opens {width:.2f} mm at once. "
                "That is a mean width, where the code's wk is a characteristic one.",
                width=opinion.crack_width,
                state=STATES[found.rules.clauses.service.crack_state],
            )
        )
    yield Bullets("", [*said, *opinion.reasons, *opinion.warnings])


def title_of(found: Verification) -> Text:
    return joined([found.name, found.rules.code.title], ": ")


def made_checks(found: Verification) -> list[Check]:
    return [each for each in found.checks if each.status != "not_checked"]
