package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

func execCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "exec FILE",
		Short: "Run a Lua or JavaScript file in the sandbox, with no game",
		Long:  "Run a script in the sandbox with no game, on the init budget, to try out some code or to see what it costs.",
		Args:  cobra.ExactArgs(1),
	}
	asJSON := command.Flags().Bool("json", false, "print the output, the instructions and the fault as JSON")
	configPath := configFlag(command)
	settingFlag(command, "seed", "seed", "the `NUMBER` that starts the script's random generator (default 0)")
	commonFlags(command, "isolation")
	command.RunE = func(command *cobra.Command, args []string) error {
		result, err := execFile(command, *configPath, args[0])
		if err != nil {
			return err
		}
		switch out := command.OutOrStdout(); {
		case *asJSON:
			err = printJSON(out, result)
		case terminal.Is(out):
			_, err = fmt.Fprint(out, words.Text(result.Output))
		default:
			_, err = fmt.Fprint(out, result.Output)
		}
		if err == nil && result.Fault != nil {
			return errors.New(result.Fault.Message)
		}
		return err
	}
	return command
}

func execFile(command *cobra.Command, configPath, path string) (host.ExecResult, error) {
	settings, err := loadConfig(command, configPath)
	if err != nil {
		return host.ExecResult{}, err
	}
	match, err := settings.Base()
	if err != nil {
		return host.ExecResult{}, err
	}
	script, err := host.LoadBot(path)
	if err != nil {
		return host.ExecResult{}, misuse("%v", config.ExplainFile(path, err))
	}
	options := host.ExecOptions{Limits: match.Limits, Isolation: match.Isolation}
	if settings.Seed != nil {
		options.Seed = *settings.Seed
	}
	return host.Exec(command.Context(), script, options)
}
