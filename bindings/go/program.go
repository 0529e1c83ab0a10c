package nsps

// #include <stdlib.h>
// #include <nsps.h>
import "C"

import (
	"math"
	"unsafe"
)

// A Program is a string transformation. Its zero value is ready for UnmarshalText.
type Program struct{ handle *handle }

func newProgram(raw *C.nsps_program) *Program {
	return &Program{newHandle(unsafe.Pointer(raw), func(p unsafe.Pointer) { C.nsps_program_free((*C.nsps_program)(p)) })}
}

// ParseProgram reads a program's text form.
func ParseProgram(text string) (*Program, error) {
	source := newTexts(text)
	defer source.free()
	var out *C.nsps_program
	if err := call(func(e errorOut) C.nsps_status { return C.nsps_program_from_text(*source.first, &out, e) }); err != nil {
		return nil, err
	}
	return newProgram(out), nil
}

func (p *Program) text(produce func(*C.nsps_program, **C.nsps_string, errorOut) C.nsps_status) (string, error) {
	var out *C.nsps_string
	err := p.handle.read(func(raw unsafe.Pointer, e errorOut) C.nsps_status { return produce((*C.nsps_program)(raw), &out, e) })
	return take(out), err
}

// take copies a string, which may be nil, and frees it.
func take(text *C.nsps_string) string {
	defer C.nsps_string_free(text)
	view := C.nsps_string_view(text)
	return C.GoStringN(view.ptr, C.int(view.len))
}

// Run gives the output for one row. The error is ErrNoOutput if the program cannot handle the row.
func (p *Program) Run(cells ...string) (string, error) {
	row := newTexts(cells...)
	defer row.free()
	return p.text(func(raw *C.nsps_program, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_program_run(raw, row.first, row.count, out, e)
	})
}

// UnfamiliarColumn gives the first column in which a row is unlike all that a filler's program was learned on, or -1.
func (p *Program) UnfamiliarColumn(cells ...string) (int, error) {
	row := newTexts(cells...)
	defer row.free()
	column := C.int64_t(-1)
	err := p.handle.read(func(raw unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_program_unfamiliar_column((*C.nsps_program)(raw), row.first, row.count, &column, e)
	})
	return int(column), err
}

// Reads says whether the program's rule reads a column.
func (p *Program) Reads(column int) (bool, error) {
	reads, err := p.handle.size(func(raw unsafe.Pointer) C.size_t {
		return C.size_t(C.nsps_program_reads((*C.nsps_program)(raw), C.size_t(column)))
	})
	return reads != 0, err
}

// WithNames gives the same program with a name for each column and for its output. Its description uses them, and its
// text keeps them.
func (p *Program) WithNames(columns []string, output string) (*Program, error) {
	names, name := newTexts(columns...), newTexts(output)
	defer names.free()
	defer name.free()
	var out *C.nsps_program
	err := p.handle.read(func(raw unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_program_with_names((*C.nsps_program)(raw), names.first, names.count, *name.first, &out, e)
	})
	if err != nil {
		return nil, err
	}
	return newProgram(out), nil
}

// Name is that of the column at index, or after the last that of the output. It is empty if there is none.
func (p *Program) Name(index int) (name string, err error) {
	err = p.handle.read(func(raw unsafe.Pointer, _ errorOut) C.nsps_status {
		view := C.nsps_program_name((*C.nsps_program)(raw), C.size_t(index))
		name = C.GoStringN(view.ptr, C.int(view.len))
		return C.NSPS_OK
	})
	return name, err
}

// An Origin is a stretch of an output, and a stretch of a cell that it came from, in bytes.
type Origin struct{ OutputStart, OutputEnd, Column, CellStart, CellEnd int }

// Origins says which part of which cell gave each part of a row's output. Its errors are those of Run.
func (p *Program) Origins(cells ...string) (origins []Origin, err error) {
	row := newTexts(cells...)
	defer row.free()
	return originsOf(list(p.handle, func(raw unsafe.Pointer, items *C.nsps_origin, room C.size_t, total *C.size_t, e errorOut) C.nsps_status {
		return C.nsps_program_origins((*C.nsps_program)(raw), row.first, row.count, items, room, total, e)
	}))
}

func originsOf(found []C.nsps_origin, err error) (origins []Origin, _ error) {
	for _, own := range found {
		origins = append(origins, Origin{int(own.output_start), int(own.output_end), int(own.column), int(own.cell_start), int(own.cell_end)})
	}
	return origins, err
}

// A Result is one row's output, or the Status that says why it has none.
type Result struct {
	Output string
	Err    error
}

// RunColumns runs the program on whole columns of equal length, in one call to the library.
func (p *Program) RunColumns(columns ...[]string) ([]Result, error) {
	views, rows := make([]C.nsps_column, len(columns)+1), 0
	for index, column := range columns {
		if rows = len(column); rows != len(columns[0]) {
			return nil, invalid("the columns differ in length")
		}
		offsets, bytes := make([]int32, 1, rows+1), []byte(nil)
		for _, cell := range column {
			if bytes = append(bytes, cell...); int64(len(bytes)) > math.MaxInt32 {
				return nil, &Error{Status: ErrLimitExceeded, Message: "a column is over 2 GiB", Example: -1}
			}
			offsets = append(offsets, int32(len(bytes)))
		}
		starts, text := C.CBytes(unsafe.Slice((*byte)(unsafe.Pointer(&offsets[0])), 4*len(offsets))), C.CBytes(bytes)
		defer C.free(starts)
		defer C.free(text)
		views[index] = C.nsps_column{offsets: (*C.int32_t)(starts), bytes: (*C.char)(text), bytes_len: C.size_t(len(bytes))}
	}
	var batch *C.nsps_batch
	err := p.handle.read(func(raw unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_program_run_batch((*C.nsps_program)(raw), &views[0], C.size_t(len(columns)), C.size_t(rows), &batch, e)
	})
	if err != nil {
		return nil, err
	}
	return takeResults(batch, rows), nil
}

// takeResults copies a batch of so many rows, and frees it.
func takeResults(batch *C.nsps_batch, rows int) []Result {
	defer C.nsps_batch_free(batch)
	outputs := C.nsps_batch_column(batch)
	text, offsets := C.GoStringN(outputs.bytes, C.int(outputs.bytes_len)), unsafe.Slice(outputs.offsets, rows+1)
	results := make([]Result, rows)
	for row, status := range unsafe.Slice(C.nsps_batch_statuses(batch), rows) {
		results[row].Output = text[offsets[row]:offsets[row+1]]
		if status != C.NSPS_OK {
			results[row].Err = Status(status)
		}
	}
	return results
}

// Columns is the number of cells in the rows that the program reads.
func (p *Program) Columns() (int, error) {
	return p.handle.size(func(raw unsafe.Pointer) C.size_t { return C.nsps_program_columns((*C.nsps_program)(raw)) })
}

// Describe gives one English sentence that says what the program does.
func (p *Program) Describe() (string, error) {
	return p.text(func(raw *C.nsps_program, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_program_describe(raw, out, e)
	})
}

// MarshalText gives the program's text form, which every later version can read.
func (p Program) MarshalText() ([]byte, error) {
	text, err := p.text(func(raw *C.nsps_program, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_program_to_text(raw, out, e)
	})
	return []byte(text), err
}

// UnmarshalText replaces the program. Unlike the other methods, it must not run while p is in use.
func (p *Program) UnmarshalText(text []byte) error {
	parsed, err := ParseProgram(string(text))
	if err == nil {
		*p = *parsed
	}
	return err
}

// Close releases the program.
func (p *Program) Close() error { return p.handle.close() }
