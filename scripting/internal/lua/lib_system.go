package lua

import (
	"strings"
	"time"

	"github.com/ncruces/go-strftime"
	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	datePrice  = 40
	stackPrice = 100 // of describing the stack
)

// osLibrary has clocks, which show counted time, and one locale.
var osLibrary = []builtin{
	{"clock", func(c call) int {
		c.charge(0)
		return c.giveNumber(c.vm.Seconds())
	}},
	{"time", func(c call) int {
		if c.charge(0); !c.has(1) {
			return c.giveNumber(float64(c.vm.Now().Unix()))
		}
		c.charge(datePrice)
		fields := c.table(1).value()
		c.thread.reg.top = c.base + 1
		for _, name := range []string{"year", "month", "day", "hour", "min", "sec"} {
			c.push(c.vm.index(fields, glua.LString(name)))
		}
		moment := time.Date(c.integer(2), time.Month(c.integer(3)), c.integer(4),
			c.integerOr(5, 12), c.integerOr(6, 0), c.integerOr(7, 0), 0, time.UTC)
		return c.giveNumber(float64(moment.Unix()))
	}},
	{"difftime", func(c call) int { return c.give(integer(c.integer(1) - c.integerOr(2, 0))) }},
	{"date", date},
	{"setlocale", func(c call) int {
		if locale := c.textOr(1, "C"); locale != "C" && locale != "POSIX" && locale != "" {
			return c.give(glua.LNil)
		}
		return c.giveText("C")
	}},
}

func date(c call) int {
	format := strings.TrimPrefix(c.textOr(1, "%c"), "!")
	c.charge(datePrice + 2*int64(len(format)))
	moment := time.Unix(int64(c.integerOr(2, int(c.vm.Now().Unix()))), 0).UTC()
	if format != "*t" {
		return c.giveText(strftime.Format(format, moment))
	}
	names := []string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"}
	fields := newTable(0, len(names)+1)
	for i, value := range []int{
		moment.Year(), int(moment.Month()), moment.Day(), moment.Hour(), moment.Minute(), moment.Second(),
		int(moment.Weekday()) + 1, moment.YearDay(),
	} {
		fields.setField(names[i], integer(value))
	}
	fields.setField("isdst", glua.LFalse)
	return c.give(fields.value())
}

// ioLibrary can only write to the log.
var ioLibrary = []builtin{
	{"write", func(c call) int { return c.write(1) + c.give(glua.LTrue) }},
	{"flush", func(call) int { return 0 }},
}

func (v *vm) openStreams(io *table) {
	stream := v.library([]builtin{
		{"write", func(c call) int { return c.write(2) + c.give(c.arg(1)) }},
		{"flush", func(call) int { return 0 }},
		{"setvbuf", func(call) int { return 0 }},
	})
	io.setField("stdout", stream.value())
	io.setField("stderr", stream.value())
}

func (c call) write(first int) int {
	for i := first; i <= c.count(); i++ {
		text := c.text(i)
		c.charge(vmkit.PrintPrice/2 + price.Bytes(len(text)))
		c.vm.Print(text)
	}
	return 0
}

// debugLibrary can only tell where the script is.
var debugLibrary = []builtin{
	{"traceback", func(c call) int {
		message, isText := c.asText(c.arg(1))
		if c.has(1) && !isText {
			return c.give(c.arg(1))
		}
		c.charge(stackPrice + price.Bytes(len(message)))
		if isText {
			message += "\n"
		}
		return c.giveText(message + "stack traceback:" + vmkit.Trace(c.frames()))
	}},
	{"getinfo", functionInfo},
}

// functionInfo describes a function, or the one at a level, whatever fields are asked for.
func functionInfo(c call) int {
	c.charge(stackPrice)
	info := newTable(0, 8)
	info.setField("currentline", integer(-1))
	function, given := c.arg(1).(*glua.LFunction)
	if !given {
		f, exists := c.level(min(c.integer(1), stackPrice))
		if !exists || c.integer(1) < 0 {
			return c.give(glua.LNil)
		} else if f == nil {
			return c.give(described(info, "tail", "=(tail call)", "(tail call)", -1))
		}
		if ch, at := f.place(); ch != nil {
			info.setField("currentline", integer(at.Line))
			info.setField("name", glua.LString(at.Function))
		}
		function = f.Fn
	}
	p := prototypeOf(function)
	if p == nil {
		return c.give(described(info, "C", "=[C]", "[C]", -1))
	}
	info.setField("func", function)
	if p.FunctionProto == p.chunk.main.FunctionProto {
		return c.give(described(info, "main", p.chunk.source, p.chunk.file, 0))
	}
	return c.give(described(info, "Lua", p.chunk.source, p.chunk.file, p.line()))
}

func described(info *table, what, source, file string, line int) glua.LValue {
	info.setField("what", glua.LString(what))
	info.setField("source", glua.LString(source))
	info.setField("short_src", glua.LString(file))
	info.setField("linedefined", integer(line))
	return info.value()
}
