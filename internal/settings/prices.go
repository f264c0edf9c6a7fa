package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// ReadPrices reads a prices file as tolerantly as a scenario file. A key that it lacks keeps its example.
func ReadPrices(name string) (*model.Prices, error) {
	data, err := readSmallFile(name, "prices")
	if err != nil {
		return nil, pricesFault(err)
	}
	return ParsePrices(name, data)
}

// ParsePrices reads the content of the file with this name.
func ParsePrices(name string, data []byte) (*model.Prices, error) {
	top, r, err := decodeTOML(name, data)
	if err != nil {
		return nil, pricesFault(err)
	}
	prices, keys := economics.Examples(), economics.Keys()
	prices.File = name
	var choices []suggest.Choice
	for _, k := range keys {
		choices = append(choices, suggest.Choice{ID: k.Key})
	}
	for _, key := range slices.Sorted(maps.Keys(top)) {
		text := strings.Join(top[key].texts, ",")
		fault := model.Notice{Code: codes.BadPrices, Severity: model.Error, File: name, Line: r.lineOf(key, 0),
			Field: key}
		k := slices.IndexFunc(keys, func(k economics.Price) bool { return k.Key == keyName(key) })
		if keyName(key) == "currency" {
			prices.Currency = text
		} else if k < 0 {
			fault.Message = fmt.Sprintf("there is no price %q", key)
			fault.Remedy = suggest.Remedy(key, choices, "`turnus init FEED` writes a file with every key")
			r.faults.Add(fault)
		} else if *keys[k].Of(&prices), err = values.Number(keys[k].Range)(text); err != nil {
			cause, _, _ := strings.Cut(err.Error(), "; ")
			fault.Value, fault.Message = text, fmt.Sprintf("%s %q %s", key, text, cause)
			fault.Remedy = fmt.Sprintf("give %v, with a decimal point and nothing between thousands", keys[k].Range)
			r.faults.Add(fault)
		}
	}
	return &prices, r.faults.Err()
}

// pricesFault gives a fault of the file the code of prices.
func pricesFault(err error) error {
	if input, ok := err.(*model.InputError); ok {
		input.Notices[0].Code = codes.BadPrices
	}
	return err
}

func setPrices(c *Config, name string) (err error) {
	if c.Prices = nil; name != "" {
		c.Prices, err = ReadPrices(name)
	}
	return err
}
