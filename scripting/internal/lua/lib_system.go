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

// osLibrary has only clocks, which show counted time.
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
	{"getinfo", func(c call) int {
		c.charge(stackPrice)
		f, _ := c.level(min(c.integer(1), stackPrice))
		if f == nil || prototypeOf(f.Fn) == nil {
			return c.give(glua.LNil)
		}
		ch, at := f.place()
		info := newTable(0, 3)
		info.setField("short_src", glua.LString(ch.file))
		info.setField("currentline", integer(at.Line))
		info.setField("name", glua.LString(at.Function))
		return c.give(info.value())
	}},
}
