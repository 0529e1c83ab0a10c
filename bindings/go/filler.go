package nsps

// #include <nsps.h>
import "C"

import (
	"context"
	"errors"
	"unsafe"
)

// A Filler is one new column for a table, which a person fills by typing a few of its cells. Rows count from 0, and a
// call that fails leaves it as it was.
type Filler struct{ handle *handle }

// NewFiller makes a filler for a table, which it reads once.
func NewFiller(table *Table, options ...Option) (*Filler, error) {
	var out *C.nsps_filler
	err := withOptions(options, func(settings *C.nsps_options) error {
		return holdTables([]*Table{table}, func(raws []*C.nsps_table) error {
			return call(func(e errorOut) C.nsps_status { return C.nsps_filler_new(settings, raws[0], &out, e) })
		})
	})
	if err != nil {
		return nil, err
	}
	return newFiller(out), nil
}

func newFiller(raw *C.nsps_filler) *Filler {
	return &Filler{newHandle(unsafe.Pointer(raw), func(p unsafe.Pointer) { C.nsps_filler_free((*C.nsps_filler)(p)) })}
}

// tell makes a call that changes the filler, with a text if it takes one.
func (f *Filler) tell(text string, function func(*C.nsps_filler, C.nsps_str, errorOut) C.nsps_status) error {
	given := newTexts(text)
	defer given.free()
	return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return function((*C.nsps_filler)(p), *given.first, e)
	})
}

// ask makes a call that gives a text.
func (f *Filler) ask(function func(*C.nsps_filler, **C.nsps_string, errorOut) C.nsps_status) (string, error) {
	var out *C.nsps_string
	err := f.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status { return function((*C.nsps_filler)(p), &out, e) })
	return take(out), err
}

// AddTable adds a table that rules may look into, or replaces the one of this name.
func (f *Filler) AddTable(name string, other *Table) error {
	return holdTables([]*Table{other}, func(raws []*C.nsps_table) error {
		return f.tell(name, func(raw *C.nsps_filler, name C.nsps_str, e errorOut) C.nsps_status {
			return C.nsps_filler_add_table(raw, name, raws[0], e)
		})
	})
}

// ReplaceTable puts an edited table in the place of the filler's own, and keeps what was typed. moves has for each old
// row its new index, or -1 if it is gone. Without any, every row keeps its index.
func (f *Filler) ReplaceTable(table *Table, moves []int) error {
	var first *C.int64_t
	if len(moves) > 0 {
		places := make([]C.int64_t, len(moves))
		for index, row := range moves {
			places[index] = C.int64_t(row)
		}
		first = &places[0]
	}
	return holdTables([]*Table{table}, func(raws []*C.nsps_table) error {
		return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_filler_replace_table((*C.nsps_filler)(p), raws[0], first, C.size_t(len(moves)), e)
		})
	})
}

// SetOutput says that the person typed or confirmed this output.
func (f *Filler) SetOutput(row int, output string) error {
	return f.tell(output, func(raw *C.nsps_filler, text C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_filler_set_output(raw, C.size_t(row), text, e)
	})
}

// Reject says that this is not the row's output.
func (f *Filler) Reject(row int, output string) error {
	return f.tell(output, func(raw *C.nsps_filler, text C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_filler_reject(raw, C.size_t(row), text, e)
	})
}

// ClearOutput takes back the row's typed output, or if it has none its latest rejection.
func (f *Filler) ClearOutput(row int) error {
	return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_filler_clear_output((*C.nsps_filler)(p), C.size_t(row), e)
	})
}

// ChooseColumns lets rules read only these columns. With none, they may read all again.
func (f *Filler) ChooseColumns(columns ...int) error {
	chosen := make([]C.size_t, len(columns)+1)
	for index, column := range columns {
		chosen[index] = C.size_t(column)
	}
	return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_filler_choose_columns((*C.nsps_filler)(p), &chosen[0], C.size_t(len(columns)), e)
	})
}

// SetName gives the header of the column that is being filled. An empty one is none. It counts from the next learning.
func (f *Filler) SetName(name string) error {
	return f.tell(name, func(raw *C.nsps_filler, name C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_filler_set_name(raw, name, e)
	})
}

// AllowContext says whether rules may read other rows and other tables, as they may at first.
func (f *Filler) AllowContext(isAllowed bool) error {
	var flag C.int32_t
	if isAllowed {
		flag = 1
	}
	return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_filler_allow_context((*C.nsps_filler)(p), flag, e)
	})
}

// Learn learns from all that the filler has been told. Finding no rule is not an error: the confidence is then 0.
func (f *Filler) Learn(ctx context.Context) error {
	return cancellable(ctx, func(flag *C.nsps_cancel) error {
		return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_filler_learn((*C.nsps_filler)(p), flag, e)
		})
	})
}

// Save gives the filler's state, without its tables, as a text that every later version can load.
func (f *Filler) Save() (string, error) {
	return f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_filler_save(raw, out, e)
	})
}

// Load takes a saved state in place of the filler's own. Add the other tables first.
func (f *Filler) Load(state string) error {
	return f.tell(state, func(raw *C.nsps_filler, text C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_filler_load(raw, text, e)
	})
}

// Until runs calls of AddTable, ReplaceTable and Load so that they stop when ctx is done.
func (f *Filler) Until(ctx context.Context, calls func() error) error {
	set := func(flag *C.nsps_cancel) error {
		return f.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_filler_set_cancel((*C.nsps_filler)(p), flag, e)
		})
	}
	return cancellable(ctx, func(flag *C.nsps_cancel) error {
		if err := set(flag); err != nil {
			return err
		}
		defer set(nil)
		return calls()
	})
}

// Rows is the number of rows in the filler's table.
func (f *Filler) Rows() (int, error) {
	return f.handle.size(func(p unsafe.Pointer) C.size_t { return C.nsps_filler_rows((*C.nsps_filler)(p)) })
}

// Cell is a cell of the filler's table.
func (f *Filler) Cell(row, column int) (string, error) {
	return f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_filler_cell(raw, C.size_t(row), C.size_t(column), out, e)
	})
}

// Output is what was typed, or else what the last learning gives. The error is ErrNoOutput if there is neither.
func (f *Filler) Output(row int) (string, error) {
	return f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_filler_output(raw, C.size_t(row), out, e)
	})
}

// Outputs gives every row's output, in one call to the library.
func (f *Filler) Outputs() ([]Result, error) {
	var batch *C.nsps_batch
	var rows C.size_t
	err := f.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		rows = C.nsps_filler_rows((*C.nsps_filler)(p))
		return C.nsps_filler_outputs((*C.nsps_filler)(p), &batch, e)
	})
	if err != nil {
		return nil, err
	}
	return takeResults(batch, int(rows)), nil
}

// Confidence is the chance that every row is right.
func (f *Filler) Confidence() (confidence float64, err error) {
	err = f.handle.hold(func(p unsafe.Pointer) error {
		confidence = float64(C.nsps_filler_confidence((*C.nsps_filler)(p)))
		return nil
	})
	return confidence, err
}

// Question is the row that the person should look at next, or -1 once the column can be trusted.
func (f *Filler) Question() (row int, err error) {
	err = f.handle.hold(func(p unsafe.Pointer) error {
		row = int(C.nsps_filler_question((*C.nsps_filler)(p)))
		return nil
	})
	return row, err
}

// A Standing says what a filler's column needs.
type Standing int32

// The standings, as nsps.h describes them.
const (
	Trusted       Standing = C.NSPS_STANDING_TRUSTED
	NeedsAnAnswer Standing = C.NSPS_STANDING_NEEDS_AN_ANSWER
	Beyond        Standing = C.NSPS_STANDING_BEYOND
	OutOfTime     Standing = C.NSPS_STANDING_OUT_OF_TIME
	PastABound    Standing = C.NSPS_STANDING_PAST_A_BOUND
)

// Standing is where the filler stands after the last learning.
func (f *Filler) Standing() (standing Standing, err error) {
	standing = NeedsAnAnswer
	err = f.handle.hold(func(p unsafe.Pointer) error {
		standing = Standing(C.nsps_filler_standing((*C.nsps_filler)(p)))
		return nil
	})
	return standing, err
}

// Advice is the filler's standing in English, with what would help.
func (f *Filler) Advice() (string, error) {
	return f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
		return C.nsps_filler_advice(raw, out, e)
	})
}

// Complete gives the likeliest whole output for a row that begins with prefix. The error is ErrNoOutput if there is none.
func (f *Filler) Complete(ctx context.Context, row int, prefix string) (output string, err error) {
	begun := newTexts(prefix)
	defer begun.free()
	err = cancellable(ctx, func(flag *C.nsps_cancel) (err error) {
		output, err = f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
			return C.nsps_filler_complete(raw, C.size_t(row), *begun.first, flag, out, e)
		})
		return err
	})
	return output, err
}

// An Alternative is an output that some learned rules give a row, and their share of the probability.
type Alternative struct {
	Output string
	Share  float64
}

// Alternatives are the different outputs that the learned rules give a row, the shown one first.
func (f *Filler) Alternatives(row int) (found []Alternative, _ error) {
	for {
		var share C.double
		output, err := f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
			return C.nsps_filler_alternative(raw, C.size_t(row), C.size_t(len(found)), &share, out, e)
		})
		if errors.Is(err, ErrNoOutput) {
			return found, nil
		} else if err != nil {
			return nil, err
		}
		found = append(found, Alternative{output, float64(share)})
	}
}

func rowsOf(found []C.size_t, err error) (rows []int, _ error) {
	for _, row := range found {
		rows = append(rows, int(row))
	}
	return rows, err
}

// TypedRows are the rows whose outputs were typed, in the order in which they were.
func (f *Filler) TypedRows() ([]int, error) {
	return rowsOf(list(f.handle, func(p unsafe.Pointer, rows *C.size_t, room C.size_t, total *C.size_t, e errorOut) C.nsps_status {
		return C.nsps_filler_typed_rows((*C.nsps_filler)(p), rows, room, total, e)
	}))
}

// ChangedRows are the untyped rows whose outputs the last learning changed.
func (f *Filler) ChangedRows() ([]int, error) {
	return rowsOf(list(f.handle, func(p unsafe.Pointer, rows *C.size_t, room C.size_t, total *C.size_t, e errorOut) C.nsps_status {
		return C.nsps_filler_changed_rows((*C.nsps_filler)(p), rows, room, total, e)
	}))
}

// Exceptions are the typed rows that the rule does not reproduce, which may be slips.
func (f *Filler) Exceptions() (found []Exception, _ error) {
	rows, err := list(f.handle, func(p unsafe.Pointer, rows *C.size_t, room C.size_t, total *C.size_t, e errorOut) C.nsps_status {
		return C.nsps_filler_exceptions((*C.nsps_filler)(p), rows, room, total, e)
	})
	for _, row := range rows {
		expected, err := f.ask(func(raw *C.nsps_filler, out **C.nsps_string, e errorOut) C.nsps_status {
			return C.nsps_filler_expected(raw, row, out, e)
		})
		if err != nil {
			return nil, err
		}
		found = append(found, Exception{int(row), expected})
	}
	return found, err
}

// Doubts gives up to most untyped rows that are worth checking, the most doubtful first.
func (f *Filler) Doubts(ctx context.Context, most int) ([]Doubt, error) {
	if most < 0 {
		return nil, invalid("the number of rows is negative")
	}
	if rows, _ := f.Rows(); most > rows {
		most = rows
	}
	found, count := make([]C.nsps_doubt, most+1), C.size_t(0)
	err := cancellable(ctx, func(flag *C.nsps_cancel) error {
		return f.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_filler_doubts((*C.nsps_filler)(p), flag, &found[0], C.size_t(most), &count, e)
		})
	})
	return doubtsOf(found[:count]), err
}

// Origins says which part of which of a row's own cells gave each part of its output. Its errors are those of Output.
func (f *Filler) Origins(row int) ([]Origin, error) {
	return originsOf(list(f.handle, func(p unsafe.Pointer, items *C.nsps_origin, room C.size_t, total *C.size_t, e errorOut) C.nsps_status {
		return C.nsps_filler_origins((*C.nsps_filler)(p), C.size_t(row), items, room, total, e)
	}))
}

// Program is the program that gives the outputs. Its description says what was learned.
func (f *Filler) Program() (*Program, error) {
	var out *C.nsps_program
	err := f.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_filler_program((*C.nsps_filler)(p), &out, e)
	})
	if err != nil {
		return nil, err
	}
	return newProgram(out), nil
}

// Close releases the filler. Its programs go on working.
func (f *Filler) Close() error { return f.handle.close() }
