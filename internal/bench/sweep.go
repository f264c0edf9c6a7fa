package bench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// Variant is a method with the flags that one row of the table gives it.
type Variant struct {
	Method string
	Flags  []string
}

func (v Variant) String() string { return strings.Join(append([]string{v.Method}, v.Flags...), " ") }

// Variants combines each method with each value of each sweep. A sweep is a flag of `turnus plan` with its values,
// such as pop-size=25,50. An empty value leaves the flag out.
func Variants(methods, sweeps []string, flag Flag) ([]Variant, error) {
	var variants []Variant
	for _, method := range methods {
		variants = append(variants, Variant{Method: method})
	}
	for _, sweep := range sweeps {
		name, values, ok := strings.Cut(sweep, "=")
		name = strings.ReplaceAll(strings.TrimLeft(name, "-"), "_", "-")
		if isFlag, _ := flag(name, ""); !ok || !isFlag || slices.Contains([]string{"method", "seed", "out"}, name) {
			return nil, model.Refuse(model.Notice{Code: codes.BadOption, Value: sweep,
				Message: fmt.Sprintf("%q cannot be swept", sweep),
				Remedy:  "give a flag of plan and its values, such as pop-size=25,50; for methods use --methods"})
		}
		var combined []Variant
		for _, v := range variants {
			for value := range strings.SplitSeq(values, ",") {
				flags := slices.Clone(v.Flags)
				if value = strings.TrimSpace(value); value != "" {
					flags = append(flags, "--"+name+"="+value)
				}
				combined = append(combined, Variant{v.Method, flags})
			}
		}
		variants = combined
	}
	return variants, nil
}
