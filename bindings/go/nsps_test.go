package nsps_test

import (
	"context"
	"encoding/json"
	"errors"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"nsps"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func learn(t *testing.T) *nsps.Program {
	synthesizer, err := nsps.NewSynthesizer()
	must(t, err)
	must(t, synthesizer.AddExample([]string{"item-17"}, "17"))
	must(t, synthesizer.AddExample([]string{"part-204"}, "204"))
	program, err := synthesizer.Synthesize(context.Background())
	must(t, err)
	return program
}

func TestGoroutinesShareAProgramWhileItIsCollectedAndClosed(t *testing.T) {
	program := learn(t)
	var group sync.WaitGroup
	for worker := 0; worker < 8; worker++ {
		group.Add(1)
		go func(worker int) {
			defer group.Done()
			for i := 1; i < 200; i++ {
				output, err := program.Run("box-" + strconv.Itoa(i))
				if !errors.Is(err, nsps.ErrClosed) && (err != nil || output != strconv.Itoa(i)) {
					t.Errorf("got %q, %v", output, err)
				}
				if i%50 == 0 {
					runtime.GC()
				}
			}
			if worker == 3 {
				program.Close()
			}
		}(worker)
	}
	group.Wait()
}

func TestAProgramMarshalsAsText(t *testing.T) {
	data, err := json.Marshal(map[string]*nsps.Program{"id": learn(t)})
	must(t, err)
	var saved map[string]*nsps.Program
	must(t, json.Unmarshal(data, &saved))
	if output, err := saved["id"].Run("box-9"); output != "9" || err != nil {
		t.Errorf("got %q, %v", output, err)
	}
	if _, err := new(nsps.Program).Run("x"); !errors.Is(err, nsps.ErrClosed) {
		t.Errorf("a zero program gave %v", err)
	}
}

func TestADeadlineStopsARunningSearch(t *testing.T) {
	synthesizer, err := nsps.NewSynthesizer(nsps.WithTimeout(time.Hour))
	must(t, err)
	for i := 0; i < 2000; i++ {
		cell := strings.Repeat("some words, "+strconv.Itoa(i)+" ", 1000)
		must(t, synthesizer.AddExample([]string{cell}, strings.ToUpper(cell)))
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	if _, err = synthesizer.Synthesize(ctx); !errors.Is(err, nsps.ErrCancelled) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestInvalidUTF8IsRefused(t *testing.T) {
	program := learn(t)
	if _, err := program.Run("a\xff-1"); !errors.Is(err, nsps.ErrInvalidArgument) || !strings.Contains(err.Error(), "UTF-8") {
		t.Errorf("got %v", err)
	}
	results, err := program.RunColumns([]string{"a\xff-1", "b-2"})
	must(t, err)
	if !errors.Is(results[0].Err, nsps.ErrInvalidArgument) || results[1] != (nsps.Result{Output: "2"}) {
		t.Errorf("got %v", results)
	}
}
