package tournament

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// These folders are in that of the results. Grading has a store and a seed of its own, so that a fresh seed for the marks
// does not undo a tournament.
const (
	gradeFolder    = "grade"
	feedbackFolder = "feedback"
	trialFolder    = "trial"
)

// Every team is graded under these names, which a script can read in its errors. So identical files play identical games, and
// each such game is played once.
const (
	gradedTeam = "Student"
	gradedStem = "myTeam"
)

// A grading is one run of a rubric.
type grading struct {
	*run
	rubric    *rubricPlan
	schedule  *schedule
	teams     []Entrant
	seats     []fixture.Seat // by team
	opponents []fixture.Seat // by item
}

// Grade marks each team by a rubric, and writes its private page to the folder "feedback" in options.Dir. Every team meets the
// same mazes, seeds and seats. Like [Run], it plays only the games that the folder lacks, here or on workers, and finds a
// mistake in the rubric before it writes anything. It does not use options.Site.
func Grade(ctx context.Context, rubric Rubric, teams []Entrant, options Options) (marks Marks, err error) {
	g := &grading{}
	if g.rubric, err = newRubricPlan(rubric); err != nil {
		return Marks{}, err
	}
	if err := g.rubric.tryTests(ctx); err != nil {
		return Marks{}, err
	}
	class := plan{Settings: Settings{Match: g.rubric.Match, Entrants: teams}, ruleset: g.rubric.ruleset}
	if err := class.resolveEntrants(); err != nil {
		return Marks{}, asRubrics(err)
	}
	results := options.Dir
	if results == "" {
		return Marks{}, refuseRubric("out", "the results need a folder")
	}
	options.Dir, options.Workers.TokenDir = filepath.Join(results, gradeFolder), cmp.Or(options.Workers.TokenDir, results)
	if g.run, err = openRun(ctx, options); err != nil {
		return Marks{}, err
	}
	defer func() { err = errors.Join(err, g.close()) }()
	if err := g.begin(class.Entrants, rubric.Trial); err != nil {
		return Marks{}, err
	}
	var first firstFiles
	if marks.Changed = []string{}; !rubric.Trial {
		if first, marks.Changed, err = g.compareFiles(); err != nil {
			return Marks{}, err
		}
	}
	if marks.Teams, err = g.mark(ctx); err != nil {
		return Marks{}, err
	}
	marks.Played, marks.Reused = g.progress.Played, g.progress.Reused
	if rubric.Trial {
		return marks, g.writeFeedback(ctx, filepath.Join(results, trialFolder), marks.Teams)
	}
	if err := g.db.Remember(firstFilesMemo, first); err != nil {
		return Marks{}, err
	}
	return marks, g.writeFeedback(ctx, filepath.Join(results, feedbackFolder), marks.Teams)
}

// begin draws the mazes, and stores all that the games will refer to.
func (g *grading) begin(teams []Entrant, trial bool) error {
	seed, err := g.seed(g.rubric.Seed)
	if err != nil {
		return err
	}
	// A tournament with the same seed in its config publishes its mazes, so these must be others.
	if g.schedule, err = g.rubric.newSchedule(slices.Concat(seed.Key, []byte(gradeFolder)), programsIn(g.db)); err != nil {
		return err
	}
	for _, team := range teams {
		graded := Entrant{Name: gradedTeam, Bot: team.Bot, Problem: team.Problem}
		graded.Bot.File = gradedFile(team)
		seat, err := newSeat(graded, g.schedule.texts, programsIn(g.db))
		if err != nil {
			return err
		}
		g.teams, g.seats = append(g.teams, team), append(g.seats, seat)
	}
	for _, opponent := range g.rubric.opponents {
		seat, err := newSeat(opponent, g.schedule.texts, programsIn(g.db))
		if err != nil {
			return err
		}
		g.opponents = append(g.opponents, seat)
	}
	if trial && g.db.Recall(firstFilesMemo, &firstFiles{}) == nil { // a class has been graded here, and keeps its seed
		if seed, err = g.db.Seed(); err != nil {
			return err
		}
	}
	return g.db.Begin(seed, g.schedule.texts)
}

func gradedFile(team Entrant) string {
	if team.Bot.File == "" {
		return ""
	}
	return gradedStem + strings.ToLower(filepath.Ext(team.Bot.File))
}

func hashOf(values ...any) string {
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode(values) // plain data, and a hash takes any write
	return hex.EncodeToString(sum.Sum(nil))
}

const firstFilesMemo = "first files"

// firstFiles has the hash of what each student was first graded on, under one seed.
type firstFiles struct {
	Seed  string            `json:"seed"`
	Files map[string]string `json:"files"`
}

// compareFiles finds the teams that have handed in something else since they could see this seed's games.
func (g *grading) compareFiles() (first firstFiles, changed []string, err error) {
	if err := g.db.Recall(firstFilesMemo, &first); err != nil && !errors.Is(err, store.ErrNotFound) {
		return first, nil, err
	}
	if seed := hashOf(g.schedule.key); first.Seed != seed {
		first = firstFiles{seed, map[string]string{}}
	}
	changed = []string{}
	for i, team := range g.teams {
		seat, ids := g.seats[i], team.IDs
		if ids == nil {
			ids = []string{team.Name}
		}
		files, differs := hashOf(seat.Source, seat.Learned, seat.Program), false
		for _, id := range ids {
			student := hashOf(id) // the store holds no ids
			first.Files[student] = cmp.Or(first.Files[student], files)
			differs = differs || first.Files[student] != files
		}
		if differs {
			changed = append(changed, team.Name)
		}
	}
	if len(changed) > 0 {
		g.logf("the files of %s have changed since they were graded on these games; a replay gives away its seed, so if the "+
			"feedback has gone out, marks that count need --fresh", strings.Join(changed, ", "))
	}
	return first, changed, nil
}
