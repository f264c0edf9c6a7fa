// Package rules declares each operating rule of model.Rules once: its flag and scenario key,
// how its value is read, its range, and its sentence for the report. What a rule means for a
// plan is the planner's business.
package rules

import (
	"fmt"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// Rule is an operating rule as users meet it.
type Rule struct {
	Name    string // the flag, and the key of the scenario file
	Arg     string // what help calls the value; empty for a switch
	Example string // a value as the scenario file has it
	Help    string
	Range   *ranges.Range  // of a figure
	Choices ranges.Choices // of a word

	// Set reads one value.
	Set func(r *model.Rules, text string) error
	// Clear is there if the rule takes several values, which add up. It drops them all.
	Clear func(*model.Rules)

	// check, if any, says what is wrong with a value that did not come through Set.
	check func(model.Rules) []fault
	// describe gives the report's sentences, without their full stops.
	describe func(r model.Rules, hasChargers bool) []string
}

type fault struct{ message, remedy string }

// Check gives an error notice for each rule whose value is out of range.
func Check(r model.Rules) (notices []model.Notice) {
	for _, rule := range All() {
		if rule.check == nil {
			continue
		}
		for _, f := range rule.check(r) {
			notices = append(notices, model.Notice{
				Code: codes.BadProblem, Severity: model.Error, Field: rule.Name,
				Message: "the operating rule " + rule.Name + " " + f.message, Remedy: f.remedy,
			})
		}
	}
	return notices
}

// Describe puts the rules into sentences for the report, without their full stops.
func Describe(r model.Rules, hasChargers bool) (sentences []string) {
	for _, rule := range All() {
		sentences = append(sentences, rule.describe(r, hasChargers)...)
	}
	return sentences
}

// durationRule is a rule whose value is one duration, and which 0 turns off. The sentence
// has a %s for that duration.
func durationRule(name, example, help, sentence string, field func(*model.Rules) *model.Seconds) Rule {
	return Rule{
		Name: name, Arg: "TIME", Example: `"` + example + `"`, Help: help,
		Set:   into(values.Seconds, field),
		check: func(r model.Rules) []fault { return checkDuration(*field(&r)) },
		describe: func(r model.Rules, _ bool) []string {
			d := *field(&r)
			return when(d > 0, fmt.Sprintf(sentence, minutes(d)))
		},
	}
}

// otherwise adds a sentence for when a rule's absence is worth knowing.
func (rule Rule) otherwise(absent func(r model.Rules, hasChargers bool) bool, sentence string) Rule {
	describe := rule.describe
	rule.describe = func(r model.Rules, hasChargers bool) []string {
		if absent(r, hasChargers) {
			return []string{sentence}
		}
		return describe(r, hasChargers)
	}
	return rule
}

func into[T any](parse values.Parser[T], field func(*model.Rules) *T) func(*model.Rules, string) error {
	return func(r *model.Rules, text string) (err error) {
		*field(r), err = parse(text)
		return err
	}
}

func checkDuration(d model.Seconds) []fault {
	return when(!ranges.Duration.Contains(float64(d)),
		fault{fmt.Sprintf("has the duration %v", d), "give 0 or more, and at most a year"})
}

// when is a list of one item, or of none.
func when[T any](holds bool, item T) []T {
	if holds {
		return []T{item}
	}
	return nil
}

func minutes(s model.Seconds) string {
	if s%model.Minute != 0 {
		return fmt.Sprintf("%d s", int64(s))
	}
	return fmt.Sprintf("%d min", int64(s/model.Minute))
}
