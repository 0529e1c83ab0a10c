package nsps_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"nsps"
)

func TestASheetFollowsAnEditAndTakesItBack(t *testing.T) {
	ctx := context.Background()
	sheet, err := nsps.NewSheet(false)
	must(t, err)
	defer sheet.Close()
	cells := []nsps.Cell{nsps.TextCell(0, 0, "Net"), nsps.TextCell(0, 1, "Twice"), nsps.NumberCell(1, 1, 7, "0.0"), nsps.NumberCell(2, 1, 24.5, "0.0")}
	for row, net := range []float64{3.5, 12.25, 9, 4} {
		cells = append(cells, nsps.NumberCell(uint32(row+1), 0, net, ""))
	}
	must(t, sheet.SetCells("Main", nsps.WholeGrid, cells))
	must(t, sheet.SetMarks(nsps.Mark{Kind: nsps.MarkLocked, Grid: "Main", Area: nsps.Area{Top: 4, Bottom: 5, Right: 2}}))
	must(t, sheet.AddColumn("Main", 3, 1))
	must(t, sheet.Learn(ctx))
	changesTo := func(wanted ...nsps.Cell) {
		t.Helper()
		must(t, sheet.Learn(ctx))
		wanted[len(wanted)-1].Author = nsps.ByRule
		if changes, err := sheet.Changes(nsps.WholeGrid); err != nil || !reflect.DeepEqual(changes, wanted) {
			t.Fatal(changes, err)
		}
	}
	must(t, sheet.Edit(nsps.NumberCell(3, 0, 50, "")))
	changesTo(nsps.NumberCell(3, 1, 100, "0.0"))
	if origins, err := sheet.Origins(ctx, 3, 1); err != nil || origins[0].Name != "Net" {
		t.Fatal(origins, err)
	}
	if report, err := sheet.Report(1); err != nil || report.Examples != 2 {
		t.Fatal(report, err)
	}
	if isDone, err := sheet.Undo(); err != nil || !isDone {
		t.Fatal(isDone, err)
	}
	changesTo(nsps.NumberCell(3, 0, 9, ""), nsps.NumberCell(3, 1, 18, "0.0"))
	if _, err := sheet.Notes(ctx, 7, 1); !errors.Is(err, nsps.ErrInvalidArgument) {
		t.Fatal(err)
	}

	filler, err := sheet.Filler(1)
	must(t, err)
	defer filler.Close()
	state, err := filler.Save()
	must(t, err)
	done, cancel := context.WithCancel(ctx)
	cancel()
	if err := filler.Until(done, func() error { return filler.Load(state) }); !errors.Is(err, nsps.ErrCancelled) {
		t.Fatal(err)
	}
	must(t, filler.Load(state))
}
