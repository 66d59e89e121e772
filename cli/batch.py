"""The cases that a command is given, one by one or in tables, and what it says of them all."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from ..errors import InputError
from ..files import RESULTS, safe_name, unique_names
from ..messages import Text
from ..output.document import Document, Table
from .console import BAD_INPUT, complain, print_json, show
from .progress import progress_bar

if TYPE_CHECKING:
    from ..cases import Case

Run = dict[str, Any]
# From a case, the name of its files and their folder (None for no files) to its JSON and its document.
Work = Callable[["Case", str, Path | None], tuple[Run, Document]]
# From a name and a folder to the files that it writes of all the cases together.
Together = Callable[[str, Path], list[Path]]
ALL = "all"  # that name, where no table gives one


class Batch:
    """A bad case file stops everything. A bad row of a table is named, and stops nothing else."""

    def __init__(
        self,
        sources: Sequence[str],
        base: str | None,
        lang: str,
        measured: bool = True,
        assumptions: bool = False,
    ) -> None:
        """`measured` reads the cases' curves, and `assumptions` prints those of a table's rows."""
        from ..cases import library, load, load_table

        self.lang, self.assumptions = lang, assumptions
        self.tables = [source for source in sources if library.is_table(source)]
        library.check_base(base, self.tables)
        self.cases: list[Case] = []
        self.problems: list[Text] = []
        for source in sources:
            if source in self.tables:
                table = load_table(source, base, measured=measured)
                self.cases += table.cases
                self._name(*table.problems)
            else:
                self.cases.append(load(source, measured=measured))

    def serve(
        self,
        work: Work,
        overview: Callable[[list[Run]], Table],
        json: bool,
        out: Path | None,
        together: Together | None = None,
    ) -> list[Run]:
        """Print each case's document or, given a table, one `overview` of them all. Return their JSON."""
        folder = out or (None if json else RESULTS)
        runs: list[Run] = []
        names = unique_names(case.id for case in self.cases)
        with self._progress() as progress:
            for done, (case, name) in enumerate(zip(self.cases, names, strict=True), 1):
                with self._trying(case):
                    run, document = work(case, name, folder)
                    runs.append({"id": case.id, **({"row": case.row.number} if case.row else {}), **run})
                    if not (json or self.tables):
                        print("\n" * (done > 1), end="")
                        show(document, self.lang)
                progress(done)
        name = Path(self.tables[0]).stem if self.tables else ALL
        shared = together(safe_name(name), folder) if together and folder else []
        if self.tables:
            self._conclude(runs, overview(runs), json, folder, name, shared)
        elif json:
            print_json(
                runs[0] if len(runs) == 1 else {"runs": runs} | ({"files": shared} if together else {})
            )
        if shared and not json:
            print()
            show(Document(Text("All on one plot: {files}", files=list(map(str, shared)))), self.lang)
        return runs

    def exit_if_refused(self) -> None:
        if self.problems:
            raise typer.Exit(BAD_INPUT)

    def _conclude(
        self, runs: list[Run], table: Table, json: bool, folder: Path | None, name: str, shared: list[Path]
    ) -> None:
        from ..output.overview import describe_overview, write_overview

        files = write_overview(table, runs, folder, name, self.lang) if folder and runs else []
        if json:
            print_json({"runs": runs, "problems": self.problems, "files": files + shared})
        elif runs:
            credits = [remark for case in self.cases for remark in (case.credit, *case.notes) if remark]
            document = describe_overview(table, runs, credits, len(self.problems), files, self.assumptions)
            show(document, self.lang)

    def _progress(self) -> contextlib.AbstractContextManager[Callable[[int], None]]:
        if self.tables and self.cases:
            return progress_bar(Text("Beams"), len(self.cases), self.lang)
        return contextlib.nullcontext(lambda _: None)

    @contextlib.contextmanager
    def _trying(self, case: "Case") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if len(self.cases) > 1 or case.row:
                error.within = error.within if case.label in error.within else (case.label, *error.within)
            if not case.row:
                raise
            self._name(error)

    def _name(self, *errors: InputError) -> None:
        for error in errors:
            self.problems.append(error.text)
            complain(error.text, self.lang)
