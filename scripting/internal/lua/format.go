package lua

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pachost/pachost/scripting/internal/price"
)

// directivePrice is for each % of string.format, beside the bytes.
const directivePrice = 6

// A directive is one of C's conversions, such as %-8.3f.
type directive struct {
	flags, width string
	precision    string // with its dot
	verb         byte
}

func format(c call) int {
	template, argument := c.text(1), 1
	c.charge(stringPrice + price.Bytes(len(template)))
	var result strings.Builder
	for {
		plain, rest, found := strings.Cut(template, "%")
		if result.WriteString(plain); !found {
			return c.giveText(result.String())
		}
		c.charge(directivePrice)
		var d directive
		if d, template = c.readDirective(rest); d.verb == '%' {
			result.WriteByte('%')
			continue
		}
		if argument++; argument > c.count() {
			c.badArgument(argument, "no value")
		}
		text := c.formatArgument(d, argument)
		c.chargeBytes(len(text))
		result.WriteString(text)
	}
}

func (c call) readDirective(text string) (d directive, rest string) {
	take := func(set string, most int) string {
		n := 0
		for n < min(most, len(text)) && strings.IndexByte(set, text[n]) >= 0 {
			n++
		}
		taken := text[:n]
		text = text[n:]
		return taken
	}
	const digits = "0123456789"
	d.flags, d.width = take("-+ #0", 5), take(digits, 2)
	if d.precision = take(".", 1); d.precision != "" {
		d.precision += cmp.Or(take(digits, 2), "0")
	}
	if text == "" {
		c.fail("invalid option '%%' to 'format'")
	}
	if d.verb = text[0]; isDigit(d.verb) {
		c.fail("invalid format (width or precision too long)")
	}
	return d, text[1:]
}

func (c call) formatArgument(d directive, i int) string {
	switch d.verb {
	case 'd', 'i':
		return fmt.Sprintf(d.inGo('d'), toInt64(c.number(i)))
	case 'u':
		return fmt.Sprintf(d.inGo('d'), uint64(toInt64(c.number(i))))
	case 'o', 'x', 'X':
		return fmt.Sprintf(d.inGo(d.verb), uint64(toInt64(c.number(i))))
	case 'e', 'E', 'f', 'g', 'G':
		n := c.number(i)
		if math.IsInf(n, 1) && strings.Contains(d.flags, "+") {
			return d.pad("+inf")
		} else if math.IsInf(n, 0) || math.IsNaN(n) {
			return d.pad(formatNumber(n))
		}
		d.precision = cmp.Or(d.precision, ".6")
		if _, exponent := math.Frexp(n); len(d.precision) > 2 || exponent > 40 || exponent < -40 {
			c.charge(int64(max(exponent, -exponent)/2 + 20)) // these take long arithmetic
		}
		return fmt.Sprintf(d.inGo(d.verb), n)
	case 'c':
		return d.pad(string([]byte{byte(c.integer(i))}))
	case 'q':
		c.chargeBytes(2 * len(c.text(i)))
		return `"` + quoter.Replace(c.text(i)) + `"`
	case 's':
		text := c.toString(c.arg(i))
		if most, err := strconv.Atoi(strings.TrimPrefix(d.precision, ".")); err == nil {
			text = text[:min(len(text), most)]
		}
		return d.pad(text)
	}
	c.fail("invalid option '%%%c' to 'format'", d.verb)
	return ""
}

var quoter = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`)

func (d directive) inGo(verb byte) string {
	return "%" + d.flags + d.width + d.precision + string(rune(verb))
}

// pad counts bytes, as C does, where Go would count characters.
func (d directive) pad(text string) string {
	width, _ := strconv.Atoi(cmp.Or(d.width, "0"))
	padding := strings.Repeat(" ", max(0, width-len(text)))
	if strings.Contains(d.flags, "-") {
		return text + padding
	}
	return padding + text
}

// toInt64 gives on every processor what a cast gives on x86.
func toInt64(n float64) int64 {
	if math.Abs(n) < 1<<63 {
		return int64(n)
	}
	return math.MinInt64
}
