package settings

import "github.com/turnus-planner/turnus/internal/rules"

var RulesGroup = Group{"Operating rules", append([]Setting{practicalSetting}, ruleSettings()...)}

// ruleSettings makes a setting of each rule that package rules declares.
func ruleSettings() (settings []Setting) {
	for _, rule := range rules.All() {
		b := binding{Range: rule.Range, Choices: rule.Choices,
			set: func(c *Config, text string) error { return rule.Set(&c.Rules, text) }}
		if rule.Clear != nil {
			b.Many, b.reset = true, func(c *Config) { rule.Clear(&c.Rules) }
		}
		settings = append(settings, Setting{rule.Name, rule.Arg, rule.Example, rule.Help, b})
	}
	return settings
}
