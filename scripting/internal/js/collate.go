package js

import (
	"strconv"
	"strings"

	"github.com/dop251/goja"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// sensitivities tells what localeCompare passes over for each value of its option of that name.
var sensitivities = map[string][]collate.Option{
	"base": {collate.IgnoreCase, collate.IgnoreDiacritics}, "accent": {collate.IgnoreCase}, "case": {collate.IgnoreDiacritics}, "variant": {},
}

// localeCompareWithOptions knows numeric and sensitivity. Without options it gives nil, and goja's own answers.
func localeCompareWithOptions(c call) goja.Value {
	options, ok := c.Argument(2).(*goja.Object)
	if !ok || goja.IsUndefined(c.This) || goja.IsNull(c.This) {
		return nil
	}
	c.This, c.Arguments = c.This.ToString(), []goja.Value{c.Argument(0).ToString()}
	texts := [2]string{c.This.String(), c.Argument(0).String()}
	comparesText(c)
	sensitivity := "variant"
	if asked := field(options, "sensitivity"); !goja.IsUndefined(asked) {
		sensitivity = asked.String()
	}
	ignored, known := sensitivities[sensitivity]
	if !known {
		c.throw("RangeError", "the sensitivity must be base, accent, case or variant")
	}
	if c.collators[sensitivity] == nil {
		c.collators[sensitivity] = collate.New(language.Und, ignored...)
	}
	for i, text := range texts {
		if texts[i] = norm.NFD.String(text); field(options, "numeric").ToBoolean() {
			texts[i] = withLengths(texts[i])
		}
	}
	return c.integer(c.collators[sensitivity].CompareString(texts[0], texts[1]))
}

// withLengths puts before each number how many digits it has, so that the order of texts is that of their numbers.
func withLengths(text string) string {
	const digits = "0123456789"
	var result strings.Builder
	for start := strings.IndexAny(text, digits); start >= 0; start = strings.IndexAny(text, digits) {
		rest := strings.TrimLeft(text[start:], digits)
		number := strings.TrimLeft(text[start:len(text)-len(rest)], "0")
		length := strconv.Itoa(len(number))
		result.WriteString(text[:start] + strconv.Itoa(len(length)) + length + number)
		text = rest
	}
	return result.String() + text
}
