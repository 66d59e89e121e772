"""`flexura schema`: the JSON Schema of the case file."""

from ..files import write_text
from ..messages import Text
from ..output.language import Lang
from .console import JsonOption, OutOption, note
from .options import LangOption


def command(out: OutOption = None, json: JsonOption = False, lang: LangOption = Lang.en) -> None:
    """Print the JSON Schema of the case file, with which an editor completes and checks keys."""
    from ..start import case_schema

    if out:
        file = out / "case.schema.json"
        write_text(file, case_schema())
        note(Text("Wrote {file}", file=str(file)), lang)
    if json or not out:
        print(case_schema(), end="")
