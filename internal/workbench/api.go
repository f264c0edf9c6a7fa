package workbench

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"reflect"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// maxRequest is the most bytes of JSON that a request may have.
const maxRequest = 4 << 20

// route is one operation of the API, with all that its description needs.
type route struct {
	method, path, summary string
	in, out               reflect.Type // nil for a file
	query                 map[string]string
	guarded               bool // it needs If-Match
	handler               http.HandlerFunc
}

// nothing is the body of a request that has none.
type nothing struct{}

// endpoint makes a route of a function from one JSON value to another.
func endpoint[In, Out any](s *Server, pattern, summary string, do func(*http.Request, In) (Out, error)) route {
	r := route{summary: summary, in: reflect.TypeFor[In](), out: reflect.TypeFor[Out]()}
	r.method, r.path, _ = strings.Cut(pattern, " ")
	r.handler = func(w http.ResponseWriter, request *http.Request) {
		var in In
		if err := decode(w, request, &in); err != nil {
			s.fail(w, err)
		} else if out, err := do(request, in); err != nil {
			s.fail(w, err)
		} else {
			respond(w, http.StatusOK, out)
		}
	}
	return r
}

// transfer makes a route that takes or gives a file.
func transfer(s *Server, pattern, summary string, do func(http.ResponseWriter, *http.Request) error) route {
	r := route{summary: summary, handler: func(w http.ResponseWriter, request *http.Request) {
		if err := do(w, request); err != nil {
			s.fail(w, err)
		}
	}}
	r.method, r.path, _ = strings.Cut(pattern, " ")
	return r
}

func decode[In any](w http.ResponseWriter, r *http.Request, in *In) error {
	if reflect.TypeFor[In]() == reflect.TypeFor[nothing]() {
		return nil
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		return refusal(http.StatusUnsupportedMediaType, codes.BadRequest, "the request is not JSON",
			"send it with Content-Type: application/json")
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(in)
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return refusal(http.StatusRequestEntityTooLarge, codes.BadRequest,
			fmt.Sprintf("the request is larger than %d MB", maxRequest>>20), "upload a large table as a file")
	} else if err != nil {
		return refusal(http.StatusBadRequest, codes.BadRequest, "the request cannot be read: "+err.Error(),
			"see /api/openapi.json")
	}
	return nil
}

func respond[T any](w http.ResponseWriter, status int, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // the client has gone
}

// failure is the body of every answer that is not 200.
type failure struct {
	Message string         `json:"error"`
	Notices []model.Notice `json:"notices"`
}

// statusError is bad input that has an HTTP status of its own.
type statusError struct {
	status int
	error
}

func (e statusError) Unwrap() error { return e.error }

func refusal(status int, code model.Code, message, remedy string) error {
	return statusError{status, model.Refuse(model.Notice{Code: code, Message: message, Remedy: remedy})}
}

func notFound(kind, name string) error {
	return refusal(http.StatusNotFound, codes.BadRequest, fmt.Sprintf("there is no %s %.100q", kind, name),
		"check the name")
}

func (s *Server) fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	if own, ok := errors.AsType[statusError](err); ok {
		status = own.status
	} else if _, ok := errors.AsType[*model.InputError](err); ok {
		status = http.StatusUnprocessableEntity
	} else if _, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%w; check the folder's permissions and free space", err)
	}
	respond(w, status, failure{s.project.shorten(err.Error()), s.project.shortened(noticesOf(err))})
}

// noticesOf gives those of all the input errors in err.
func noticesOf(err error) (notices []model.Notice) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			notices = append(notices, noticesOf(err)...)
		}
	} else if input, ok := errors.AsType[*model.InputError](err); ok {
		notices = input.Notices
	}
	return notices
}

// checkRevision refuses a change that was made in view of an earlier state.
func checkRevision(r *http.Request, now string) error {
	switch seen := strings.Trim(r.Header.Get("If-Match"), `"`); seen {
	case now:
		return nil
	case "":
		return refusal(http.StatusPreconditionRequired, codes.BadRequest, "the request names no revision",
			"send the revision that you last read, in the header If-Match")
	}
	return refusal(http.StatusPreconditionFailed, codes.ChangedMeanwhile,
		"this was changed meanwhile, in another tab or program, so your change was not made",
		"look at it as it is now, and make your change again")
}
