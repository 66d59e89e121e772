"""`flexura cases`: the beams that ship with the package."""

from ..output.language import Lang
from ..output.library import describe_cases
from .console import JsonOption, print_json, show
from .options import LangOption


def command(json: JsonOption = False, lang: LangOption = Lang.en) -> None:
    """List the 54 tested beams, the examples and the tables of tests. Commands take their ids as CASE."""
    from ..start import list_cases

    if json:
        print_json(list_cases())
    else:
        show(describe_cases(**list_cases()), lang)
