// Package group runs a command so that it, and all that it starts, can be ended together.
//
// On Windows that is a job object, which also ends with the host. On Unix it is a process group, and in an executable
// that calls [ServeIfAsked] a supervisor stands between: it kills the group if the host dies, and on Linux it inherits and
// kills whatever has left the group.
package group

import "os"

// A Command is something to run.
type Command struct {
	Path string   // absolute
	Args []string // with the program's name first
	// Line, if set, is given to a Windows program as it is, in place of Args.
	Line                  string
	Dir                   string
	Env                   []string
	Stdin, Stdout, Stderr *os.File // the caller may close them once Start has returned
}

// A Group is a command that has started. When its first process ends, the rest are killed.
type Group struct {
	kill    func() // may be called at any time, and again
	done    chan struct{}
	failure error // set before done is closed
}

// watch makes a group of a function that waits until nothing of it is left.
func watch(wait func() error, kill func()) *Group {
	g := &Group{kill: kill, done: make(chan struct{})}
	go func() {
		g.failure = wait()
		close(g.done)
	}()
	return g
}

// Done is closed when the group has ended.
func (g *Group) Done() <-chan struct{} { return g.done }

// Stop kills what is left, and waits. It tells how the first process ended, which is nil for an exit status of 0.
func (g *Group) Stop() error {
	select {
	case <-g.done:
	default:
		g.kill()
		<-g.done
	}
	return g.failure
}
