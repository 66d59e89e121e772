"""A run in the browser. The saved report and the workbench share all of it, with assets/report/."""
