package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// config is all that flags and a scenario file can say.
type config struct {
	turnus.Scenario
	quiet  bool
	plugs  int
	plugKW float64

	choices      turnus.Choices
	stress       model.Disturbances
	measurements turnus.Measurements

	practical bool
}

// units are those in which the results are printed.
func (c config) units() words.Units {
	return pipeline.Scenario{Rules: c.Rules, Tables: c.Tables, Currency: c.Currency, Miles: c.Miles}.Units()
}

// setting is a flag, and the key of the scenario file with the same name.
type setting struct {
	name    string
	arg     string // what help calls the value; empty for a switch
	example string // a value as the scenario file has it
	help    string
	binding
}

// binding says how a setting's text gets into a config.
type binding struct {
	set func(c *config, text string) error
	// reset, if any, clears what a weaker source said of this setting or of its rivals.
	reset   func(c *config)
	many    bool     // several values add up, and are no alternatives
	path    bool     // the value is a path, unless it is one of the choices
	choices []string // for completion
	// figure, if any, tells a value that is a figure in place of a path.
	figure func(text string) bool
}

// isPath tells whether a value of this setting names a file.
func (b binding) isPath(text string) bool {
	return b.path && text != "" && !slices.Contains(b.choices, strings.ToLower(text)) &&
		(b.figure == nil || !b.figure(text))
}

// into binds a setting to a field.
func into[T any](parse values.Parser[T], field func(*config) *T) binding {
	return binding{set: func(c *config, text string) (err error) {
		*field(c), err = parse(text)
		return err
	}}
}

func path(field func(*config) *string, choices ...string) binding {
	b := into(func(text string) (string, error) {
		if word := strings.ToLower(text); slices.Contains(choices, word) {
			return word, nil
		}
		return text, nil
	}, field)
	b.path, b.choices = true, choices
	return b
}

func choice[T ~string](choices ranges.Choices, field func(*config) *T) binding {
	b := into(values.OneOf[T](choices), field)
	b.choices = choices
	return b
}

// list binds a setting whose values add up. Commas separate them too.
func list(add func(*config, string) error, reset func(*config)) binding {
	return binding{many: true, reset: reset, set: values.Each(add)}
}

func (b binding) displacing(reset func(*config)) binding {
	b.reset = reset
	return b
}

// assignment is what one source says of one setting.
type assignment struct {
	*setting
	values []string
	file   string // empty on the command line
	line   int
}

// source is the command line, or a scenario file.
type source []assignment

func (s source) has(name string) bool {
	return slices.ContainsFunc(s, func(a assignment) bool { return a.name == name })
}

// without drops the settings that a stronger source gives.
func (s source) without(stronger source) source {
	return slices.DeleteFunc(slices.Clone(s), func(a assignment) bool { return stronger.has(a.name) })
}

// applyTo sets a config, and reports all the faults together.
func (s source) applyTo(c *config) error {
	for _, a := range s {
		if a.reset != nil && !a.switchesOff() {
			a.reset(c)
		}
	}
	var faults []model.Notice
	for _, a := range s {
		if !a.many && len(a.values) != 1 {
			faults = append(faults, a.fault("", "has a list, and takes one value; lists are for `turnus compare`, "+
				"and under a line [compare] other commands pass over them"))
			continue
		}
		for _, text := range a.values {
			if err := a.set(c, strings.TrimSpace(text)); err != nil {
				fault := a.fault(text, fmt.Sprintf("%q %v", text, err))
				if input, ok := errors.AsType[*model.InputError](err); ok { // it has a code and a remedy of its own
					n := input.Notices[0]
					if n.File != "" {
						faults = append(faults, input.Notices...)
						continue
					}
					fault = a.fault(text, n.Message)
					fault.Code, fault.Remedy = n.Code, n.Remedy
				}
				faults = append(faults, fault)
			}
		}
	}
	if faults != nil {
		return &model.InputError{Notices: faults}
	}
	return nil
}

func (a assignment) switchesOff() bool {
	on, _ := values.Switch(strings.Join(a.values, ""))
	return a.arg == "" && !on
}

func (a assignment) fault(value, text string) model.Notice {
	name := a.name
	if a.file == "" {
		name = "--" + name
	}
	message, remedy, _ := strings.Cut(text, "; ")
	return model.Notice{Code: codes.BadSetting, Severity: model.Error,
		File: a.file, Line: a.line, Field: a.name, Value: value,
		Message: name + " " + message, Remedy: cmp.Or(remedy, "for example "+a.name+" = "+a.example)}
}
