package nsps

// #include <nsps.h>
import "C"

import (
	"math"
	"unsafe"
)

// A CellKind says what a cell holds.
type CellKind int32

// Its values, as nsps.h describes them.
const (
	CellEmpty      CellKind = C.NSPS_CELL_EMPTY
	CellText       CellKind = C.NSPS_CELL_TEXT
	CellNumber     CellKind = C.NSPS_CELL_NUMBER
	CellDate       CellKind = C.NSPS_CELL_DATE
	CellBoolean    CellKind = C.NSPS_CELL_BOOLEAN
	CellError      CellKind = C.NSPS_CELL_ERROR
	CellUncomputed CellKind = C.NSPS_CELL_UNCOMPUTED
)

// An Author says whose a cell's value is.
type Author int32

// Its values, as nsps.h describes them.
const (
	ByPerson Author = C.NSPS_AUTHOR_PERSON
	ByRule   Author = C.NSPS_AUTHOR_RULE
	ByGuess  Author = C.NSPS_AUTHOR_GUESS
)

// A MarkKind says what is so of an area.
type MarkKind int32

// Its values, as nsps.h describes them.
const (
	MarkTable   MarkKind = C.NSPS_MARK_TABLE
	MarkHeader  MarkKind = C.NSPS_MARK_HEADER
	MarkData    MarkKind = C.NSPS_MARK_DATA
	MarkSkipped MarkKind = C.NSPS_MARK_SKIPPED
	MarkName    MarkKind = C.NSPS_MARK_NAME
	MarkMerged  MarkKind = C.NSPS_MARK_MERGED
	MarkHidden  MarkKind = C.NSPS_MARK_HIDDEN
	MarkLocked  MarkKind = C.NSPS_MARK_LOCKED
	MarkOrigin  MarkKind = C.NSPS_MARK_ORIGIN
)

// A NoteKind says what a note is about. Later versions may add kinds.
type NoteKind int32

// Its values, as nsps.h describes them.
const (
	NoteDisagreement NoteKind = C.NSPS_NOTE_DISAGREEMENT
	NoteNoOutput     NoteKind = C.NSPS_NOTE_NO_OUTPUT
	NoteUnusual      NoteKind = C.NSPS_NOTE_UNUSUAL
	NoteSlip         NoteKind = C.NSPS_NOTE_SLIP
	NoteUnexplained  NoteKind = C.NSPS_NOTE_UNEXPLAINED
	NoteRejected     NoteKind = C.NSPS_NOTE_REJECTED
	NoteError        NoteKind = C.NSPS_NOTE_ERROR
	NoteUncomputed   NoteKind = C.NSPS_NOTE_UNCOMPUTED
	NoteUnread       NoteKind = C.NSPS_NOTE_UNREAD
)

// An Area is a rectangle of cells, counted from 0. Bottom and Right are just past its last row and column.
type Area struct{ Top, Left, Bottom, Right uint32 }

// WholeGrid is the area of every cell.
var WholeGrid = Area{Bottom: math.MaxUint32, Right: math.MaxUint32}

// A Cell is one of a grid.
type Cell struct {
	Row, Column uint32
	Kind        CellKind
	// Number is that of a number, a date or a boolean, and Text that of a text or an error.
	Number float64
	Text   string
	// Format is as English Excel writes it, such as "0.00%". Where a formula's text is not at hand, "=" will do.
	Format, Formula string
	Author          Author
}

// TextCell makes a cell that holds text.
func TextCell(row, column uint32, text string) Cell {
	return Cell{Row: row, Column: column, Kind: CellText, Text: text}
}

// NumberCell makes a cell that holds a number, or under such a format a date.
func NumberCell(row, column uint32, number float64, format string) Cell {
	return Cell{Row: row, Column: column, Kind: CellNumber, Number: number, Format: format}
}

// A Mark says something of an area of a grid. Its Name is that of a table or of columns.
type Mark struct {
	Kind MarkKind
	Grid string
	Area Area
	Name string
}

// A Note is something that a person may want to know of a cell.
type Note struct {
	Kind        NoteKind
	Row, Column uint32
	// Score is, for the first three kinds, the chance that the row is wrong.
	Score float64
	// Value is a text that its kind speaks of, and Text all of it in English, to follow the cell's name.
	Value, Text string
}

func (a Area) raw() *C.nsps_area {
	return &C.nsps_area{top: C.uint32_t(a.Top), left: C.uint32_t(a.Left), bottom: C.uint32_t(a.Bottom), right: C.uint32_t(a.Right)}
}

func copied(text C.nsps_str) string {
	if text.len == 0 {
		return ""
	}
	return C.GoStringN(text.ptr, C.int(text.len))
}

// withCells runs body with the library's form of some cells. There is one more, so that there is a first.
func withCells(cells []Cell, body func(*C.nsps_cell, C.size_t) error) error {
	fields := make([]string, 0, 3*len(cells))
	for _, cell := range cells {
		fields = append(fields, cell.Text, cell.Format, cell.Formula)
	}
	given := newTexts(fields...)
	defer given.free()
	views, raw := unsafe.Slice(given.first, len(fields)), make([]C.nsps_cell, len(cells)+1)
	for at, cell := range cells {
		raw[at] = C.nsps_cell{
			number: C.double(cell.Number), text: views[3*at], format: views[3*at+1], formula: views[3*at+2],
			row: C.uint32_t(cell.Row), column: C.uint32_t(cell.Column), kind: C.int32_t(cell.Kind),
		}
	}
	return body(&raw[0], C.size_t(len(cells)))
}

// withMarks is the same for marks.
func withMarks(marks []Mark, body func(*C.nsps_mark, C.size_t) error) error {
	var fields []string
	for _, mark := range marks {
		fields = append(fields, mark.Grid, mark.Name)
	}
	given := newTexts(fields...)
	defer given.free()
	views, raw := unsafe.Slice(given.first, len(fields)), make([]C.nsps_mark, len(marks)+1)
	for at, mark := range marks {
		raw[at] = C.nsps_mark{grid: views[2*at], name: views[2*at+1], area: *mark.Area.raw(), kind: C.int32_t(mark.Kind)}
	}
	return body(&raw[0], C.size_t(len(marks)))
}

// each copies the items of a list, which may be nil, and frees it.
func each[Raw, T any](list *C.nsps_list, first *Raw, convert func(*Raw) T) []T {
	defer C.nsps_list_free(list)
	found := make([]T, C.nsps_list_count(list))
	for at := range found {
		found[at] = convert(&unsafe.Slice(first, len(found))[at])
	}
	return found
}

func cellsOf(list *C.nsps_list, err error) ([]Cell, error) {
	return each(list, C.nsps_list_cells(list), func(raw *C.nsps_cell) Cell {
		return Cell{uint32(raw.row), uint32(raw.column), CellKind(raw.kind), float64(raw.number), copied(raw.text),
			copied(raw.format), copied(raw.formula), Author(raw.author)}
	}), err
}

func marksOf(list *C.nsps_list, err error) ([]Mark, error) {
	return each(list, C.nsps_list_marks(list), func(raw *C.nsps_mark) Mark {
		area := Area{uint32(raw.area.top), uint32(raw.area.left), uint32(raw.area.bottom), uint32(raw.area.right)}
		return Mark{MarkKind(raw.kind), copied(raw.grid), area, copied(raw.name)}
	}), err
}

func notesOf(list *C.nsps_list, err error) ([]Note, error) {
	return each(list, C.nsps_list_notes(list), func(raw *C.nsps_note) Note {
		return Note{NoteKind(raw.kind), uint32(raw.row), uint32(raw.column), float64(raw.score), copied(raw.value), copied(raw.text)}
	}), err
}
