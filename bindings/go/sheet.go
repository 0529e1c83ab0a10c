package nsps

// #include <nsps.h>
import "C"

import (
	"context"
	"unsafe"
)

// A Sheet holds a workbook's grids of typed cells, and the new columns that a person fills in one of its tables. Rows and
// columns count from 0, and a call that fails leaves it as it was. nsps.h describes each call in full.
type Sheet struct{ handle *handle }

// A Report says where a new column stands after the last learning.
type Report struct {
	// Description is empty without an example.
	Description string
	Confidence  float64
	Standing    Standing
	Advice      string
	// Question is the row that the person should look at next, or -1.
	Question int
	Examples int
}

// TextFile says that a sheet's grids hold a text file, of which a spreadsheet makes numbers and dates.
const TextFile FormulaFlags = C.NSPS_FORMULA_TEXT_FILE

// NewSheet makes a sheet without any grid.
func NewSheet(datesFrom1904 bool, options ...Option) (*Sheet, error) {
	var out *C.nsps_sheet
	var epoch C.int32_t
	if datesFrom1904 {
		epoch = 1
	}
	err := withOptions(options, func(settings *C.nsps_options) error {
		return call(func(e errorOut) C.nsps_status { return C.nsps_sheet_new(settings, epoch, &out, e) })
	})
	if err != nil {
		return nil, err
	}
	return &Sheet{newHandle(unsafe.Pointer(out), func(p unsafe.Pointer) { C.nsps_sheet_free((*C.nsps_sheet)(p)) })}, nil
}

func (s *Sheet) write(function func(*C.nsps_sheet, errorOut) C.nsps_status) error {
	return s.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status { return function((*C.nsps_sheet)(p), e) })
}

func (s *Sheet) read(function func(*C.nsps_sheet, errorOut) C.nsps_status) error {
	return s.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status { return function((*C.nsps_sheet)(p), e) })
}

// list makes a call that gives a list, and changes nothing.
func (s *Sheet) list(ctx context.Context, function func(*C.nsps_sheet, *C.nsps_cancel, **C.nsps_list, errorOut) C.nsps_status) (out *C.nsps_list, err error) {
	err = cancellable(ctx, func(flag *C.nsps_cancel) error {
		return s.read(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return function(raw, flag, &out, e) })
	})
	return out, err
}

// SetCells says that an area of a grid now holds just these cells. One that holds what the sheet filled in is still the rule's.
func (s *Sheet) SetCells(grid string, area Area, cells []Cell) error {
	name := newTexts(grid)
	defer name.free()
	return withCells(cells, func(first *C.nsps_cell, count C.size_t) error {
		return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
			return C.nsps_sheet_set_cells(raw, *name.first, area.raw(), first, count, e)
		})
	})
}

// SetMarks takes these in the place of all earlier marks.
func (s *Sheet) SetMarks(marks ...Mark) error {
	return withMarks(marks, func(first *C.nsps_mark, count C.size_t) error {
		return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_set_marks(raw, first, count, e) })
	})
}

// SetLeastConfidence makes guesses of the values below it: Cells has them, and Changes does not.
func (s *Sheet) SetLeastConfidence(confidence float64) error {
	return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_set_least_confidence(raw, C.double(confidence), e)
	})
}

// AddColumn makes this cell's column one to fill. Its table is the one around the cell.
func (s *Sheet) AddColumn(grid string, row, column uint32) error {
	name := newTexts(grid)
	defer name.free()
	return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_add_column(raw, *name.first, C.uint32_t(row), C.uint32_t(column), e)
	})
}

// Edit says that the person typed or confirmed these cells. It is one step to take back.
func (s *Sheet) Edit(cells ...Cell) error {
	return withCells(cells, func(first *C.nsps_cell, count C.size_t) error {
		return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_edit(raw, first, count, e) })
	})
}

// Reject says that a filled value is wrong.
func (s *Sheet) Reject(row, column uint32) error {
	return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_reject(raw, C.uint32_t(row), C.uint32_t(column), e)
	})
}

// ChooseColumns lets a new column read only these columns. With none, the sheet chooses again.
func (s *Sheet) ChooseColumns(column uint32, chosen ...uint32) error {
	given := append(append([]uint32{}, chosen...), 0)
	return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_choose_columns(raw, C.uint32_t(column), (*C.uint32_t)(&given[0]), C.size_t(len(chosen)), e)
	})
}

// Apply has a saved rule fill a column from the next learning, with values like these cells'. With nil, it is learned again.
func (s *Sheet) Apply(column uint32, program *Program, like ...Cell) error {
	apply := func(rule unsafe.Pointer) error {
		return withCells(like, func(first *C.nsps_cell, count C.size_t) error {
			return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
				return C.nsps_sheet_apply(raw, C.uint32_t(column), (*C.nsps_program)(rule), first, count, e)
			})
		})
	}
	if program == nil {
		return apply(nil)
	}
	return program.handle.hold(apply)
}

// Undo takes back the latest edit, rejection or new column, and reports whether there was one.
func (s *Sheet) Undo() (bool, error) {
	var isDone C.int32_t
	err := s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_undo(raw, &isDone, e) })
	return isDone != 0, err
}

// Redo takes again the step that was last taken back, and reports whether there was one.
func (s *Sheet) Redo() (bool, error) {
	var isDone C.int32_t
	err := s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_redo(raw, &isDone, e) })
	return isDone != 0, err
}

// Learn learns each new column that has been outdated. Finding no rule is not a failure.
func (s *Sheet) Learn(ctx context.Context) error {
	return cancellable(ctx, func(flag *C.nsps_cancel) error {
		return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_learn(raw, flag, e) })
	})
}

// Save gives its state, without its grids and marks, as a text that every later version can load.
func (s *Sheet) Save() (string, error) {
	var out *C.nsps_string
	err := s.read(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_save(raw, &out, e) })
	return take(out), err
}

// Load takes a saved state in place of its own. Hand the grids over first.
func (s *Sheet) Load(state string) error {
	given := newTexts(state)
	defer given.free()
	return s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status { return C.nsps_sheet_load(raw, *given.first, e) })
}

// Findings gives the tables that it finds, each followed by its header and its skipped rows. The one that is filled is first.
func (s *Sheet) Findings() ([]Mark, error) {
	return marksOf(s.list(context.Background(), func(raw *C.nsps_sheet, _ *C.nsps_cancel, out **C.nsps_list, e errorOut) C.nsps_status {
		return C.nsps_sheet_findings(raw, out, e)
	}))
}

// Report says where a new column stands. It fails until that has been learned.
func (s *Sheet) Report(column uint32) (report Report, err error) {
	err = s.read(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		var own C.nsps_report
		status := C.nsps_sheet_report(raw, C.uint32_t(column), &own, e)
		report = Report{copied(own.description), float64(own.confidence), Standing(own.standing), copied(own.advice), int(own.question), int(own.examples)}
		return status
	})
	return report, err
}

// Notes gives suspected slips, rejections and unread cells, and then up to most rows that are worth checking.
func (s *Sheet) Notes(ctx context.Context, column, most uint32) ([]Note, error) {
	return notesOf(s.list(ctx, func(raw *C.nsps_sheet, flag *C.nsps_cancel, out **C.nsps_list, e errorOut) C.nsps_status {
		return C.nsps_sheet_notes(raw, C.uint32_t(column), C.size_t(most), flag, out, e)
	}))
}

// Cells gives what an area shows: the person's cells, and the rules' values and guesses.
func (s *Sheet) Cells(area Area) ([]Cell, error) {
	return cellsOf(s.list(context.Background(), func(raw *C.nsps_sheet, _ *C.nsps_cancel, out **C.nsps_list, e errorOut) C.nsps_status {
		return C.nsps_sheet_cells(raw, area.raw(), out, e)
	}))
}

// Changes gives the cells to write so that the host holds what an area shows. They are then taken to be written.
func (s *Sheet) Changes(area Area) ([]Cell, error) {
	var out *C.nsps_list
	err := s.write(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_changes(raw, area.raw(), &out, e)
	})
	return cellsOf(out, err)
}

// Formulas gives the filled cells with their formulas, to write in the place of the changes. flags is 0, Stored or TextFile.
func (s *Sheet) Formulas(ctx context.Context, column uint32, flags FormulaFlags) ([]Cell, error) {
	return cellsOf(s.list(ctx, func(raw *C.nsps_sheet, flag *C.nsps_cancel, out **C.nsps_list, e errorOut) C.nsps_status {
		return C.nsps_sheet_formulas(raw, C.uint32_t(column), C.uint32_t(flags), flag, out, e)
	}))
}

// Origins gives the cells that a filled value is from, in any table.
func (s *Sheet) Origins(ctx context.Context, row, column uint32) ([]Mark, error) {
	return marksOf(s.list(ctx, func(raw *C.nsps_sheet, flag *C.nsps_cancel, out **C.nsps_list, e errorOut) C.nsps_status {
		return C.nsps_sheet_origins(raw, C.uint32_t(row), C.uint32_t(column), flag, out, e)
	}))
}

// Program gives a new column's rule, or ErrNoOutput without an example.
func (s *Sheet) Program(column uint32) (*Program, error) {
	var out *C.nsps_program
	if err := s.read(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_program(raw, C.uint32_t(column), &out, e)
	}); err != nil {
		return nil, err
	}
	return newProgram(out), nil
}

// Filler gives a copy of a new column's filler, for completions and alternatives.
func (s *Sheet) Filler(column uint32) (*Filler, error) {
	var out *C.nsps_filler
	if err := s.read(func(raw *C.nsps_sheet, e errorOut) C.nsps_status {
		return C.nsps_sheet_filler(raw, C.uint32_t(column), &out, e)
	}); err != nil {
		return nil, err
	}
	return newFiller(out), nil
}

// FillerRow gives the place of a grid's row in that filler, or -1 if it is no row of data.
func (s *Sheet) FillerRow(column, row uint32) (place int, err error) {
	err = s.read(func(raw *C.nsps_sheet, _ errorOut) C.nsps_status {
		place = int(C.nsps_sheet_filler_row(raw, C.uint32_t(column), C.uint32_t(row)))
		return C.NSPS_OK
	})
	return place, err
}

// Close releases the sheet. Its programs and fillers go on working.
func (s *Sheet) Close() error { return s.handle.close() }
