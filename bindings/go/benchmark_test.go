package nsps_test

import (
	"context"
	"strconv"
	"testing"

	"nsps"
)

// BenchmarkFill does the job of benches/hosts/fill.c.
func BenchmarkFill(b *testing.B) {
	names := []string{"Mira Holt", "Jon Pike", "Su Lindqvist"}
	rows := make([][]string, 300_000)
	for row := range rows {
		rows[row] = []string{names[row%3] + strconv.Itoa(row)}
	}
	b.ResetTimer()
	for run := 0; run < b.N; run++ {
		table, err := nsps.NewTable([]string{"Name"}, rows)
		must(b, err)
		filler, err := nsps.NewFiller(table)
		must(b, err)
		must(b, filler.SetOutput(0, "Holt0, M."))
		must(b, filler.SetOutput(1, "Pike1, J."))
		must(b, filler.Learn(context.Background()))
		_, err = filler.Outputs()
		must(b, err)
		must(b, filler.Close())
		must(b, table.Close())
	}
}
