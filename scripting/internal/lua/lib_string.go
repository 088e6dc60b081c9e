package lua

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
)

// stringPrice is for making a string, beside its bytes.
const stringPrice = 1

var stringLibrary = []builtin{
	{"len", func(c call) int { return c.give(integer(len(c.text(1)))) }},
	{"sub", func(c call) int {
		part := substring(c.text(1), c.integer(2), c.integerOr(3, -1))
		c.chargeBytes(len(part))
		return c.giveText(strings.Clone(part)) // or a short part would keep a long string alive
	}},
	{"byte", func(c call) int {
		first := c.integerOr(2, 1)
		part := substring(c.text(1), first, c.integerOr(3, first))
		if len(part) > maxUnpack {
			c.fail("string slice too long")
		}
		c.charge(int64(len(part)) * price.Element)
		for i := range len(part) {
			c.push(integer(int(part[i])))
		}
		return len(part)
	}},
	{"char", func(c call) int {
		text := make([]byte, c.count())
		for i := range text {
			code := c.integer(i + 1)
			if text[i] = byte(code); int(text[i]) != code {
				c.badArgument(i+1, "invalid value")
			}
		}
		return c.giveText(string(text))
	}},
	{"rep", func(c call) int {
		text, count, separator := c.text(1), c.integer(2), c.textOr(3, "")
		if count <= 0 || len(text)+len(separator) == 0 {
			return c.giveText("")
		}
		c.charge(stringPrice + price.Of(float64(len(text)+len(separator))*float64(count)/price.BytesPerInstruction))
		return c.giveText(strings.TrimSuffix(strings.Repeat(text+separator, count), separator))
	}},
	editBytes("reverse", slices.Reverse),
	editBytes("upper", func(text []byte) { shiftLetters(text, 'a', 'A') }),
	editBytes("lower", func(text []byte) { shiftLetters(text, 'A', 'a') }),
	{"format", format},
	{"find", func(c call) int { return c.search(true) }},
	{"match", func(c call) int { return c.search(false) }},
	{"gmatch", gmatch},
	{"gfind", gmatch}, // openLibraries makes the two one function
	{"gsub", gsub},
}

// offset turns a position that may count from the end into one that counts from 1.
func offset(position, length int) int {
	if position < 0 {
		return max(0, position+length+1)
	}
	return position
}

func substring(text string, first, last int) string {
	first, last = max(1, offset(first, len(text))), min(len(text), offset(last, len(text)))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func editBytes(name string, edit func([]byte)) builtin {
	return builtin{name, func(c call) int {
		c.charge(stringPrice + price.Bytes(len(c.text(1))))
		text := []byte(c.text(1))
		edit(text)
		return c.giveText(string(text))
	}}
}

func shiftLetters(text []byte, from, to byte) {
	for i, letter := range text {
		if letter-from < 26 {
			text[i] = letter - from + to
		}
	}
}

// search is string.find, which also gives the match's bounds, or string.match.
func (c call) search(bounds bool) int {
	subject, pattern := c.text(1), c.text(2)
	start := min(max(offset(c.integerOr(3, 1), len(subject))-1, 0), len(subject))
	c.charge(stringPrice + price.Bytes(len(pattern)))
	if bounds && (glua.LVAsBool(c.arg(4)) || !strings.ContainsAny(pattern, "^$*+?.([%-")) {
		found := strings.Index(subject[start:], pattern)
		if found < 0 {
			c.chargeBytes(len(subject) - start)
			return c.give(glua.LNil)
		}
		c.chargeBytes(found)
		return c.giveAll(integer(start+found+1), integer(start+found+len(pattern)))
	}
	pattern, anchored := strings.CutPrefix(pattern, "^")
	m := matcher{c: c, subject: subject, pattern: pattern}
	for ; start <= len(subject); start++ {
		switch end := m.matchAt(start); {
		case end >= 0 && bounds:
			return c.giveAll(integer(start+1), integer(end)) + m.pushCaptures(len(m.captures), start, end)
		case end >= 0:
			return m.pushCaptures(max(1, len(m.captures)), start, end)
		case anchored:
			return c.give(glua.LNil)
		}
	}
	return c.give(glua.LNil)
}

func gmatch(c call) int {
	c.charge(price.Allocation)
	m, next := matcher{subject: c.text(1), pattern: c.text(2)}, 0
	return c.give(c.vm.builtin(builtin{"gmatch", func(c call) int {
		for m.c = c; next <= len(m.subject); next++ {
			if start, end := next, m.matchAt(next); end >= 0 {
				next = max(end, start+1)
				return m.pushCaptures(max(1, len(m.captures)), start, end)
			}
		}
		return 0
	}}))
}

func gsub(c call) int {
	pattern, anchored := strings.CutPrefix(c.text(2), "^")
	m := matcher{c: c, subject: c.text(1), pattern: pattern}
	if kind := c.arg(3).Type(); !glua.LVCanConvToString(c.arg(3)) && kind != glua.LTTable && kind != glua.LTFunction {
		c.badArgument(3, "string/function/table expected")
	}
	c.charge(price.Allocation + price.Bytes(len(m.subject)))
	var result strings.Builder
	count, limit, at := 0, c.integerOr(4, len(m.subject)+1), 0
	for count < limit {
		end := m.matchAt(at)
		if end >= 0 {
			count++
			m.replace(&result, at, end)
		}
		if end > at {
			at = end
		} else if at < len(m.subject) {
			result.WriteByte(m.subject[at])
			at++
		} else {
			break
		}
		if anchored {
			break
		}
	}
	return c.giveAll(glua.LString(result.String()+m.subject[at:]), integer(count))
}

// replace writes what gsub's third argument makes of a match.
func (m *matcher) replace(result *strings.Builder, start, end int) {
	c := m.c
	write := func(value glua.LValue) {
		text, ok := c.asText(value)
		if !ok {
			c.fail("invalid replacement value (a %s)", value.Type())
		}
		c.charge(price.Element + price.Bytes(len(text)))
		result.WriteString(text)
	}
	var value glua.LValue
	switch replacement := c.arg(3).(type) {
	case *glua.LTable:
		value = c.vm.index(replacement, m.capture(0, start, end))
	case *glua.LFunction:
		c.push(replacement)
		c.callPushed(m.pushCaptures(max(1, len(m.captures)), start, end), 1)
		value = c.pop()
	default:
		text := c.text(3)
		c.charge(price.Element + price.Bytes(2*len(text)))
		for i := 0; i < len(text); i++ {
			if text[i] != '%' || i == len(text)-1 {
				result.WriteByte(text[i])
			} else if i++; text[i] == '0' {
				write(glua.LString(m.subject[start:end]))
			} else if isDigit(text[i]) {
				write(m.capture(int(text[i]-'1'), start, end))
			} else {
				result.WriteByte(text[i])
			}
		}
		return
	}
	if !glua.LVAsBool(value) {
		value = glua.LString(m.subject[start:end])
	}
	write(value)
}
