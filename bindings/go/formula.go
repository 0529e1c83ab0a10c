package nsps

// #include <nsps.h>
import "C"

import (
	"context"
	"unsafe"
)

// Place says where a table stands in a workbook, and what its cells hold.
type Place struct {
	// Table is the name of another table, or empty for the one that is filled.
	Table string
	// FirstCell is the first of its first row, such as "A2" or "Codes!B3".
	FirstCell string
	// Kinds is empty if every cell holds text. Otherwise it has a letter for each column: t for text, and v where numbers,
	// dates and times are held as such.
	Kinds string
}

// FormulaFlags may be added together.
type FormulaFlags uint32

const (
	// Dates1904 says that the workbook's dates count from 1904.
	Dates1904 FormulaFlags = C.NSPS_FORMULA_1904
	// Stored asks for the formula as an .xlsx file holds it.
	Stored FormulaFlags = C.NSPS_FORMULA_STORED
)

// Formula is for a table's first row, and is then filled down.
type Formula struct {
	Text string
	// IsArray says that it must be set by Formula2, or be stored as an array formula.
	IsArray bool
}

// Formula gives the program's output on every row. The places are those of the table, and of each other that it reads.
func (f *Filler) Formula(ctx context.Context, flags FormulaFlags, places ...Place) (formula Formula, err error) {
	var fields []string
	for _, place := range places {
		fields = append(fields, place.Table, place.FirstCell, place.Kinds)
	}
	given := newTexts(fields...)
	defer given.free()
	var isArray C.int32_t
	err = cancellable(ctx, func(flag *C.nsps_cancel) (err error) {
		formula.Text, err = f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
			first := (*C.nsps_place)(unsafe.Pointer(given.first))
			return C.nsps_filler_formula(raw, first, C.size_t(len(places)), C.uint32_t(flags), flag, &isArray, out, e)
		})
		return err
	})
	formula.IsArray = isArray != 0
	return formula, err
}
