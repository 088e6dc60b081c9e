package config

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"go.yaml.in/yaml/v3"
)

// setScalar reads text as the target's type. A type of a section's own may implement [encoding.TextUnmarshaler].
func setScalar(target reflect.Value, text string, tag reflect.StructTag) (err error) {
	switch typed := target.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		return typed.UnmarshalText([]byte(text))
	case *time.Duration:
		*typed, err = parseDuration(text)
	case *Size:
		*typed, err = parseSize(text)
	case *bool:
		*typed, err = parseBool(text)
	case *float64:
		*typed, err = parseNumber(text)
	case *int, *int64:
		var number int64
		number, err = parseWhole(text)
		target.SetInt(number)
	default:
		target.SetString(text)
	}
	if least, bounded := tag.Lookup("min"); bounded && err == nil {
		bound, _ := parseNumber(least)
		if number, _ := parseNumber(text); number < bound {
			return fmt.Errorf("must be %s or more, not %s", least, text)
		}
	}
	return err
}

func parseNumber(text string) (float64, error) {
	number, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("must be a number such as 2 or 0.5, not %.60q", text)
	}
	return number, nil
}

// parseWhole reads 010 as ten, and takes 1_000_000 and 1e6.
func parseWhole(text string) (int64, error) {
	if whole, err := strconv.ParseInt(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 10, 64); err == nil {
		return whole, nil
	}
	number, err := parseNumber(text)
	switch {
	case err == nil && math.Abs(number) > 1<<53:
		return 0, fmt.Errorf("%.60s is too large; a whole number has at most 18 digits", text)
	case err != nil || number != math.Trunc(number) || !strings.ContainsAny(text, "eE"):
		return 0, fmt.Errorf("must be a whole number in plain digits, not %.60q", text)
	}
	return int64(number), nil
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("must be true or false, not %.60q", text)
}

func parseDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	if err != nil || duration <= 0 {
		return 0, fmt.Errorf("must be a time above 0 with its unit, such as 15s or 200ms, not %.60q", text)
	}
	return duration, nil
}

func parseSize(text string) (Size, error) {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes == 0 || bytes > math.MaxInt64 || strings.Contains(text, ",") {
		return 0, fmt.Errorf("must be a size above 0 such as 256MiB or 1GiB, not %.60q", text)
	}
	return Size(bytes), nil
}

// plainScalar is a number, a boolean, nil or text.
func plainScalar(node *yaml.Node) (value any) {
	switch node.ShortTag() {
	case "!!int", "!!float", "!!bool", "!!null":
		if whole, err := parseWhole(node.Value); err == nil {
			return whole
		}
		if node.Decode(&value) == nil {
			return value
		}
	}
	return node.Value
}
