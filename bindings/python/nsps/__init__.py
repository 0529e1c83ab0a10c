"""An open Flash Fill: learns a string transformation from a few examples, and fills the rest of a column."""

from ._filler import Alternative, Filler, Formula, Place
from ._grid import Table
from ._native import Error, Standing, Status, version, version_number
from ._program import Origin, Program
from ._proposal import Check, FilledColumn, Proposal
from ._sheet import Sheet
from ._sheet_cells import Area, Author, Cell, CellKind, Mark, MarkKind, Note, NoteKind, Report
from ._synthesizer import Device, Doubt, Model, Ranking, Reason, Strategy, SuspectExample, Synthesizer
from ._tables import BlankWarning, FillWarning, GuessWarning, SuspectWarning, fill, learn, propose

__all__ = [
    "Alternative",
    "Area",
    "Author",
    "BlankWarning",
    "Cell",
    "CellKind",
    "Check",
    "Device",
    "Doubt",
    "Error",
    "FillWarning",
    "FilledColumn",
    "Filler",
    "Formula",
    "GuessWarning",
    "Mark",
    "MarkKind",
    "Model",
    "Note",
    "NoteKind",
    "Origin",
    "Place",
    "Program",
    "Proposal",
    "Ranking",
    "Reason",
    "Report",
    "Sheet",
    "Standing",
    "Status",
    "Strategy",
    "SuspectExample",
    "SuspectWarning",
    "Synthesizer",
    "Table",
    "fill",
    "learn",
    "propose",
    "version",
    "version_number",
]
