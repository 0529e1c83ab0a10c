// Package nsps learns a string transformation from a few examples and runs it on the rest of a column.
//
// It wraps the C library, which pkg-config must be able to find. Every type is safe for use by many goroutines.
// Close releases the library's memory at once and may be called again; a finalizer does it otherwise.
package nsps

// #cgo pkg-config: nsps
// #include <stdlib.h>
// #include <nsps.h>
import "C"

import (
	"strings"
	"time"
	"unsafe"
)

// Version is the version of the C library, such as "0.1.0".
func Version() string { return C.GoString(C.nsps_version()) }

// VersionNumber is the version as major*1000000 + minor*1000 + patch.
func VersionNumber() int { return int(C.nsps_version_number()) }

// A Device is a processor that a Model can run on.
type Device int32

// The devices. CUDA and Metal need a library built with the feature of that name.
const (
	CPU   Device = C.NSPS_DEVICE_CPU
	CUDA  Device = C.NSPS_DEVICE_CUDA
	Metal Device = C.NSPS_DEVICE_METAL
)

// Available reports whether the device is both built in and present.
func (d Device) Available() bool { return C.nsps_device_available(C.int32_t(d)) != 0 }

// A Strategy says how a program is found.
type Strategy int32

// The strategies. Neural needs a model of the paper's grammar.
const (
	Guided   Strategy = C.NSPS_STRATEGY_GUIDED
	Neural   Strategy = C.NSPS_STRATEGY_NEURAL
	Symbolic Strategy = C.NSPS_STRATEGY_SYMBOLIC
)

// A Model is a trained network.
type Model struct{ handle *handle }

// LoadModel reads a safetensors file onto a device. An empty path means the embedded model.
func LoadModel(path string, device Device) (*Model, error) {
	var name *C.char
	if strings.ContainsRune(path, 0) {
		return nil, invalid("the path holds a NUL")
	}
	if path != "" {
		name = C.CString(path)
		defer C.free(unsafe.Pointer(name))
	}
	var out *C.nsps_model
	if err := call(func(e errorOut) C.nsps_status { return C.nsps_model_load(name, C.int32_t(device), &out, e) }); err != nil {
		return nil, err
	}
	return &Model{newHandle(unsafe.Pointer(out), func(p unsafe.Pointer) { C.nsps_model_free((*C.nsps_model)(p)) })}, nil
}

// Close releases the model. Synthesizers that were given it go on working.
func (m *Model) Close() error { return m.handle.close() }

// An Option is a setting of a Synthesizer or a Filler.
type Option struct {
	apply func(*C.nsps_options) error
}

// withOptions runs body with the library's form of these options.
func withOptions(options []Option, body func(*C.nsps_options) error) error {
	settings := C.nsps_options_new()
	defer C.nsps_options_free(settings)
	for _, option := range options {
		if option.apply == nil {
			continue
		}
		if err := option.apply(settings); err != nil {
			return err
		}
	}
	return body(settings)
}

func setting(set func(*C.nsps_options, errorOut) C.nsps_status) Option {
	return Option{func(o *C.nsps_options) error { return call(func(e errorOut) C.nsps_status { return set(o, e) }) }}
}

// WithModel uses a model in place of the embedded one.
func WithModel(model *Model) Option {
	return Option{func(o *C.nsps_options) error {
		if model == nil {
			return invalid("the model is nil")
		}
		return model.handle.read(func(p unsafe.Pointer, e errorOut) C.nsps_status {
			return C.nsps_options_set_model(o, (*C.nsps_model)(p), e)
		})
	}}
}

// WithStrategy uses a strategy other than Guided.
func WithStrategy(strategy Strategy) Option {
	return setting(func(o *C.nsps_options, e errorOut) C.nsps_status {
		return C.nsps_options_set_strategy(o, C.int32_t(strategy), e)
	})
}

// WithSamples sets how many programs the Neural strategy draws: 100 by default, and 0 for its single likeliest.
func WithSamples(samples uint32) Option {
	return setting(func(o *C.nsps_options, e errorOut) C.nsps_status {
		return C.nsps_options_set_samples(o, C.uint32_t(samples), e)
	})
}

// WithSeed sets the seed of the Neural strategy's samples.
func WithSeed(seed uint64) Option {
	return setting(func(o *C.nsps_options, e errorOut) C.nsps_status {
		return C.nsps_options_set_seed(o, C.uint64_t(seed), e)
	})
}

// WithTimeout sets the time budget of one synthesis, two seconds by default. When it ends, the best program so far
// is returned. A context's deadline, by contrast, abandons the search.
func WithTimeout(timeout time.Duration) Option {
	const longest = 1<<32 - 1
	milliseconds := timeout.Milliseconds()
	if milliseconds < 0 {
		milliseconds = 0
	} else if milliseconds > longest {
		milliseconds = longest
	}
	return setting(func(o *C.nsps_options, e errorOut) C.nsps_status {
		return C.nsps_options_set_timeout_ms(o, C.uint32_t(milliseconds), e)
	})
}
