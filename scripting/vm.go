// Package scripting describes a sandboxed, metered virtual machine, whatever its language.
//
// A [Program] is compiled once (see package languages) and starts any number of independent VMs. A [VM] reaches
// nothing outside itself but the [Library] it was given, and pays a [Meter] for all that it does. Data crosses the
// boundary as a [Value]. A script that goes wrong gives a [Fault].
package scripting

// MaxSourceBytes is the size of the largest script that compiles.
const MaxSourceBytes = 1 << 20

// PricesVersion changes whenever the same script may be counted differently.
const PricesVersion = 2

// A Program is a compiled script. It is safe for concurrent use.
type Program interface {
	// NewVM makes a VM that shares nothing with any other. It runs none of the script.
	NewVM(Config) VM
}

// Config is all that a VM knows of the world.
type Config struct {
	// Library holds what the script may call besides its language's built-ins. It may be nil.
	Library *Library
	// Disabled names the library's functions and methods that raise an error instead of running.
	Disabled []string
	// Meter is charged for everything. The caller starts it before each Run or Call.
	Meter *Meter
	// Seed starts the script's random generator.
	Seed [2]uint64
	// InstructionsPerSecond turns the meter's total into the time that the script's clocks show.
	InstructionsPerSecond int64
	// Print receives the script's output, line ends included. It may be nil.
	Print func(text string)
	// Profile makes the VM record where instructions go. It does not change their number.
	Profile bool
	// OnPanic, if set, is told when a function of the library panics. The hook then ends as if its budget were spent.
	OnPanic func(error)
}

// A VM runs one script, on one goroutine at a time. Every error that it returns is a [*Fault]. It stays usable after
// a fault, and no part of the script runs between one call and the next.
type VM interface {
	// Run runs the file-level code.
	Run() error
	// Hooks lists the functions that the script has defined at its top level, sorted by name.
	Hooks() []Hook
	// Call calls a top-level function. The result is plain data: script lists and tables are copied, at a price,
	// and whatever cannot be copied (a function, a cycle) becomes an [OpaqueKind] value that only prints.
	Call(hook string, args ...Value) (Value, error)
	// Profile tells where instructions have gone so far, in no particular order, if Config.Profile is set.
	Profile() []LineCost
	// Close frees the VM.
	Close()
}

// A Hook is a top-level function of a script.
type Hook struct {
	Name string
	Line int // where it is defined, or 0 if that is unknown
}

// A LineCost counts the instructions spent on one line, with the built-ins and host functions that it called.
type LineCost struct {
	Function     string `json:"function"`
	Line         int    `json:"line"`
	Instructions int64  `json:"instructions"`
}
