"""The table of a case file that only the code checks read: the beam's use, exposure and age in service."""

from typing import Annotated, Any

from pydantic import Field

from ..codes.combinations import USES, Psi
from ..errors import InputError
from ..messages import Note, assumption
from .keys import Choice, Measure, Table

# Other words for a choice, in English and Portuguese.
_USES = {
    "homes": "home residential dwellings residencial residência residências",
    "offices": "office escritório escritórios",
    "shops": "shop retail loja lojas comercial",
    "assembly": "público auditório",
    "archives": "archive library libraries arquivo arquivos biblioteca bibliotecas",
    "storage": "warehouse depósito depósitos oficina oficinas",
    "garages": "garage parking garagem garagens",
    "wind": "vento",
    "snow": "neve",
}
_NBR_CLASSES = {name: f"{n} CAA{n} CAA{name}" for n, name in enumerate(("I", "II", "III", "IV"), 1)}
_EUROCODE_CLASSES = "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"
EXPOSURES = *_NBR_CLASSES, *_EUROCODE_CLASSES

Use = Annotated[str, Choice(*USES, also=_USES)]
Share = Annotated[float, Measure("ratio", 0, 1, "not_negative")]


class ServiceTable(Table):
    """For code checks, where held loads are permanent and the others variable."""

    use: Use | None = Field(default=None, description="It sets each ψ that is not given.")
    psi0: Share = 1.0
    psi1: Share = 1.0
    psi2: Share = 1.0
    exposure: Annotated[str, Choice(*EXPOSURES, also=_NBR_CLASSES)] | None = Field(
        default=None, description="[II, or XC3]"
    )
    age_at_loading: Annotated[float, Measure("time", 0.03, 600)] = 1.0
    duration: Annotated[float, Measure("time", 0, 1800, "not_negative")] = 70.0
    creep: Annotated[float, Measure("ratio", 0, 6, "not_negative")] = 2.0
    walls_at: Annotated[float, Measure("time", 0.03, 600)] | None = Field(
        default=None, description="The age at which masonry is built on the beam [none is]."
    )

    def model_post_init(self, _: Any) -> None:
        for key in Psi._fields:
            if self.get(key) > 1:
                raise InputError(
                    "it is {share:g}. Give a share from 0 to 1, such as 0.3.", key=key, share=self.get(key)
                )

    @property
    def assumptions(self) -> tuple[Note, ...]:
        """The defaults in use. The code of each is its key."""
        defaults = (
            assumption("psi2", "psi2 = 1: all of the variable load acts in service."),
            assumption("age_at_loading", "The beam is loaded at an age of 1 month."),
            assumption("duration", "The load lasts 70 months."),
            assumption("creep", "The creep coefficient is 2."),
        )
        given = self.given(*(note.code for note in defaults)) + ["psi2"] * bool(self.use)
        return tuple(note for note in defaults if note.code not in given)
