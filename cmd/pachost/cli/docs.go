package cli

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/pachost/pachost/cmd/pachost/internal/manual"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

func docsCommand() *cobra.Command {
	var asText bool
	command := &cobra.Command{
		Use:   "docs [PAGE]",
		Short: "Read the manual and the bot API",
		Long: "Read the manual and the bot API in the browser, with no network. Into a pipe or a file, or where there is no\n" +
			"browser, they come as text. The example configs and the built-in bots are pages too.",
		Example: "  pachost docs\n" +
			"  pachost docs config\n" +
			"  pachost docs api | grep getMazeDistance",
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return manual.Load().Names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(command *cobra.Command, args []string) error {
			return showDocs(command.OutOrStdout(), optional(args), asText)
		},
	}
	command.Flags().BoolVar(&asText, "text", false, "print text, and open nothing")
	return command
}

// showDocs prints, if no page is named, only the contents on a terminal, and elsewhere every page after them.
func showDocs(out io.Writer, name string, asText bool) (err error) {
	all, start := manual.Load(), ""
	var pages manual.Manual
	if name != "" {
		if pages, err = all.Find(name); err != nil {
			return misuse("%v", err)
		}
		start = pages[0].Name
	}
	file, isFile := out.(*os.File)
	onTerminal := isFile && term.IsTerminal(int(file.Fd()))
	if onTerminal && !asText {
		page, err := all.HTML(start)
		if err != nil {
			return err
		}
		if path, err := viewer.WriteTemporary("manual", page); err == nil {
			if viewer.Open(path) {
				fmt.Fprintln(out, "Opened in your browser:", words.Line(path))
				return nil
			}
			_ = os.Remove(path) // a later page would clear it away
		}
	}
	text := all.Text(pages)
	if name == "" {
		text = all.Contents()
	}
	if name == "" && !onTerminal {
		text += "\n" + all.Text(slices.DeleteFunc(slices.Clone(all), func(p manual.Page) bool { return p.Title == "" }))
	}
	_, err = io.WriteString(out, text)
	return err
}
