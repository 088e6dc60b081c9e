package lua

import (
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	loadPrice        = 1000
	loadPricePerByte = 40
)

func getEnvironment(c call) int {
	if function := c.functionOrLevel(); function != nil {
		return c.give(function.Env)
	}
	return c.give(c.vm.environment.value())
}

func setEnvironment(c call) int {
	if c.value(1) == glua.LNumber(0) {
		c.vm.environment = c.table(2)
		return 0
	}
	if !c.has(1) {
		c.expected(1, "number")
	}
	function := c.functionOrLevel()
	if function == nil {
		c.fail("'setfenv' cannot change environment of given object")
	}
	function.Env = c.table(2).value()
	return c.give(function)
}

// functionOrLevel reads the first argument, and is nil for a function that the script did not write.
func (c call) functionOrLevel() *glua.LFunction {
	function, ok := c.arg(1).(*glua.LFunction)
	if !ok {
		level := c.integerOr(1, 1)
		c.charge(int64(max(0, level)))
		f, exists := c.level(level)
		if level < 0 {
			c.badArgument(1, "level must be non-negative")
		} else if !exists {
			c.badArgument(1, "invalid level")
		} else if f == nil {
			c.fail("no function environment for tail call at level %d", level)
		}
		function = f.Fn
	}
	if prototypeOf(function) == nil {
		return nil
	}
	return function
}

// load sends text through the same tree pass as the file.
func load(c call) int {
	source, name := "", "=(load)"
	if reader, ok := c.arg(1).(*glua.LFunction); !ok {
		source = c.text(1)
		name = source
		c.charge(loadPricePerByte * int64(len(source)))
	} else {
		c.checkNesting()
		if failed := c.vm.protect(func(inner call) { source = inner.readAll(reader) }, nil); failed != nil {
			c.caught(failed)
			return c.giveAll(glua.LNil, failed.value)
		}
	}
	c.charge(loadPrice)
	name = c.textOr(2, name)
	compiled, err := compile(chunkName(name), source, false)
	if err == nil && compiled.slip != "" {
		err = vmkit.LoadFault(compiled.file, compiled.slipLine, compiled.slip)
	}
	if err != nil {
		return c.giveAll(glua.LNil, glua.LString(err.Error()))
	}
	compiled.source = name
	function := c.vm.instantiate(compiled)
	function.Env = c.vm.environment.value()
	if environment, ok := c.arg(4).(*glua.LTable); ok {
		function.Env = environment
	}
	return c.give(function)
}

func (c call) readAll(reader *glua.LFunction) string {
	var source strings.Builder
	for {
		value := c.vm.invoke(reader)
		piece, ok := c.asText(value)
		if !ok && isTrue(value) {
			c.fail("reader function must return a string")
		}
		if piece == "" {
			return source.String()
		}
		c.charge(loadPricePerByte * int64(len(piece)))
		source.WriteString(piece)
	}
}

func chunkName(name string) string {
	const longest = 43
	if strings.IndexAny(name, "=@") == 0 {
		return name[1:min(len(name), longest)]
	}
	if line, _, _ := strings.Cut(name[:min(len(name), longest)], "\n"); line != name {
		name = line + "..."
	}
	return `[string "` + name + `"]`
}
