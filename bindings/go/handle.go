package nsps

// #include <stdlib.h>
// #include <nsps.h>
import "C"

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"unsafe"
)

// A handle owns a pointer of the C API. Its lock keeps the pointer, and the handle itself, alive through each call.
type handle struct {
	lock    sync.RWMutex
	pointer unsafe.Pointer
	free    func(unsafe.Pointer)
}

func newHandle(pointer unsafe.Pointer, free func(unsafe.Pointer)) *handle {
	h := &handle{pointer: pointer, free: free}
	runtime.SetFinalizer(h, (*handle).close)
	return h
}

func (h *handle) close() error {
	if h == nil {
		return nil
	}
	h.lock.Lock()
	defer h.lock.Unlock()
	h.free(h.pointer)
	h.pointer = nil
	return nil
}

type method = func(unsafe.Pointer, errorOut) C.nsps_status

// read makes a call that takes the handle as const.
func (h *handle) read(function method) error {
	if h == nil {
		return ErrClosed
	}
	h.lock.RLock()
	defer h.lock.RUnlock()
	return h.use(function)
}

// hold keeps the handle open while body passes it to a call on another.
func (h *handle) hold(body func(unsafe.Pointer) error) (inner error) {
	outer := h.read(func(p unsafe.Pointer, _ errorOut) C.nsps_status {
		inner = body(p)
		return C.NSPS_OK
	})
	if outer != nil {
		return outer
	}
	return inner
}

// write makes a call that needs the handle to itself.
func (h *handle) write(function method) error {
	if h == nil {
		return ErrClosed
	}
	h.lock.Lock()
	defer h.lock.Unlock()
	return h.use(function)
}

func (h *handle) use(function method) error {
	if h.pointer == nil {
		return ErrClosed
	}
	return call(func(e errorOut) C.nsps_status { return function(h.pointer, e) })
}

// size makes a call that only counts something.
func (h *handle) size(count func(unsafe.Pointer) C.size_t) (n int, err error) {
	err = h.read(func(p unsafe.Pointer, _ errorOut) C.nsps_status {
		n = int(count(p))
		return C.NSPS_OK
	})
	return n, err
}

// list gives all the items of a call that writes as many as it has room for, and their total.
func list[T any](h *handle, function func(p unsafe.Pointer, items *T, room C.size_t, total *C.size_t, e errorOut) C.nsps_status) ([]T, error) {
	var found []T
	total := C.size_t(8)
	for len(found) < int(total) {
		found = make([]T, total)
		err := h.read(func(p unsafe.Pointer, e errorOut) C.nsps_status { return function(p, &found[0], total, &total, e) })
		if err != nil {
			return nil, err
		}
	}
	return found[:total], nil
}

// texts is a copy of some strings in C memory, where cgo allows pointers to be stored.
type texts struct {
	first *C.nsps_str
	count C.size_t
}

func newTexts(strings ...string) texts {
	header := len(strings) * C.sizeof_nsps_str
	size := header + 1
	for _, text := range strings {
		size += len(text)
	}
	// Zeroed, since the collector inspects a pointer that is overwritten.
	memory := C.malloc(C.size_t(size))
	bytes := unsafe.Slice((*byte)(memory), size)
	for i := range bytes[:header] {
		bytes[i] = 0
	}
	views, at := unsafe.Slice((*C.nsps_str)(memory), len(strings)), header
	for i, text := range strings {
		views[i] = C.nsps_str{ptr: (*C.char)(unsafe.Pointer(&bytes[at])), len: C.size_t(len(text))}
		at += copy(bytes[at:], text)
	}
	return texts{(*C.nsps_str)(memory), C.size_t(len(strings))}
}

func (t texts) free() { C.free(unsafe.Pointer(t.first)) }

// cancellable runs body with a flag that is set when ctx is done.
func cancellable(ctx context.Context, body func(*C.nsps_cancel) error) error {
	flag := C.nsps_cancel_new()
	defer C.nsps_cancel_free(flag)
	if ctx.Err() != nil {
		C.nsps_cancel_request(flag)
	} else if ctx.Done() != nil {
		finished, stopped := make(chan struct{}), make(chan struct{})
		go func() {
			defer close(stopped)
			select {
			case <-ctx.Done():
				C.nsps_cancel_request(flag)
			case <-finished:
			}
		}()
		defer func() {
			close(finished)
			<-stopped
		}()
	}
	err := body(flag)
	var failure *Error
	if errors.As(err, &failure) && failure.Status == ErrCancelled {
		failure.cause = ctx.Err()
	}
	return err
}
