"""The words of the workbench's page, beside those of the report. A script fills the {fields} itself."""

from ..messages import Text

WORDS = {
    "workbench": Text("Workbench"),
    "needs_script": Text("The workbench needs JavaScript."),
    "open": Text("Open a beam"),
    "drafts": Text("Your work, kept in this browser"),
    "file": Text("File"),
    "open_file": Text("Open a case file…"),
    "forget": Text("Delete this draft…"),
    "forget_question": Text("Delete your edits of this beam from the browser? This cannot be undone."),
    "undo": Text("Undo"),
    "redo": Text("Redo"),
    "download": Text("Download"),
    "get_case": Text("The case (TOML)"),
    "get_report": Text("The report (HTML)"),
    "get_calculation": Text("The calculation report (HTML)"),
    "get_curve": Text("The curve (CSV)"),
    "get_diagrams": Text("The diagrams (CSV)"),
    "get_life": Text("The history in time (CSV)"),
    "forms": Text("Forms"),
    "text": Text("Text"),
    "result": Text("Result"),
    "skip": Text("Go to the result"),
    "case_text": Text("The case's text"),
    "form_help": Text(
        "Type a unit after a number to change it, as in 200 mm. The up and down keys step a number. "
        "Held loads stay as they are, and the others grow until the beam fails."
    ),
    "form_off": Text("The forms wait until the text can be read again."),
    "in_text": Text("Edit this in the text."),
    "more": Text("More fields"),
    "remove": Text("Remove"),
    "working": Text("Solving…"),
    "finishing": Text("The curve is ready. Working on the cracks and the code check…"),
    "preparing": Text("Preparing the file…"),
    "compiling": Text(
        "Compiling the solver. It can take a minute, but only this once. You can edit meanwhile."
    ),
    "cancel": Text("Cancel"),
    "cancelled": Text("Cancelled."),
    "retry": Text("Solve again"),
    "stale": Text("Out of date."),
    "show_fault": Text("Show"),
    "offline": Text("The server has stopped. Your work is kept in this browser; start flexura serve again."),
    "unsaved": Text("This browser cannot keep your work. Download the case before you leave."),
    "restored": Text("Your edits from {time} are restored."),
    "other_start": Text(
        "The server now has another case, or its file has changed. Your earlier work is kept."
    ),
    "earlier": Text("Open it"),
    "leave_question": Text("This browser could not keep your edits of this beam. Leave it, and lose them?"),
    "keys_question": Text("The case describes its test with {keys}. Does that hold for {name} too?"),
    "keep_keys": Text("Yes, keep"),
    "drop_keys": Text("No, remove"),
    "one_curve": Text("A case has one measured curve. Drop one case and one curve at most."),
    "original": Text("Open the original"),
    "dismiss": Text("Close"),
    "two_files": Text(
        "The case and its curve are downloaded. From its own folder, the case looks for {name}."
    ),
    "not_in_text": Text("The latest changes in the forms are not in this file: they wait for the server."),
    "too_big": Text("{name} is larger than the limit of {limit} MB."),
    "too_large": Text("This beam is too large to be shown step by step. Its curve is whole."),
    "drop": Text("Drop a measured curve, or a case file."),
    "add_curve": Text("Add a measured curve…"),
    "pin": Text("Pin to compare"),
    "pins": Text("Pinned results"),
    "pins_full": Text("Six results are pinned, which is the most. Remove one first."),
    "pin_name": Text("Name"),
    "pin_outcome": Text("Peak and failure"),
    "pin_deflection": Text("Deflection at failure (mm)"),
    "current": Text("Current"),
    "same": Text("The same as the current beam."),
    "further": Text("{count} more differences"),
    "not_drawn": Text("It has no curve on these axes."),
    "restore": Text("Edit"),
    "previous": Text("Before the last edit"),
    "check": Text("Code check"),
    "code": Text("Design code"),
    "no_check": Text("No code check"),
    "check_note": Text(
        "The loads as written are taken as characteristic: held ones as permanent, "
        "and the others as variable."
    ),
}
