package js

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// enter runs script code for the host, and turns whatever goes wrong into a fault.
func (v *vm) enter(body func()) error {
	v.stoppedAt, v.rejected, v.usedCallbacks = nil, nil, 0
	err := v.protect(body)
	if err == nil && len(v.rejected) > 0 { // as in Node, that is an error
		err = v.protect(func() { panic(v.rejected[0].Result()) })
	}
	if v.profiler != nil {
		defer func() { v.profiler.Enter(vmkit.Place{}, v.Meter.Total()-v.inSegments) }()
	}
	if err == nil && v.Meter.Tripped() == "" {
		return nil
	}
	return v.fault(err)
}

func (v *vm) protect(body func()) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("the JavaScript engine cannot handle this code, so write it another way (%v)", problem)
		}
		v.rt.ClearInterrupt()
	}()
	v.body = body
	_, err = v.within(goja.Undefined(), v.runBody)
	return err
}

func (v *vm) trackRejection(promise *goja.Promise, operation goja.PromiseRejectionOperation) {
	if operation == goja.PromiseRejectionReject {
		v.Meter.Charge(vmkit.ThrowPrice + int64(len(v.rejected)/16)) // the script's next payment finds out
		v.rejected = append(v.rejected, promise)
	} else if i := slices.Index(v.rejected, promise); i >= 0 {
		v.rejected = slices.Delete(v.rejected, i, i+1)
	}
}

// abort ends the hook. The panic stops Go's work at once, and the interrupt stops whatever would run on the way out.
func (v *vm) abort() {
	if v.stoppedAt == nil {
		v.stoppedAt = v.frames()
	}
	v.rt.Interrupt(nil)
	// goja unwinds an interrupt in time that grows with the square of the nested calls through Go, and an exception in
	// linear time. Whatever catches that meets the interrupt at once.
	const deep = 200
	if v.stack = v.rt.CaptureCallStack(gojaDepth, v.stack[:0]); len(v.stack) > deep {
		panic(goja.Undefined())
	}
	panic(&goja.InterruptedError{})
}

// throw raises a new error of a built-in class.
func (v *vm) throw(class, message string) {
	panic(must(v.rt.New(v.constructors[class], v.rt.ToValue(message))))
}

func (v *vm) frames() []vmkit.Frame {
	v.stack = v.rt.CaptureCallStack(2*vmkit.TraceFrames, v.stack[:0])
	return v.scriptFrames(v.stack)
}

func (v *vm) scriptFrames(stack []goja.StackFrame) (frames []vmkit.Frame) {
	for _, frame := range stack {
		if position := frame.Position(); position.Filename == v.script.file && len(frames) < vmkit.TraceFrames {
			name := frame.FuncName()
			if name == "<anonymous>" {
				name = vmkit.Anonymous
			}
			frames = append(frames, vmkit.Frame{File: v.script.file, Line: position.Line, Function: name})
		}
	}
	return frames
}

func (v *vm) fault(err error) *scripting.Fault {
	var frames []vmkit.Frame
	message := "an error was thrown that cannot be shown"
	if exception, ok := errors.AsType[*goja.Exception](err); ok {
		frames = v.scriptFrames(exception.Stack())
		_ = v.protect(func() { // if showing it fails too, the message above stands
			message = v.errorText(exception.Value())
			message += v.advice(message)
		})
	} else if overflow, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		frames, message = v.scriptFrames(overflow.Stack()), "RangeError: Maximum call stack size exceeded"
	} else if v.Meter.Tripped() == "" {
		message = err.Error()
	}
	if v.Meter.Tripped() != "" {
		return vmkit.CutOff(v.Meter, v.script.file, v.stoppedAt)
	}
	return &scripting.Fault{Kind: scripting.ErrorFault, Message: vmkit.Where(v.script.file, frames) + message + vmkit.Trace(frames)}
}

func (v *vm) errorText(thrown goja.Value) string {
	if object, ok := thrown.(*goja.Object); ok && object.ClassName() == "Error" {
		return cmp.Or(object.String(), "Error")
	}
	return "uncaught " + v.inspect(thrown)
}

var (
	undefinedName = vmkit.Pattern(`^ReferenceError: (\S+) is not defined$`)
	noPosition    = vmkit.Pattern(
		`^TypeError: (Cannot read property '[xy01]' of undefined|null is not iterable|Value is not object coercible)$`)
	missingMethod = vmkit.Pattern(`^TypeError: Object has no member '(\w+)'$`)
)

const (
	noOutside = "a bot reaches nothing but the game"
	noTimers  = "a bot has no timers, since nothing runs between its hooks"
)

// absent explains names from Node, browsers and other languages.
var absent = map[string]string{
	"process": noOutside, "fetch": noOutside, "window": noOutside, "document": noOutside, "Buffer": noOutside,
	"setTimeout": noTimers, "setInterval": noTimers, "setImmediate": noTimers,
	"None": "write null", "nil": "write null", "True": "write true", "False": "write false",
	"self": "the agent is the hook's first argument, me", "len": "write list.length",
}

// advice guesses at the name that an error's message was meant to have.
func (v *vm) advice(message string) string {
	own := slices.Sorted(maps.Keys(v.script.names))
	if match := undefinedName().FindStringSubmatch(message); match != nil {
		if absent[match[1]] != "" {
			return "; " + absent[match[1]]
		}
		return vmkit.DidYouMean(match[1], slices.Concat(v.rt.GlobalObject().GetOwnPropertyNames(), own))
	}
	if v.hidPosition && noPosition().MatchString(message) {
		return vmkit.OutOfSight
	}
	if message == "TypeError: object is not iterable" {
		return "; for a Grid, loop over its asList(), and for an object over Object.entries of it"
	}
	if match := missingMethod().FindStringSubmatch(message); match != nil {
		if owner := v.OwnerOf(match[1]); owner != "" && len(match[1]) > len("isEmpty") { // short names are anybody's
			return owner
		}
		names := v.MemberNames(v.Library.Classes...)
		for _, module := range v.Library.Modules {
			for _, f := range module.Funcs {
				names = append(names, f.Name)
			}
		}
		for _, holder := range []string{"Math", "Array.prototype", "String.prototype", "Map.prototype", "Set.prototype"} {
			names = append(names, v.lookUp(holder).GetOwnPropertyNames()...)
		}
		return vmkit.DidYouMean(match[1], append(names, own...))
	}
	return ""
}
