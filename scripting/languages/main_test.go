package languages_test

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/languages"
)

// A session is one VM, with what it has printed.
type session struct {
	scripting.VM
	meter  scripting.Meter
	output strings.Builder
	fault  *scripting.Fault
}

// start compiles a file and runs its top level. Its VM is nil if it does not compile.
func start(file, source string, limit int64, config scripting.Config) *session {
	s := &session{}
	program, err := languages.Compile(file, source)
	if err == nil {
		config.Meter, config.InstructionsPerSecond = &s.meter, 10_000_000
		config.Print = func(text string) { s.output.WriteString(text) }
		s.VM = program.NewVM(config)
		s.meter.Start(limit, limit)
		err = s.Run()
	}
	s.fault, _ = errors.AsType[*scripting.Fault](err)
	return s
}

const plenty = 150_000_000

func run(file, source string) *session { return start(file, source, plenty, scripting.Config{}) }

// call gives the result as text, or else the fault's kind and message.
func (s *session) call(limit int64, hook string, args ...scripting.Value) string {
	s.meter.Start(limit, limit)
	result, err := s.Call(hook, args...)
	if fault, failed := errors.AsType[*scripting.Fault](err); failed {
		return string(fault.Kind) + " " + fault.Message
	}
	return result.String()
}

// text is the output, and then any fault.
func (s *session) text() string {
	if s.fault == nil {
		return s.output.String()
	}
	return s.output.String() + string(s.fault.Kind) + " " + s.fault.Message
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// reference runs source on the language's own interpreter, if that is installed.
func reference(t *testing.T, interpreter, source string) string {
	t.Helper()
	if _, err := exec.LookPath(interpreter); err != nil && os.Getenv("CI") == "" {
		t.Skip(interpreter, "is not on PATH")
	}
	command := exec.CommandContext(t.Context(), interpreter, "-")
	command.Stdin = strings.NewReader(source)
	command.Stderr = t.Output()
	output, err := command.Output()
	if err != nil {
		t.Fatal(interpreter, err)
	}
	return string(output)
}
