package nsps

// #include <nsps.h>
import "C"

import (
	"context"
	"sync/atomic"
	"unsafe"
)

// A Synthesizer holds the examples and the other rows of one column.
type Synthesizer struct {
	handle *handle
	inputs atomic.Int64
}

// NewSynthesizer makes an empty synthesizer.
func NewSynthesizer(options ...Option) (*Synthesizer, error) {
	var out *C.nsps_synthesizer
	err := withOptions(options, func(settings *C.nsps_options) error {
		return call(func(e errorOut) C.nsps_status { return C.nsps_synthesizer_new(settings, &out, e) })
	})
	if err != nil {
		return nil, err
	}
	free := func(p unsafe.Pointer) { C.nsps_synthesizer_free((*C.nsps_synthesizer)(p)) }
	return &Synthesizer{handle: newHandle(unsafe.Pointer(out), free)}, nil
}

func (s *Synthesizer) change(cells []string, output string, function func(*C.nsps_synthesizer, texts, C.nsps_str, errorOut) C.nsps_status) error {
	row, text := newTexts(cells...), newTexts(output)
	defer row.free()
	defer text.free()
	return s.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return function((*C.nsps_synthesizer)(p), row, *text.first, e)
	})
}

// AddExample adds a row with the output that it should give.
func (s *Synthesizer) AddExample(cells []string, output string) error {
	return s.change(cells, output, func(raw *C.nsps_synthesizer, row texts, text C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_synthesizer_add_example(raw, row.first, row.count, text, e)
	})
}

// ReplaceExample puts another example in the place of the one at index.
func (s *Synthesizer) ReplaceExample(index int, cells []string, output string) error {
	return s.change(cells, output, func(raw *C.nsps_synthesizer, row texts, text C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_synthesizer_replace_example(raw, C.size_t(index), row.first, row.count, text, e)
	})
}

// RemoveExample removes the example at index. Later ones move down by one.
func (s *Synthesizer) RemoveExample(index int) error {
	return s.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
		return C.nsps_synthesizer_remove_example((*C.nsps_synthesizer)(p), C.size_t(index), e)
	})
}

// ExampleCount is the number of examples.
func (s *Synthesizer) ExampleCount() (int, error) {
	return s.handle.size(func(p unsafe.Pointer) C.size_t { return C.nsps_synthesizer_example_count((*C.nsps_synthesizer)(p)) })
}

// AddInput adds a row whose output is not known. Such rows inform the choice of program.
func (s *Synthesizer) AddInput(cells ...string) error {
	s.inputs.Add(1)
	return s.change(cells, "", func(raw *C.nsps_synthesizer, row texts, _ C.nsps_str, e errorOut) C.nsps_status {
		return C.nsps_synthesizer_add_input(raw, row.first, row.count, e)
	})
}

// Synthesize finds the likeliest program that reproduces every example. If ctx ends first, the error is both
// ErrCancelled and the context's.
func (s *Synthesizer) Synthesize(ctx context.Context) (*Program, error) {
	var out *C.nsps_program
	err := cancellable(ctx, func(flag *C.nsps_cancel) error {
		return s.handle.write(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_synthesize((*C.nsps_synthesizer)(p), flag, &out, e)
		})
	})
	if err != nil {
		return nil, err
	}
	return newProgram(out), nil
}

// A Candidate is a program with its probability.
type Candidate struct {
	Program     *Program
	Probability float64
}

// A Ranking holds programs that all reproduce the examples and behave differently on other rows.
type Ranking struct {
	// Candidates has at least one, the likeliest first. Their programs outlive the ranking.
	Candidates []Candidate
	// Confidence is the chance that the first is right on every input row. It is 0 if nothing ranked it.
	Confidence float64
	// Exceptions are those of the first, the most suspect first.
	Exceptions []Exception
	handle     *handle
}

// An Exception is an example that disagrees with the rule which the others share.
type Exception struct {
	// Example is its index, which in a Filler is its row.
	Example int
	// Expected is what the rule would have written for it.
	Expected string
}

func exceptionsOf(ranking *C.nsps_ranking) (found []Exception, err error) {
	var examples []C.size_t
	for len(examples) == cap(examples) {
		room := make([]C.size_t, 8*len(examples)+8)
		examples = room[:C.nsps_ranking_exceptions(ranking, &room[0], C.size_t(len(room)))]
	}
	for _, example := range examples {
		var text *C.nsps_string
		if err := call(func(e errorOut) C.nsps_status { return C.nsps_ranking_expected(ranking, example, &text, e) }); err != nil {
			return nil, err
		}
		found = append(found, Exception{int(example), take(text)})
	}
	return found, nil
}

// Close releases what Doubts needs. The candidates' programs stay open.
func (r *Ranking) Close() error { return r.handle.close() }

// Rank is as Synthesize, but keeps up to most programs.
func (s *Synthesizer) Rank(ctx context.Context, most int) (*Ranking, error) {
	if most < 0 {
		most = 0
	}
	var out *C.nsps_ranking
	err := cancellable(ctx, func(flag *C.nsps_cancel) error {
		return s.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_synthesizer_rank((*C.nsps_synthesizer)(p), C.size_t(most), flag, &out, e)
		})
	})
	var candidates []Candidate
	for index := C.size_t(0); err == nil && index < C.nsps_ranking_count(out); index++ {
		var program *C.nsps_program
		err = call(func(e errorOut) C.nsps_status { return C.nsps_ranking_program(out, index, &program, e) })
		candidates = append(candidates, Candidate{newProgram(program), float64(C.nsps_ranking_probability(out, index))})
	}
	var exceptions []Exception
	if err == nil {
		exceptions, err = exceptionsOf(out)
	}
	if err != nil {
		C.nsps_ranking_free(out)
		return nil, err
	}
	owner := newHandle(unsafe.Pointer(out), func(p unsafe.Pointer) { C.nsps_ranking_free((*C.nsps_ranking)(p)) })
	return &Ranking{candidates, float64(C.nsps_ranking_confidence(out)), exceptions, owner}, nil
}

// A Reason says why a row is worth checking.
type Reason int32

// The reasons, as nsps.h describes them.
const (
	Disagreement Reason = C.NSPS_REASON_DISAGREEMENT
	NoOutput     Reason = C.NSPS_REASON_NO_OUTPUT
	Unusual      Reason = C.NSPS_REASON_UNUSUAL
)

// A Doubt is a row worth checking.
type Doubt struct {
	// Row is its index among the rows added with AddInput, or in a Filler's table.
	Row int
	// Score is the chance that its output is wrong.
	Score  float64
	Reason Reason
}

// Doubts gives up to most rows on which the ranking's first program is worth checking, the most doubtful first.
func (s *Synthesizer) Doubts(ctx context.Context, ranking *Ranking, most int) ([]Doubt, error) {
	if ranking == nil || most < 0 {
		return nil, invalid("the ranking is nil, or the number of rows is negative")
	}
	if rows := int(s.inputs.Load()); most > rows {
		most = rows
	}
	found, count := make([]C.nsps_doubt, most+1), C.size_t(0)
	err := cancellable(ctx, func(flag *C.nsps_cancel) error {
		return ranking.handle.hold(func(ranked unsafe.Pointer) error {
			return s.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
				return C.nsps_synthesizer_doubts((*C.nsps_synthesizer)(p), (*C.nsps_ranking)(ranked), flag, &found[0], C.size_t(most), &count, e)
			})
		})
	})
	return doubtsOf(found[:count]), err
}

func doubtsOf(found []C.nsps_doubt) (doubts []Doubt) {
	for _, doubt := range found {
		doubts = append(doubts, Doubt{int(doubt.row), float64(doubt.score), Reason(doubt.reason)})
	}
	return doubts
}

// Formula gives a spreadsheet formula over cells such as "A1", which gives the program's output on every example and
// input row. The error is ErrUnsupported, with the cause, if there is none.
func (s *Synthesizer) Formula(ctx context.Context, program *Program, references ...string) (string, error) {
	if program == nil {
		return "", invalid("the program is nil")
	}
	names := newTexts(references...)
	defer names.free()
	var out *C.nsps_string
	err := cancellable(ctx, func(flag *C.nsps_cancel) error {
		return program.handle.hold(func(raw unsafe.Pointer) error {
			return s.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
				return C.nsps_synthesizer_formula((*C.nsps_synthesizer)(p), (*C.nsps_program)(raw), names.first, names.count, flag, &out, e)
			})
		})
	})
	return take(out), err
}

// Close releases the synthesizer. Its programs and rankings go on working.
func (s *Synthesizer) Close() error { return s.handle.close() }
