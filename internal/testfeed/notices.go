package testfeed

import (
	"errors"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

// WantNotice fails the test unless one of the notices, as printed, contains text.
func WantNotice(t testing.TB, notices []model.Notice, text string) {
	t.Helper()
	for _, n := range notices {
		if strings.Contains(n.String(), text) {
			return
		}
	}
	t.Errorf("no notice says %q; got %v", text, notices)
}

// WantRefusal fails the test unless err is bad input, and one of its notices contains text.
func WantRefusal(t testing.TB, err error, text string) {
	t.Helper()
	refusal, ok := errors.AsType[*model.InputError](err)
	if !ok {
		t.Fatalf("got the error %v, want a refusal that says %q", err, text)
	}
	WantNotice(t, refusal.Notices, text)
}

// OnlyRefusal fails the test if err is an error other than bad input, and tells whether
// there is an error.
func OnlyRefusal(t testing.TB, err error) bool {
	t.Helper()
	if _, ok := errors.AsType[*model.InputError](err); err != nil && !ok {
		t.Fatalf("bad input gave an error that is no refusal: %v", err)
	}
	return err != nil
}
