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
		c.SetTop(1)
		for _, name := range []string{"year", "month", "day", "hour", "min", "sec"} {
			c.Push(c.GetField(c.table(1), name))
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
	table := c.CreateTable(0, len(names)+1)
	for i, value := range []int{
		moment.Year(), int(moment.Month()), moment.Day(), moment.Hour(), moment.Minute(), moment.Second(),
		int(moment.Weekday()) + 1, moment.YearDay(),
	} {
		table.RawSetString(names[i], integer(value))
	}
	table.RawSetString("isdst", glua.LFalse)
	return c.give(table)
}

// ioLibrary can only write to the log.
var ioLibrary = []builtin{
	{"write", func(c call) int { return c.write(1) }},
	{"flush", func(call) int { return 0 }},
}

func (v *vm) openStreams(io *glua.LTable) {
	stream := v.library([]builtin{
		{"write", func(c call) int { return c.write(2) + c.give(c.Get(1)) }},
		{"flush", func(call) int { return 0 }},
		{"setvbuf", func(call) int { return 0 }},
	})
	io.RawSetString("stdout", stream)
	io.RawSetString("stderr", stream)
}

func (c call) write(first int) int {
	for i := first; i <= c.GetTop(); i++ {
		text := c.text(i)
		c.charge(vmkit.PrintPrice/2 + price.Bytes(len(text)))
		c.vm.Print(text)
	}
	return 0
}

// debugLibrary can only tell where the script is.
var debugLibrary = []builtin{
	{"traceback", func(c call) int {
		message, isText := c.asText(c.Get(1))
		if c.has(1) && !isText {
			return c.give(c.Get(1))
		}
		c.charge(stackPrice + price.Bytes(len(message)))
		frames := c.frames()
		if len(frames) == 0 && c.vm.failure != nil { // it is xpcall's handler, and the stack has been unwound
			frames = c.vm.failure.frames
		}
		if isText {
			message += "\n"
		}
		return c.giveText(message + "stack traceback:" + vmkit.Trace(frames))
	}},
	{"getinfo", func(c call) int {
		c.charge(stackPrice)
		_, ch, at := c.level(min(c.integer(1), searchedLevels))
		if ch == nil {
			return c.give(glua.LNil)
		}
		info := c.CreateTable(0, 3)
		info.RawSetString("short_src", glua.LString(ch.file))
		info.RawSetString("currentline", integer(at.Line))
		info.RawSetString("name", glua.LString(at.Function))
		return c.give(info)
	}},
}
