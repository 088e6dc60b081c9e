package program

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// buildLife is how long one build command may run.
const buildLife = 2 * time.Minute

// A build is the one run of a folder's build commands in this process. Games that are played at once must not build
// over each other's running programs.
type build struct {
	turn    chan struct{} // holds a token while the build is being run or read
	done    bool
	failure error
}

var builds sync.Map // from a folder and the text of its commands to a *build

// buildOnce fails with the place and the reason. A build that ctx cuts short is run again for the next game.
func (p *player) buildOnce(lines []line) error {
	shared, _ := builds.LoadOrStore([2]string{p.folder, p.Commands}, &build{turn: make(chan struct{}, 1)})
	b := shared.(*build)
	select {
	case b.turn <- struct{}{}:
		defer func() { <-b.turn }()
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
	if b.done {
		return b.failure
	}
	b.failure = nil
	for _, l := range lines {
		if err := runToEnd(p.ctx, p.folder, l.text); err != nil {
			b.failure = fmt.Errorf("%s:%d: %w", CommandFile, l.number, err)
			break
		}
	}
	b.done = p.ctx.Err() == nil
	return b.failure
}

func runToEnd(ctx context.Context, folder, text string) error {
	running, err := startProcess(folder, text, nil)
	if err != nil {
		return err
	}
	running.input.Close()
	select {
	case <-running.group.Done():
	case <-ctx.Done():
	case <-time.After(buildLife):
		_ = running.stop() // it ends by being killed
		return fmt.Errorf("the build command was still running after %v%s", buildLife, running.lastWords())
	}
	if err := running.stop(); err != nil {
		return fmt.Errorf("the build command failed (%w)%s", err, running.lastWords())
	}
	return nil
}
