package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/host/words"
)

// budgetFlag gives a command --budget. Its value is for Match.Budget.
func budgetFlag(command *cobra.Command) *float64 {
	share := new(float64)
	command.Flags().Var((*percentage)(share), "budget",
		"tell scripts that they have only this `SHARE` of their budget, such as 5%, so that searches stop sooner")
	return share
}

// A percentage is a flag's value, written as 5% and held as 0.05.
type percentage float64

func (p *percentage) Set(text string) error {
	number, marked := strings.CutSuffix(strings.TrimSpace(text), "%")
	percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if !marked || err != nil || !(percent >= 0.001 && percent <= 100) {
		return errors.New("write a percentage from 0.001% to 100%, such as 5%")
	}
	*p = percentage(percent / 100)
	return nil
}

func (p *percentage) String() string {
	if *p == 0 {
		return ""
	}
	return words.Share(float64(*p))
}

func (p *percentage) Type() string { return "percentage" }
