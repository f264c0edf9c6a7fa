package settings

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

// Config is all that flags and a scenario file can say.
type Config struct {
	turnus.Scenario
	Quiet  bool
	Plugs  int
	PlugKW float64

	Choices      turnus.Choices
	Stress       model.Disturbances
	Measurements turnus.Measurements

	practical bool
}

// Units are those in which the results are printed.
func (c Config) Units() words.Units {
	return pipeline.Scenario{Rules: c.Rules, Tables: c.Tables, Currency: c.Currency, Miles: c.Miles}.Units()
}

// Disturbances are those of a stress test, with the scenario's seed.
func (c Config) Disturbances() model.Disturbances {
	c.Stress.Seed = c.Solver.Seed
	return c.Stress
}

// DesignChoices are Choices, with the chargers that may be out of service.
func (c Config) DesignChoices() turnus.Choices {
	c.Choices.ChargersOut = c.Stress.ChargersOut
	return c.Choices
}

// Setting is a flag, and the key of the scenario file with the same name.
type Setting struct {
	Name    string
	Arg     string // what help calls the value; empty for a switch
	Example string // a value as the scenario file has it
	Help    string
	binding
}

// binding says how a setting's text gets into a config.
type binding struct {
	set func(c *Config, text string) error
	// reset, if any, clears what a weaker source said of this setting or of its rivals.
	reset   func(c *Config)
	Many    bool          // several values add up, and are no alternatives
	Path    bool          // the value is a path, unless it is one of the choices
	Choices []string      // for completion and for forms
	Range   *ranges.Range // of a figure
	// isFigure, if any, tells a value that is a figure in place of a path.
	isFigure func(text string) bool
}

// IsPath tells whether a value of this setting names a file.
func (b binding) IsPath(text string) bool {
	return b.Path && text != "" && !slices.Contains(b.Choices, strings.ToLower(text)) &&
		(b.isFigure == nil || !b.isFigure(text))
}

// TakesCommas tells whether commas in these texts separate alternatives, as they do in all but paths.
func (b binding) TakesCommas(texts string) bool {
	return !b.Path || b.isFigure != nil && !slices.ContainsFunc(values.List(texts), b.IsPath)
}

// into binds a setting to a field.
func into[T any](parse values.Parser[T], field func(*Config) *T) binding {
	return binding{set: func(c *Config, text string) (err error) {
		*field(c), err = parse(text)
		return err
	}}
}

// figure reads a number, and knows its range.
type figure[T any] struct {
	parse  values.Parser[T]
	within ranges.Range
}

func number(r ranges.Range) figure[float64] { return figure[float64]{values.Number(r), r} }

func whole[T int | int64](r ranges.Range) figure[T] { return figure[T]{values.Whole[T](r), r} }

var percent = figure[float64]{values.Percent, ranges.Percent}

func ranged[T any](f figure[T], field func(*Config) *T) binding {
	b := into(f.parse, field)
	b.Range = &f.within
	return b
}

// optional binds a figure to a field in which nil stands for the default.
func optional[T any](f figure[T], field func(*Config) **T) binding {
	return ranged(figure[*T]{values.Pointer(f.parse), f.within}, field)
}

func path(field func(*Config) *string, choices ...string) binding {
	b := into(func(text string) (string, error) {
		if word := strings.ToLower(text); slices.Contains(choices, word) {
			return word, nil
		}
		return text, nil
	}, field)
	b.Path, b.Choices = true, choices
	return b
}

func choice[T ~string](choices ranges.Choices, field func(*Config) *T) binding {
	b := into(values.OneOf[T](choices), field)
	b.Choices = choices
	return b
}

// list binds a setting whose values add up. Commas separate them too.
func list(add func(*Config, string) error, reset func(*Config)) binding {
	return binding{Many: true, reset: reset, set: values.Each(add)}
}

func (b binding) displacing(reset func(*Config)) binding {
	b.reset = reset
	return b
}

// Assignment is what one source says of one setting.
type Assignment struct {
	*Setting
	Values []string
	file   string // empty on the command line
	line   int
}

// Source is the command line, or a scenario file.
type Source []Assignment

// Has tells whether the source gives a setting.
func (s Source) Has(name string) bool {
	return slices.ContainsFunc(s, func(a Assignment) bool { return a.Name == name })
}

// without drops the settings that a stronger source gives.
func (s Source) without(stronger Source) Source {
	return slices.DeleteFunc(slices.Clone(s), func(a Assignment) bool { return stronger.Has(a.Name) })
}

// ApplyTo sets a config, and reports all the faults together.
func (s Source) ApplyTo(c *Config) error {
	for _, a := range s {
		if a.reset != nil && !a.switchesOff() {
			a.reset(c)
		}
	}
	var faults []model.Notice
	for _, a := range s {
		if !a.Many && len(a.Values) != 1 {
			faults = append(faults, a.fault("", "has a list, and takes one value; lists are for `turnus compare`, "+
				"and under a line [compare] other commands pass over them"))
			continue
		}
		for _, text := range a.Values {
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

func (a Assignment) switchesOff() bool {
	on, _ := values.Switch(strings.Join(a.Values, ""))
	return a.Arg == "" && !on
}

func (a Assignment) fault(value, text string) model.Notice {
	name := a.Name
	if a.file == "" {
		name = "--" + name
	}
	message, remedy, _ := strings.Cut(text, "; ")
	return model.Notice{Code: codes.BadSetting, Severity: model.Error,
		File: a.file, Line: a.line, Field: a.Name, Value: value,
		Message: name + " " + message, Remedy: cmp.Or(remedy, "for example "+a.Name+" = "+a.Example)}
}
