package calendar

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// ParseSchedule reads cron's minute, hour, day, month and weekday. The schedule goes by the zone of the time given to Next.
func ParseSchedule(text string) (cron.Schedule, error) {
	if strings.Contains(text, "TZ=") { // on which the parser can panic
		return nil, fmt.Errorf("%.60q names a time zone, which belongs under contest.timezone", text)
	}
	fields := strings.Fields(text)
	if len(fields) == 5 {
		items := strings.Split(fields[4], ",")
		for i, item := range items {
			items[i] = sundayAsZero(item)
		}
		fields[4] = strings.Join(items, ",")
	}
	schedule, err := cron.ParseStandard(strings.Join(fields, " "))
	if err != nil {
		return nil, err
	}
	const everyHour = 1<<24 - 1
	if spec, ok := schedule.(*cron.SpecSchedule); ok && spec.Hour&everyHour != everyHour {
		spec.Location = time.UTC
		schedule = byClock{spec}
	}
	if schedule.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%.60q never comes", text)
	}
	return schedule, nil
}

var (
	weekdays = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	toSunday = regexp.MustCompile(`^(?:(0?[0-7]|mon|tue|wed|thu|fri|sat|sun)-)?(0?7|sun)(?:/([1-9]\d?))?$`)
)

// sundayAsZero lists the days of an item that ends in weekday 7, such as "7", "5-7" or "fri-sun". The library knows only 0 to 6.
func sundayAsZero(item string) string {
	parts := toSunday.FindStringSubmatch(strings.ToLower(item))
	if parts == nil || parts[2] == "sun" && slices.Contains([]string{"", "sun", "0", "00"}, parts[1]) {
		return item
	}
	from, err := strconv.Atoi(cmp.Or(parts[1], "7"))
	if err != nil {
		from = slices.Index(weekdays, parts[1])
	}
	step, _ := strconv.Atoi(cmp.Or(parts[3], "1")) // it has matched
	var days []string
	for day := from; day <= 7; day += step {
		days = append(days, strconv.Itoa(day%7))
	}
	return strings.Join(days, ",")
}

// byClock comes round once for each reading of the clock that its spec names, even if the clocks skip or repeat it. The library
// would lose the first kind, and give the second twice.
type byClock struct{ spec *cron.SpecSchedule }

func (b byClock) Next(after time.Time) time.Time {
	for shown := b.spec.Next(reading(after)); !shown.IsZero(); shown = b.spec.Next(shown) {
		if next := instantOf(shown, after.Location()); next.After(after) {
			return next
		}
	}
	return time.Time{}
}
