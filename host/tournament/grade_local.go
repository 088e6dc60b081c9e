package tournament

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

// mostPrinted is how many characters are kept of what a bot prints in a test that it fails.
const mostPrinted = 2000

// A localTask is a check or a set of tests for one bot. These are short, and are done on this machine.
type localTask struct {
	team, item int
	outcome    localOutcome
}

// A localOutcome is what the store remembers of a task: a check's verdict and mistakes, or the tests that failed.
type localOutcome struct {
	OK       bool               `json:"ok"`
	Mistakes []string           `json:"mistakes"`
	Failed   []check.CaseResult `json:"failed"`
}

// memoName is made of all that decides a task.
func (g *grading) memoName(team, item int) string {
	rules := g.schedule.rounds[0]
	rules.Layout, rules.Maze = "", ""
	return hashOf(g.Workers.Build, rules, g.seats[team], g.rubric.items[item].Tests)
}

// markLocally marks the items that are not won in games. It does each task once, and only if the store does not remember it.
func (g *grading) markLocally(ctx context.Context, marks []Mark) error {
	tasks, missing := map[string]*localTask{}, []*localTask{}
	taskOf := map[*ItemMark]*localTask{}
	for team := range marks {
		for number, item := range g.rubric.items {
			if item.WinRate != 0 || g.seats[team].Problem != "" {
				continue
			}
			name := g.memoName(team, number)
			if tasks[name] == nil {
				tasks[name] = &localTask{team: team, item: number}
				// A program's faults may be the machine's.
				if err := g.db.Recall(name, &tasks[name].outcome); errors.Is(err, store.ErrNotFound) || g.seats[team].Program != "" {
					missing = append(missing, tasks[name])
				} else if err != nil {
					return err
				}
			}
			taskOf[&marks[team].Items[number]] = tasks[name]
		}
	}
	if err := g.doTasks(ctx, missing); err != nil {
		return err
	}
	for team := range marks {
		for number, item := range g.rubric.items {
			if mark := &marks[team].Items[number]; taskOf[mark] != nil {
				mark.take(item, taskOf[mark].outcome)
			}
		}
	}
	return nil
}

func (m *ItemMark) take(item RubricItem, outcome localOutcome) {
	if item.Check {
		if m.Result, m.Faults = "failed", outcome.Mistakes; outcome.OK {
			m.Result, m.Points = "passed", item.Points
		}
		return
	}
	passed := len(item.Tests) - len(outcome.Failed)
	m.Points, m.failed = item.earned(float64(passed), float64(len(item.Tests))), outcome.Failed
	m.Result = fmt.Sprintf("passed %d of %d", passed, len(item.Tests))
	for _, failed := range outcome.Failed {
		if failed.Fault != nil {
			m.Faults = append(m.Faults, fmt.Sprintf("%s: %s", failed.Name, failed.Fault.Message))
		} else {
			m.Faults = append(m.Faults, fmt.Sprintf("%s: %s is a wrong answer", failed.Name, failed.Action))
		}
	}
}

func (g *grading) doTasks(ctx context.Context, tasks []*localTask) error {
	if len(tasks) == 0 {
		return nil
	}
	g.logf("checks and sets of tests to run on this machine: %s", words.Number(len(tasks)))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(g.jobs())
	for _, task := range tasks {
		group.Go(func() (err error) {
			if task.outcome, err = g.doTask(groupCtx, task, max(g.jobs()/len(tasks), 1)); err != nil || groupCtx.Err() != nil {
				return cmp.Or(err, groupCtx.Err()) // what was cut short must not be remembered
			}
			return g.db.Remember(g.memoName(task.team, task.item), task.outcome)
		})
	}
	return group.Wait()
}

func (g *grading) doTask(ctx context.Context, task *localTask, jobs int) (outcome localOutcome, err error) {
	if err := ctx.Err(); err != nil {
		return outcome, err
	}
	seat, bot := g.seats[task.team], g.teams[task.team].Bot
	if bot.Name, bot.File = seat.Team, seat.File; seat.Program != "" {
		bot.Program = filepath.Join(programsIn(g.db), seat.Program)
	}
	item := g.rubric.items[task.item]
	if item.Check {
		report, err := check.Run(ctx, g.rubric.localMatch(), bot, check.Options{Jobs: jobs})
		return localOutcome{OK: report.OK, Mistakes: report.Mistakes}, err
	}
	results, err := check.RunCases(ctx, g.rubric.localMatch(), bot, item.Tests)
	outcome.Failed = slices.DeleteFunc(results, func(result check.CaseResult) bool { return result.OK })
	for i := range outcome.Failed {
		outcome.Failed[i].Log = fmt.Sprintf("%.*s", mostPrinted, outcome.Failed[i].Log)
	}
	return outcome, err
}
