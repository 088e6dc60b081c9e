// Package cli is the pachost command: its flags, what it prints and its exit status. A program that registers a game with
// package host and then calls [Main] has every command for that game.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/words"
)

// Exit statuses.
const (
	failed      = 1
	misused     = 2 // bad flags, config or layout
	interrupted = 130
)

// repeatedSignal is how soon a second signal is taken for the first again, which timeout and some shells send twice.
const repeatedSignal = 500 * time.Millisecond

// errReported ends a command with status 1, when it has already said what failed.
var errReported = errors.New("failed")

// misuse makes an error that ends a command with status 2, as a [*config.Error] does.
func misuse(format string, args ...any) error {
	return &config.Error{Problem: fmt.Sprintf(format, args...)}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "pachost",
		Short: "Pac-Man programming contests for bots in Lua and JavaScript",
		Long: "Pac-Man programming contests for bots in Lua and JavaScript.\n\n" +
			`Start with "pachost init" in an empty folder, then "pachost run config.yaml".`,
		Version: "given by the template", SilenceUsage: true, SilenceErrors: true,
	}
	cobra.AddTemplateFunc("versionLine", versionLine) // which may have to ask git
	root.SetVersionTemplate("{{versionLine}}\n")
	cobra.EnableCommandSorting = false
	addGroup(root, "For students:", initCommand(), docsCommand(), runCommand(), watchCommand(), replayCommand(), playCommand(),
		checkCommand(), testCommand(), compareCommand(), trainCommand(), submitCommand(), execCommand(), layoutCommand())
	addGroup(root, "For instructors:", teamsCommand(), gradeCommand(), tournamentCommand(), workerCommand(), serveCommand())
	const everyone = "For everyone:"
	addGroup(root, everyone, versionCommand())
	root.SetHelpCommandGroupID(everyone)
	root.SetCompletionCommandGroupID(everyone)
	return root
}

// addGroup adds commands that --help lists under one title.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, command := range commands {
		command.GroupID = title
	}
	root.AddCommand(commands...)
}

// Main runs the command that the process's arguments name, and exits. It also serves as the child processes that scripts
// run in, so call it first in main, after registering games and functions. Those run inside the children's sandbox too,
// unless [NoSandbox] is given.
func Main(options ...Option) {
	host.ServeChild()
	host.SetSandbox(!slices.Contains(options, NoSandbox))
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // games make much garbage and keep little, so a larger heap saves a third of the time
	}
	status := execute(os.Args[1:])
	host.CloseIdleChildren()
	os.Exit(status)
}

// execute runs a command line and returns its exit status. Ctrl-C and SIGTERM cancel the command's context; a second one
// ends the process.
func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(repeatedSignal, stop) })
	root, begun := newRoot(), false
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		err := errors.Join(command.ValidateRequiredFlags(), plainly(command.ValidateFlagGroups()))
		begun = err == nil
		return err
	}
	root.SetFlagErrorFunc(suggestFlag)
	if len(args) > 0 && strings.HasPrefix(args[0], "-") && !slices.Contains([]string{"-h", "--help", "-v", "--version"}, args[0]) {
		args = append([]string{"run"}, args...) // as in course notes for capture.py
	}
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errReported):
		return failed
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "pachost: interrupted")
		return interrupted
	}
	fmt.Fprintln(os.Stderr, "pachost:", words.Text(err.Error()))
	if !begun {
		fmt.Fprintf(os.Stderr, "Usage: %s\nRun \"%s --help\" for more.\n", command.UseLine(), command.CommandPath())
		return misused
	}
	_, badConfig := errors.AsType[*config.Error](err)
	_, badCase := errors.AsType[*check.CaseError](err)
	if _, badSetting := errors.AsType[*host.SettingError](err); badConfig || badCase || badSetting {
		return misused
	}
	return failed
}

var clashingFlags = regexp.MustCompile(`\[(\S+) (\S+)[^]]*\] were all set`)

// plainly rewords cobra's refusal of two flags that exclude each other.
func plainly(err error) error {
	if names := clashingFlags.FindStringSubmatch(fmt.Sprint(err)); names != nil {
		return fmt.Errorf("give either --%s or --%s, not both", names[1], names[2])
	}
	return err
}

// printJSON writes one value and a line end.
func printJSON(w io.Writer, value any) error { return json.NewEncoder(w).Encode(value) }
