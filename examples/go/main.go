// A spreadsheet's fill key: it completes the column of the active cell.
package main

import (
	"context"
	"fmt"
	"log"

	"nsps"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// onFillKey gives the cells to write. A guess is left unwritten.
func onFillKey(ctx context.Context, cells []nsps.Cell, row, column uint32) []nsps.Cell {
	sheet, err := nsps.NewSheet(false)
	check(err)
	defer sheet.Close()
	check(sheet.SetCells("Sheet1", nsps.WholeGrid, cells))
	check(sheet.SetLeastConfidence(0.2))
	check(sheet.AddColumn("Sheet1", row, column))
	check(sheet.Learn(ctx))
	report, err := sheet.Report(column)
	check(err)
	fmt.Println(report.Description)
	changes, err := sheet.Changes(nsps.WholeGrid)
	check(err)
	return changes
}

func main() {
	rows := [][]string{
		{"Deliveries"},
		{},
		{"Sent", "In order"},
		{"27/04/2017", "2017-04-27"},
		{"03/08/2022"},
		{"31/10/2016"},
		{"4/9/2018"},
	}
	var cells []nsps.Cell
	for row, texts := range rows {
		for column, text := range texts {
			cells = append(cells, nsps.TextCell(uint32(row), uint32(column), text))
		}
	}
	for _, cell := range onFillKey(context.Background(), cells, 4, 1) {
		fmt.Println(rows[cell.Row][0], "->", cell.Text)
	}
}
