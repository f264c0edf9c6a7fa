package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/values"
)

// flagValue keeps a flag's texts, which are parsed later with those of the scenario file.
type flagValue struct {
	*settings.Setting
	texts []string
}

func (v *flagValue) Set(text string) error {
	v.texts = append(v.texts, text)
	return nil
}

func (v *flagValue) String() string { return strings.Join(v.texts, ",") }

func (v *flagValue) Type() string {
	if v.Arg == "" {
		return "bool"
	}
	return v.Arg
}

// addSettings gives a command the flags of these groups.
func addSettings(command *cobra.Command, with ...*settings.Group) {
	for _, g := range with {
		for i := range g.Settings {
			addFlag(command, &g.Settings[i])
		}
	}
}

func addFlag(command *cobra.Command, s *settings.Setting) {
	flag := command.Flags().VarPF(&flagValue{Setting: s}, s.Name, "", s.Help)
	if s.Arg == "" {
		flag.NoOptDefVal = "true"
	} else if !s.Path {
		// This fails only for a flag that does not exist or has its completions already.
		_ = command.RegisterFlagCompletionFunc(s.Name,
			cobra.FixedCompletions(s.Choices, cobra.ShellCompDirectiveNoFileComp))
	}
}

// showOnly keeps the flags of other groups out of a command's help. They still work, so
// that a script can pass the same flags to every stage.
func showOnly(command *cobra.Command, shown ...*settings.Group) {
	for _, g := range settings.Groups {
		for _, s := range g.Settings {
			if flag := command.Flags().Lookup(s.Name); flag != nil {
				flag.Hidden = !slices.Contains(shown, g) && s.Name != "out"
			}
		}
	}
}

// showAlso brings single flags back into the help.
func showAlso(command *cobra.Command, names ...string) {
	for _, name := range names {
		command.Flags().Lookup(name).Hidden = false
	}
}

// givenFlags gives the settings on a command line. Of a repeated flag that takes one value
// the last counts, unless alternatives are wanted, which commas may separate too.
func givenFlags(command *cobra.Command, alternatives bool) (given settings.Source) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		v, ok := flag.Value.(*flagValue)
		if !ok {
			return
		}
		texts := v.texts
		switch {
		case v.Many:
		case !alternatives:
			texts = texts[len(texts)-1:]
		case v.TakesCommas(v.String()):
			texts = values.List(v.String())
		}
		given = append(given, settings.Assignment{Setting: v.Setting, Values: texts})
	})
	return given
}

// usage prints a command's flags under the headings of their groups.
func usage(command *cobra.Command) error {
	var text strings.Builder
	width := fitWidth(command.OutOrStderr(), helpWidth)
	fmt.Fprintf(&text, "Usage:\n  %s\n", command.UseLine())
	if command.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", command.Example)
	}
	for _, g := range settings.Groups {
		section := pflag.NewFlagSet(g.Title, pflag.ContinueOnError)
		section.SortFlags = false
		for _, s := range g.Settings {
			if flag := command.Flags().Lookup(s.Name); flag != nil {
				section.AddFlag(flag)
			}
		}
		if section.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", g.Title, section.FlagUsagesWrapped(width))
		}
	}
	_, err := fmt.Fprint(command.OutOrStderr(), text.String())
	return err
}

const helpWidth = 110

// fittedHelp fills a command's paragraphs anew for a terminal that is too narrow for them.
func fittedHelp(help func(*cobra.Command, []string)) func(*cobra.Command, []string) {
	return func(command *cobra.Command, args []string) {
		if width := fitWidth(command.OutOrStdout(), helpWidth); width < helpWidth {
			paragraphs := strings.Split(command.Long, "\n\n")
			for i := range paragraphs {
				paragraphs[i] = wrapWords("", paragraphs[i], 0, width)
			}
			command.Long, command.Example = strings.Join(paragraphs, "\n\n"), wrapLong(command.Example, width)
		}
		help(command, args)
	}
}

// explainFlagError adds the flag that was probably meant.
func explainFlagError(command *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if near := settings.Nearest(unknown.GetSpecifiedName()); command.Flags().Lookup(near) != nil {
			return fmt.Errorf("%w (did you mean --%s?)", err, near)
		}
	}
	return err
}
