package nsps

// #include <nsps.h>
import "C"

import (
	"context"
	"fmt"
	"unsafe"
)

// A Table is rows of text under named columns. It never changes.
type Table struct{ handle *handle }

// NewTable copies the rows. Each has a cell for each name, and an empty name is none.
func NewTable(names []string, rows [][]string) (*Table, error) {
	all := make([]string, 0, len(rows)*len(names))
	for index, row := range rows {
		if len(row) != len(names) {
			return nil, invalid(fmt.Sprintf("the row at index %d has %d cell(s), but there are %d name(s)", index, len(row), len(names)))
		}
		all = append(all, row...)
	}
	header, cells := newTexts(names...), newTexts(all...)
	defer header.free()
	defer cells.free()
	var out *C.nsps_table
	err := call(func(e errorOut) C.nsps_status {
		return C.nsps_table_new(header.first, header.count, cells.first, C.size_t(len(rows)), &out, e)
	})
	if err != nil {
		return nil, err
	}
	return &Table{newHandle(unsafe.Pointer(out), func(p unsafe.Pointer) { C.nsps_table_free((*C.nsps_table)(p)) })}, nil
}

// Rows is the number of rows.
func (t *Table) Rows() (int, error) {
	return t.handle.size(func(p unsafe.Pointer) C.size_t { return C.nsps_table_rows((*C.nsps_table)(p)) })
}

// Columns is the number of columns.
func (t *Table) Columns() (int, error) {
	return t.handle.size(func(p unsafe.Pointer) C.size_t { return C.nsps_table_columns((*C.nsps_table)(p)) })
}

// Close releases the table. The fillers that were given it go on working.
func (t *Table) Close() error { return t.handle.close() }

// holdTables keeps the tables open while body runs. One that is listed twice is held once, since a second hold could
// wait for a Close that waits for the first.
func holdTables(tables []*Table, body func([]*C.nsps_table) error) error {
	held := map[*handle]*C.nsps_table{}
	raws := make([]*C.nsps_table, len(tables))
	for index, table := range tables {
		if table == nil {
			return invalid("a table is nil")
		}
		if table.handle == nil {
			return ErrClosed
		}
		if _, isHeld := held[table.handle]; !isHeld {
			table.handle.lock.RLock()
			defer table.handle.lock.RUnlock()
			held[table.handle] = (*C.nsps_table)(table.handle.pointer)
		}
		if raws[index] = held[table.handle]; raws[index] == nil {
			return ErrClosed
		}
	}
	return body(raws)
}

// NeedsTable says whether the program reads other rows or other tables, so that only RunTable can run it.
func (p *Program) NeedsTable() (bool, error) {
	needs, err := p.handle.size(func(raw unsafe.Pointer) C.size_t {
		return C.size_t(C.nsps_program_needs_table((*C.nsps_program)(raw)))
	})
	return needs != 0, err
}

// ReadsOtherRows says whether a row's output depends on other rows of its table. If not, a table may be run in parts.
func (p *Program) ReadsOtherRows() (bool, error) {
	reads, err := p.handle.size(func(raw unsafe.Pointer) C.size_t {
		return C.size_t(C.nsps_program_reads_other_rows((*C.nsps_program)(raw)))
	})
	return reads != 0, err
}

// RunTable runs the program on every row of a table. It finds the other tables, and its named columns, by their names.
func (p *Program) RunTable(ctx context.Context, table *Table, others map[string]*Table) (results []Result, err error) {
	var keys []string
	var tables []*Table
	for name, other := range others {
		keys, tables = append(keys, name), append(tables, other)
	}
	names := newTexts(keys...)
	defer names.free()
	err = holdTables(append(tables, table), func(raws []*C.nsps_table) error {
		var batch *C.nsps_batch
		own := raws[len(keys)]
		err := cancellable(ctx, func(flag *C.nsps_cancel) error {
			return p.handle.read(func(raw unsafe.Pointer, e errorOut) C.nsps_status {
				return C.nsps_program_run_table((*C.nsps_program)(raw), own, names.first, &raws[0], names.count, flag, &batch, e)
			})
		})
		if err == nil {
			results = takeResults(batch, int(C.nsps_table_rows(own)))
		}
		return err
	})
	return results, err
}
