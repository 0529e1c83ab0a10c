package nsps_test

import (
	"context"
	"fmt"

	"nsps"
)

func numbers(words []string) (all []int) {
	for _, word := range words {
		all = append(all, number(word))
	}
	return all
}

func listed[T any](items []T, err error, show func(T) string) (string, error) {
	result := ""
	for _, item := range items {
		result += show(item) + "|"
	}
	return text(result, err)
}

func rowList(rows []int, err error) (string, error) {
	return listed(rows, err, func(row int) string { return fmt.Sprint(row) })
}

// fill runs the common cases' commands for tables and fillers.
func (s *client) fill(ctx context.Context, command string, a []string) (_ string, err error) {
	switch command {
	case "table":
		width := number(a[0])
		var rows [][]string
		for cells := a[1+width:]; len(cells) > 0; cells = cells[width:] {
			rows = append(rows, cells[:width])
		}
		s.table, err = nsps.NewTable(a[1:1+width], rows)
		return "ok", err
	case "shape":
		rows, _ := s.table.Rows()
		columns, err := s.table.Columns()
		return text(fmt.Sprint(rows, "x", columns), err)
	case "filler":
		s.filler, err = nsps.NewFiller(s.table)
		return "ok", err
	case "add-table":
		s.other = s.table
		return "ok", s.filler.AddTable(a[0], s.table)
	case "replace-table":
		return "ok", s.filler.ReplaceTable(s.table, numbers(a))
	case "type":
		return "ok", s.filler.SetOutput(number(a[0]), a[1])
	case "reject":
		return "ok", s.filler.Reject(number(a[0]), a[1])
	case "clear":
		return "ok", s.filler.ClearOutput(number(a[0]))
	case "header":
		return "ok", s.filler.SetName(a[0])
	case "context":
		return "ok", s.filler.AllowContext(a[0] == "1")
	case "choose":
		return "ok", s.filler.ChooseColumns(numbers(a)...)
	case "learn":
		return "ok", s.filler.Learn(ctx)
	case "state":
		return text(s.filler.Save())
	case "restore":
		state, _ := s.filler.Save()
		return "ok", s.filler.Load(state)
	case "load":
		return "ok", s.filler.Load(a[0])
	case "cell":
		return text(s.filler.Cell(number(a[0]), number(a[1])))
	case "output":
		return text(s.filler.Output(number(a[0])))
	case "outputs":
		return batch(s.filler.Outputs())
	case "complete":
		return text(s.filler.Complete(ctx, number(a[0]), a[1]))
	case "typed-rows":
		return rowList(s.filler.TypedRows())
	case "changed-rows":
		return rowList(s.filler.ChangedRows())
	case "standing":
		standing, _ := s.filler.Standing()
		advice, err := s.filler.Advice()
		return text(fmt.Sprint(int(standing), ":")+advice, err)
	case "trust":
		confidence, _ := s.filler.Confidence()
		question, err := s.filler.Question()
		return text(fmt.Sprint(int(confidence*1e3), ":", question), err)
	case "slips":
		found, err := s.filler.Exceptions()
		return listed(found, err, func(slip nsps.Exception) string { return fmt.Sprint(slip.Example, ":", slip.Expected) })
	case "check":
		found, err := s.filler.Doubts(ctx, number(a[0]))
		return listed(found, err, func(d nsps.Doubt) string { return fmt.Sprintf("%d:%d:%d", d.Row, int(d.Score*1e3), d.Reason) })
	case "alternatives":
		found, err := s.filler.Alternatives(number(a[0]))
		return listed(found, err, func(other nsps.Alternative) string { return fmt.Sprint(int(other.Share*1e3), ":", other.Output) })
	case "sources":
		found, err := s.filler.Origins(number(a[0]))
		return listed(found, err, func(o nsps.Origin) string {
			output, _ := s.filler.Output(number(a[0]))
			cell, _ := s.filler.Cell(number(a[0]), o.Column)
			return fmt.Sprintf("%s<%d:%s", output[o.OutputStart:o.OutputEnd], o.Column, cell[o.CellStart:o.CellEnd])
		})
	case "cells-formula":
		var places []nsps.Place
		for at := 1; at+2 < len(a); at += 3 {
			places = append(places, nsps.Place{Table: a[at], FirstCell: a[at+1], Kinds: a[at+2]})
		}
		formula, err := s.filler.Formula(ctx, nsps.FormulaFlags(number(a[0])), places...)
		return text(map[bool]string{true: "array"}[formula.IsArray]+formula.Text, err)
	case "filler-program":
		return s.keep(s.filler.Program())
	case "other-rows":
		reads, err := s.program.ReadsOtherRows()
		return map[bool]string{true: "=1", false: "=0"}[reads], err
	case "needs-table":
		needs, err := s.program.NeedsTable()
		return map[bool]string{true: "=1", false: "=0"}[needs], err
	case "run-table":
		return batch(s.program.RunTable(ctx, s.table, map[string]*nsps.Table{a[0]: s.other}))
	case "close-filler":
		return "ok", s.filler.Close()
	}
	return "unknown command", nil
}
