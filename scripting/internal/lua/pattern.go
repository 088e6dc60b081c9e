package lua

import (
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	maxCaptures     = 32
	maxMatchDepth   = 1000
	stepsPerCharge  = 3 // a step is about one test of one byte
	noMatch         = -1
	unfinished      = -1 // the end of a capture that is still open
	positionCapture = -2 // the end of ()
)

// A matcher matches Lua's patterns by backtracking, and pays for each step. gopher-lua's own cannot be stopped.
type matcher struct {
	c                call
	subject, pattern string
	captures         []span
	steps, depth     int
}

type span struct{ start, end int }

func (m *matcher) step(count int) {
	if m.steps += count; m.steps >= stepsPerCharge {
		m.c.charge(int64(m.steps / stepsPerCharge))
		m.steps %= stepsPerCharge
	}
}

// matchAt returns the end of a match that starts at an offset of the subject, or noMatch.
func (m *matcher) matchAt(start int) int {
	m.captures, m.depth = m.captures[:0], 0
	return m.match(start, 0)
}

// match matches the pattern from offset p against the subject from offset s.
func (m *matcher) match(s, p int) int {
	if m.depth++; m.depth > maxMatchDepth {
		m.c.fail("pattern too complex")
	}
	end := m.matchItems(s, p)
	m.depth--
	return end
}

func (m *matcher) matchItems(s, p int) int {
	for s != noMatch && p < len(m.pattern) {
		m.step(1)
		rest := m.pattern[p:]
		switch {
		case rest[0] == '(' || rest[0] == ')':
			return m.matchBracket(s, p)
		case rest == "$":
			if s < len(m.subject) {
				return noMatch
			}
			return s
		case len(rest) > 1 && rest[0] == '%' && (rest[1] == 'b' || rest[1] == 'f' || isDigit(rest[1])):
			s, p = m.matchEscape(s, p)
			continue
		}
		class := m.class(p)
		if p += len(class); p < len(m.pattern) && strings.IndexByte("?*+-", m.pattern[p]) >= 0 {
			return m.matchRepeat(s, class, m.pattern[p], p+1)
		}
		if !m.fits(s, class) {
			return noMatch
		}
		s++
	}
	return s
}

func (m *matcher) matchRepeat(s int, class string, repeat byte, p int) int {
	if repeat == '-' {
		for ; ; s++ {
			if end := m.match(s, p); end != noMatch || !m.fits(s, class) {
				return end
			}
		}
	}
	fewest, most := s, s
	for m.fits(most, class) && (repeat != '?' || most == s) {
		most++
	}
	if repeat == '+' {
		fewest++
	}
	for ; most >= fewest; most-- {
		if end := m.match(most, p); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *matcher) matchBracket(s, p int) int {
	if m.pattern[p] == ')' {
		open := len(m.captures) - 1
		for open >= 0 && m.captures[open].end != unfinished {
			open--
		}
		if open < 0 {
			m.c.fail("invalid pattern capture")
		}
		m.captures[open].end = s
		end := m.match(s, p+1)
		if end == noMatch {
			m.captures[open].end = unfinished
		}
		return end
	}
	if len(m.captures) == maxCaptures {
		m.c.fail("too many captures")
	}
	capture := span{s, unfinished}
	if strings.HasPrefix(m.pattern[p:], "()") {
		capture.end, p = positionCapture, p+1
	}
	m.captures = append(m.captures, capture)
	end := m.match(s, p+1)
	if end == noMatch {
		m.captures = m.captures[:len(m.captures)-1]
	}
	return end
}

// matchEscape matches %b, %f or a back reference, and returns both offsets after it.
func (m *matcher) matchEscape(s, p int) (int, int) {
	switch letter := m.pattern[p+1]; letter {
	case 'b':
		if p+4 > len(m.pattern) {
			m.c.fail("unbalanced pattern")
		}
		return m.matchBalanced(s, m.pattern[p+2], m.pattern[p+3]), p + 4
	case 'f':
		if !strings.HasPrefix(m.pattern[p+2:], "[") {
			m.c.fail("missing '[' after '%%f' in pattern")
		}
		set := m.class(p + 2)
		if inSet(m.byteAt(s-1), set) || !inSet(m.byteAt(s), set) {
			s = noMatch
		}
		return s, p + 2 + len(set)
	default:
		index := int(letter) - '1'
		if index < 0 || index >= len(m.captures) || m.captures[index].end < 0 {
			m.c.fail("invalid capture index")
		}
		earlier := m.subject[m.captures[index].start:m.captures[index].end]
		if m.step(len(earlier) / price.BytesPerInstruction); !strings.HasPrefix(m.subject[s:], earlier) {
			return noMatch, p
		}
		return s + len(earlier), p + 2
	}
}

func (m *matcher) byteAt(s int) byte {
	if s < 0 || s >= len(m.subject) {
		return 0
	}
	return m.subject[s]
}

func (m *matcher) matchBalanced(s int, opening, closing byte) int {
	if s == len(m.subject) || m.subject[s] != opening {
		return noMatch
	}
	for open := 1; s+1 < len(m.subject); {
		m.step(1)
		if s++; m.subject[s] == closing {
			if open--; open == 0 {
				return s + 1
			}
		} else if m.subject[s] == opening {
			open++
		}
	}
	return noMatch
}

// class is the part of the pattern at p that matches one byte: that byte, a dot, an escape or a set.
func (m *matcher) class(p int) string {
	rest := m.pattern[p:]
	switch rest[0] {
	case '%':
		if len(rest) == 1 {
			m.c.fail("malformed pattern (ends with '%%')")
		}
		return rest[:2]
	case '[':
		first := 1
		if strings.HasPrefix(rest, "[^") {
			first++
		}
		for i := first; i < len(rest); i++ {
			if rest[i] == '%' {
				i++
			} else if rest[i] == ']' && i > first {
				m.step(i / 4)
				return rest[:i+1]
			}
		}
		m.c.fail("malformed pattern (missing ']')")
	}
	return rest[:1]
}

func (m *matcher) fits(s int, class string) bool {
	if m.step(1 + len(class)/4); s >= len(m.subject) {
		return false
	}
	switch b := m.subject[s]; class[0] {
	case '.':
		return true
	case '%':
		return inClass(b, class[1])
	case '[':
		return inSet(b, class)
	default:
		return b == class[0]
	}
}

func inSet(b byte, set string) bool {
	members, negated := strings.CutPrefix(set[1:len(set)-1], "^")
	for i := 0; i < len(members); i++ {
		found := b == members[i]
		if members[i] == '%' {
			i++
			found = inClass(b, members[i])
		} else if i+2 < len(members) && members[i+1] == '-' {
			found = members[i] <= b && b <= members[i+2]
			i += 2
		}
		if found {
			return !negated
		}
	}
	return negated
}

func isDigit(b byte) bool { return b-'0' < 10 }

func isLetter(b byte) bool { return (b|' ')-'a' < 26 }

// inClass tests a byte against what follows a %. A capital letter is the opposite of its class.
func inClass(b, class byte) bool {
	if !isLetter(class) {
		return b == class
	}
	var member bool
	switch class | ' ' {
	case 'a':
		member = isLetter(b)
	case 'c':
		member = b < ' ' || b == 127
	case 'd':
		member = isDigit(b)
	case 'l':
		member = b-'a' < 26
	case 'p':
		member = b > ' ' && b < 127 && !isLetter(b) && !isDigit(b)
	case 's':
		member = b == ' ' || b-'\t' < 5
	case 'u':
		member = b-'A' < 26
	case 'w':
		member = isLetter(b) || isDigit(b)
	case 'x':
		member = isDigit(b) || (b|' ')-'a' < 6
	case 'z':
		member = b == 0
	default:
		return b == class
	}
	return member == (class >= 'a')
}

// capture is one capture of the match from start to end. With none in the pattern, the first is the whole match.
func (m *matcher) capture(index, start, end int) glua.LValue {
	if index < len(m.captures) {
		start, end = m.captures[index].start, m.captures[index].end
	} else if index > 0 {
		m.c.fail("invalid capture index")
	}
	switch end {
	case unfinished:
		m.c.fail("unfinished capture")
	case positionCapture:
		return integer(start + 1)
	}
	m.c.charge(stringPrice + price.Bytes(end-start))
	return glua.LString(strings.Clone(m.subject[start:end]))
}

func (m *matcher) pushCaptures(count, start, end int) int {
	for index := range count {
		m.c.push(m.capture(index, start, end))
	}
	return count
}
