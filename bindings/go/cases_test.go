package nsps_test

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"nsps"
)

// TestCommonCases runs the cases that every binding shares, and writes a line for each to $NSPS_TRANSCRIPT.
func TestCommonCases(t *testing.T) {
	cases, err := os.ReadFile("../../tests/bindings/cases.txt")
	must(t, err)
	var state client
	var transcript strings.Builder
	for _, line := range strings.Split(string(cases), "\n") {
		request, expected, found := strings.Cut(line, " => ")
		if !found || line[0] == '#' {
			continue
		}
		words := strings.Split(request, " ")
		for i := range words {
			words[i], _ = url.PathUnescape(words[i])
		}
		result, err := state.act(words[0], words[1:])
		var failure *nsps.Error
		message := ""
		switch {
		case errors.Is(err, nsps.ErrClosed):
			result = "closed"
		case errors.Is(err, nsps.ErrNoOutput):
			result = "none"
		case errors.As(err, &failure):
			result, message = fmt.Sprint("error ", int(failure.Status), " ", failure.Example), " "+value(failure.Message)
		}
		fmt.Fprintf(&transcript, "%s %s%s\n", words[0], result, message)
		if result != expected && !(expected == "*" && result[0] == '=') {
			t.Errorf("%s: got %s%s", line, result, message)
		}
	}
	if path := os.Getenv("NSPS_TRANSCRIPT"); path != "" {
		must(t, os.WriteFile(path, []byte(transcript.String()), 0o644))
	}
}

func value(text string) string {
	if text == "" {
		return "=%"
	}
	word := "="
	for _, b := range []byte(text) {
		if b > ' ' && b < 127 && b != '%' {
			word += string(rune(b))
		} else {
			word += fmt.Sprintf("%%%02X", b)
		}
	}
	return word
}

func number(word string) int {
	n, _ := strconv.Atoi(word)
	return n
}

type client struct {
	synthesizer *nsps.Synthesizer
	program     *nsps.Program
	filler      *nsps.Filler
	table       *nsps.Table
	other       *nsps.Table
}

func (s *client) open(options ...nsps.Option) (string, error) {
	made, err := nsps.NewSynthesizer(options...)
	if err == nil {
		s.synthesizer = made
	}
	return "ok", err
}

func (s *client) keep(program *nsps.Program, err error) (string, error) {
	if err == nil {
		s.program = program
	}
	return "ok", err
}

func text(result string, err error) (string, error) { return value(result), err }
func count(result int, err error) (string, error)   { return value(strconv.Itoa(result)), err }

func (s *client) act(command string, a []string) (string, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	switch command {
	case "version":
		return value(fmt.Sprint(nsps.Version(), "/", nsps.VersionNumber())), nil
	case "device":
		return map[bool]string{true: "=1", false: "=0"}[nsps.Device(number(a[0])).Available()], nil
	case "new":
		timeout := time.Duration(number(a[1])) * time.Millisecond
		return s.open(nsps.WithStrategy(nsps.Strategy(number(a[0]))), nsps.WithTimeout(timeout), nsps.WithSamples(10), nsps.WithSeed(1))
	case "model":
		model, err := nsps.LoadModel(a[0], nsps.Device(number(a[1])))
		if err != nil {
			return "", err
		}
		defer model.Close()
		return s.open(nsps.WithModel(model))
	case "example":
		return "ok", s.synthesizer.AddExample(a[1:], a[0])
	case "replace":
		return "ok", s.synthesizer.ReplaceExample(number(a[0]), a[2:], a[1])
	case "remove":
		return "ok", s.synthesizer.RemoveExample(number(a[0]))
	case "input":
		return "ok", s.synthesizer.AddInput(a...)
	case "count":
		return count(s.synthesizer.ExampleCount())
	case "cancelled":
		cancel()
		fallthrough
	case "synthesize":
		return s.keep(s.synthesizer.Synthesize(ctx))
	case "rank":
		return s.ranked(ctx, number(a[0]), 0)
	case "doubts":
		return s.ranked(ctx, 1, number(a[0]))
	case "confidence", "exceptions":
		ranking, err := s.synthesizer.Rank(ctx, 1)
		if err != nil {
			return "", err
		}
		defer ranking.Close()
		if command == "confidence" {
			return count(int(ranking.Confidence*1e3), nil)
		}
		result := ""
		for _, found := range ranking.Exceptions {
			result += fmt.Sprintf("%d:%s|", found.Example, found.Expected)
		}
		return text(result, nil)
	case "formula":
		return text(s.synthesizer.Formula(ctx, s.program, a...))
	case "names":
		return s.keep(s.program.WithNames(a[1:], a[0]))
	case "name":
		return text(s.program.Name(number(a[0])))
	case "unfamiliar":
		column, err := s.program.UnfamiliarColumn(a...)
		return text(strconv.Itoa(column), err)
	case "reads":
		reads, err := s.program.Reads(number(a[0]))
		return map[bool]string{true: "=1", false: "=0"}[reads], err
	case "origins":
		origins, err := s.program.Origins(a...)
		output, _ := s.program.Run(a...)
		result := ""
		for _, o := range origins {
			result += fmt.Sprintf("%s<%d:%s|", output[o.OutputStart:o.OutputEnd], o.Column, a[o.Column][o.CellStart:o.CellEnd])
		}
		return text(result, err)
	case "parse":
		return s.keep(nsps.ParseProgram(a[0]))
	case "text", "reload":
		saved, err := s.program.MarshalText()
		if command == "text" || err != nil {
			return text(string(saved), err)
		}
		return "ok", s.program.UnmarshalText(saved)
	case "columns":
		return count(s.program.Columns())
	case "describe":
		return text(s.program.Describe())
	case "run":
		return text(s.program.Run(a...))
	case "batch":
		return batch(s.program.RunColumns(a))
	case "close-synthesizer":
		return "ok", s.synthesizer.Close()
	case "close-program":
		return "ok", s.program.Close()
	}
	return s.fill(ctx, command, a)
}

func batch(results []nsps.Result, err error) (string, error) {
	var rows []string
	for _, result := range results {
		status, _ := result.Err.(nsps.Status)
		rows = append(rows, fmt.Sprintf("%d:%s", int(status), result.Output))
	}
	return text(strings.Join(rows, "|"), err)
}

func (s *client) ranked(ctx context.Context, programs, rows int) (string, error) {
	ranking, err := s.synthesizer.Rank(ctx, programs)
	if err != nil {
		return "", err
	}
	defer ranking.Close()
	result := ""
	for _, candidate := range ranking.Candidates {
		if saved, _ := candidate.Program.MarshalText(); rows == 0 {
			result += fmt.Sprintf("%d:%s", int(candidate.Probability*1e3), saved)
		}
	}
	doubts, err := s.synthesizer.Doubts(ctx, ranking, rows)
	for _, doubt := range doubts {
		result += fmt.Sprintf("%d:%d:%d|", doubt.Row, int(doubt.Score*1e3), doubt.Reason)
	}
	return text(result, err)
}
