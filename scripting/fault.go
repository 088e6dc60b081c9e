package scripting

// A FaultKind says in what way a bot went wrong.
type FaultKind string

// The kinds of fault. Only ClockFault and MemoryFault may depend on the machine.
const (
	LoadFault    FaultKind = "load"    // does not parse, or lacks a required hook
	ErrorFault   FaultKind = "error"   // raised an error and did not catch it
	IllegalFault FaultKind = "illegal" // gave an answer that the rules refuse
	BudgetFault  FaultKind = "budget"  // ran out of instructions
	MemoryFault  FaultKind = "memory"  // went over the memory cap
	ClockFault   FaultKind = "clock"   // spent too much real time on work that cannot be counted
)

// A Fault is a script's failure, told in the script's own terms.
type Fault struct {
	Kind FaultKind
	// Message starts with "file:line: " where a line is known. The script's stack follows on further lines.
	Message string
}

func (f *Fault) Error() string { return f.Message }
