package nsps

// #include <nsps.h>
import "C"

import (
	"errors"
	"strconv"
)

// A Status is a class of failure. Test for one with errors.Is.
type Status int32

// The statuses, as nsps.h describes them.
const (
	ErrNoProgram       Status = C.NSPS_NO_PROGRAM
	ErrNoOutput        Status = C.NSPS_NO_OUTPUT
	ErrTimeout         Status = C.NSPS_TIMEOUT
	ErrCancelled       Status = C.NSPS_CANCELLED
	ErrInvalidArgument Status = C.NSPS_INVALID_ARGUMENT
	ErrLimitExceeded   Status = C.NSPS_LIMIT_EXCEEDED
	ErrBadModel        Status = C.NSPS_BAD_MODEL
	ErrUnsupported     Status = C.NSPS_UNSUPPORTED
	ErrIO              Status = C.NSPS_IO_ERROR
	ErrInternal        Status = C.NSPS_INTERNAL_ERROR
)

// ErrClosed is returned by every use of a value after its Close.
var ErrClosed = errors.New("nsps: used after Close")

func (s Status) Error() string {
	names := []string{"ok", "no program", "no output", "timeout", "cancelled", "invalid argument", "limit exceeded",
		"bad model", "unsupported", "input/output error", "internal error"}
	if s < 0 || int(s) >= len(names) {
		return "nsps: status " + strconv.Itoa(int(s))
	}
	return "nsps: " + names[s]
}

// An Error is a failure with its cause.
type Error struct {
	Status  Status
	Message string
	// Example is the index of the example that is in the way, or -1.
	Example int
	// cause is the context's error, after a cancellation.
	cause error
}

func (e *Error) Error() string { return "nsps: " + e.Message }

// Is reports whether target is the error's Status.
func (e *Error) Is(target error) bool { return target == e.Status }

// Unwrap gives the context's error after a cancellation, and otherwise nil.
func (e *Error) Unwrap() error { return e.cause }

func invalid(message string) error {
	return &Error{Status: ErrInvalidArgument, Message: message, Example: -1}
}

type errorOut = **C.nsps_error

func call(function func(errorOut) C.nsps_status) error {
	var failure *C.nsps_error
	status := function(&failure)
	if status == C.NSPS_OK {
		return nil
	}
	defer C.nsps_error_free(failure)
	message := C.GoString(C.nsps_error_message(failure))
	return &Error{Status: Status(status), Message: message, Example: int(C.nsps_error_example(failure))}
}
