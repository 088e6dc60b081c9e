package calendar

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func zoneOf(t *testing.T, name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestSchedules(t *testing.T) {
	for _, test := range []struct{ schedule, zone, after, want string }{
		// The clocks skip the hour, or repeat it.
		{"30 2 * * *", "Europe/Berlin", "2027-03-27 12:00", "Sun 28 03:00 +0200, Mon 29 02:30 +0200"},
		{"30 2 * * *", "Europe/Berlin", "2027-10-30 12:00", "Sun 31 02:30 +0200, Mon 1 02:30 +0100"},
		{"30 2 * * *", "Europe/Berlin", "2027-10-31 02:10+01:00", "Mon 1 02:30 +0100"},
		{"0,30 2,3 * * *", "Europe/Berlin", "2027-03-27 12:00", "Sun 28 03:00 +0200, Sun 28 03:30 +0200, Mon 29 02:00 +0200"},
		{"0 2 * * 7", "America/New_York", "2027-03-10 12:00", "Sun 14 03:00 -0400, Sun 21 02:00 -0400"},
		{"0 1 * * *", "America/New_York", "2027-11-06 12:00", "Sun 7 01:00 -0400, Mon 8 01:00 -0500"},
		{"@midnight", "America/Santiago", "2025-09-06 12:00", "Sun 7 01:00 -0300, Mon 8 00:00 -0300"},
		{"0 23 * * *", "America/Santiago", "2025-04-05 12:00", "Sat 5 23:00 -0300, Sun 6 23:00 -0400"},
		{"15 2 * * *", "Australia/Lord_Howe", "2027-10-02 12:00", "Sun 3 02:30 +1100, Mon 4 02:15 +1100"},
		// One for every hour goes by the hours that pass.
		{"0 * * * *", "Europe/Berlin", "2027-10-31 01:30", "Sun 31 02:00 +0200, Sun 31 02:00 +0100, Sun 31 03:00 +0100"},
		{"@every 2h", "UTC", "2027-03-01 12:00", "Mon 1 14:00 +0000"},
	} {
		schedule, scheduleErr := ParseSchedule(test.schedule)
		at, err := ParseTime(test.after, zoneOf(t, test.zone))
		if scheduleErr != nil || err != nil {
			t.Fatal(scheduleErr, err)
		}
		var runs []string
		for range strings.Split(test.want, ",") {
			at = schedule.Next(at)
			runs = append(runs, at.Format("Mon 2 15:04 -0700"))
		}
		if got := strings.Join(runs, ", "); got != test.want {
			t.Errorf("%q in %s after %s: got %s, want %s", test.schedule, test.zone, test.after, got, test.want)
		}
	}
}

func TestWeekdays(t *testing.T) {
	const all = "Mon Tue Wed Thu Fri Sat Sun"
	for field, want := range map[string]string{
		"7": "Sun", "0": "Sun", "7-7": "Sun", "sun-sun": "Sun", "1,7": "Mon Sun", "5-7": "Fri Sat Sun", "SAT-SUN": "Sat Sun",
		"1-7": all, "0-7": all, "1-7/2": "Mon Wed Fri Sun", "2-7/2": "Tue Thu Sat", "*/7": "Sun", "8": "", "7-1": "", "17": "",
	} {
		var days []string
		if schedule, err := ParseSchedule("0 23 * * " + field); err == nil {
			for at := schedule.Next(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)); at.Day() <= 7; at = schedule.Next(at) {
				days = append(days, at.Format("Mon"))
			}
		}
		if got := strings.Join(days, " "); got != want {
			t.Errorf("%s: got %q, want %q", field, got, want)
		}
	}
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]string{
		"2027-03-01 23:59": "2027-03-01T23:59:00+01:00", " 2027-7-1  9:00:30 ": "2027-07-01T09:00:30+02:00",
		"2027-03-01T23:59": "2027-03-01T23:59:00+01:00", "2027-03-01T23:59:00Z": "2027-03-02T00:59:00+01:00",
		"2027-03-28 02:30": "2027-03-28T03:00:00+02:00", "2027-10-31 02:30": "2027-10-31T02:30:00+02:00",
		"2027-03-01": "", "2027-02-30 12:00": "", "1/3/2027 23:59": "", "0001-01-01 00:00": "",
	} {
		got, err := ParseTime(text, zoneOf(t, "Europe/Berlin"))
		if (err != nil) != (want == "") || err == nil && got.Format(time.RFC3339) != want {
			t.Errorf("%q: got %v and %v, want %q", text, got, err, want)
		}
	}
}

func TestSpan(t *testing.T) {
	for d, want := range map[time.Duration]string{
		0: "0 seconds", 61 * time.Second: "1 minute 1 second", time.Hour + 59*time.Second: "1 hour", 51*time.Hour + time.Minute: "2 days 3 hours",
	} {
		if got := Span(d); got != want {
			t.Errorf("%v: got %q, want %q", d, got, want)
		}
	}
}
