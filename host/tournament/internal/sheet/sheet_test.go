package sheet_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/pachost/pachost/host/tournament/internal/class"
	"github.com/pachost/pachost/host/tournament/internal/sheet"
)

// team has a member for each text, which is a name and then ids, between bars.
func team(points float64, members ...string) sheet.Team {
	t := sheet.Team{Key: fmt.Sprint("T", points), Points: points, Of: 100}
	for _, member := range members {
		parts := strings.Split(member, "|")
		t.IDs, t.Members = append(t.IDs, parts[1:]...), append(t.Members, class.Member{Name: parts[0], IDs: parts[1:]})
	}
	return t
}

func withPartners(t sheet.Team, partners ...string) sheet.Team {
	t.Partners = partners
	return t
}

// change is written in a sheet as {before>after}.
var change = regexp.MustCompile(`\{([^{}>]*)>([^{}]*)\}`)

func fill(t *testing.T, in encoding.Encoding, text, column string, platform class.Platform, teams ...sheet.Team) sheet.Filled {
	t.Helper()
	before, err := in.NewEncoder().String(change.ReplaceAllString(text, "$1"))
	after, _ := in.NewEncoder().String(change.ReplaceAllString(text, "$2"))
	if err != nil {
		t.Fatal(err)
	}
	s, err := sheet.Read([]byte(before), column)
	if err != nil {
		t.Fatal(err)
	}
	for i := range teams {
		teams[i].Platform = platform
	}
	filled := s.Fill(teams)
	if string(filled.File) != after {
		t.Errorf("the sheet is\n%s\nwant\n%s", filled.File, after)
	}
	return filled
}

// wantUnmatched takes the teams' keys and the rows' lines.
func wantUnmatched(t *testing.T, filled sheet.Filled, want string) {
	t.Helper()
	var got []string
	for _, team := range filled.UnmatchedTeams {
		got = append(got, team.Team)
	}
	for _, row := range filled.UnmatchedRows {
		got = append(got, fmt.Sprint(row.Line))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("unmatched are %+v and %+v, want %q", filled.UnmatchedTeams, filled.UnmatchedRows, want)
	}
}

func TestCanvas(t *testing.T) {
	other := team(4, "team|7|1004")
	filled := fill(t, unicode.UTF8BOM, "Student,ID,SIS User ID,Section,Pacman (2001),Pacman 2 (2002)\r\n"+
		",,,,Manual Posting,\r\n"+
		"    Points Possible,,,,50.00,10.00\r\n"+
		"\"One, \"\"Student\"\"\",1001,1002,\"A\nB\",{>87.5},1\r\n"+
		"\"Two, Student\",1002,1001,A,{12.00>0},\r\n"+
		"\"Three, Student\",1003,9999,A,33,\r\n"+
		"Team 7,1004,,A,{>4},\r\n"+
		"Excused,1005,,A,EX,\r\n"+
		"Short,1006{>,,,6}", "Pacman", class.Canvas,
		team(87.5, "onestudent|1001"), team(0, "twostudent|1002"), team(9, "threestudent|9999"), other, team(5, "e|1005"), team(6, "s|1006"))
	wantUnmatched(t, filled, "T9 7")
	if notes := strings.Join(filled.Notes, "\n"); !strings.Contains(notes, "excused") || !strings.Contains(notes, "out of 50") {
		t.Errorf("the notes are %q", notes)
	}
	fill(t, charmap.Windows1252, "Étudiant;Identifiant;ID SIS;Pacman (2001)\n    Points Possible;;;100,00\nZoë;1001;7;{>87,5}\n",
		"Pacman (2001)", class.Canvas, team(87.5, "zoë|1001"))
	filled = fill(t, unicode.UTF8, "ID,Student,Pacman（2001）\n,Points Possible,100\n1001,A,{>1}\n", "Pacman", class.Canvas, team(1, "a|1001"))
	wantUnmatched(t, filled, "")
	fill(t, simplifiedchinese.GBK, "Student,ID,Pacman\n张三,1001,{>1}\n", "pacman", class.Canvas, team(1, "张三|1001"))
}

func TestMoodle(t *testing.T) {
	filled := fill(t, unicode.UTF8BOM, `ID,"Vollständiger Name",Bewertung,Bestwertung`+"\n"+
		`"Teilnehmer/in 1001","Renamed Student",{>"87,5"},"100,00"`+"\n"+
		`"Teilnehmer/in 1002","Student Two",,"100,00"`+"\n", "Bewertung", class.Moodle,
		team(87.5, "Student One|1001"), team(2, "Student Two|2002"))
	wantUnmatched(t, filled, "T2 3")
	for _, header := range []string{"Group", "Groupe"} {
		filled = fill(t, unicode.UTF8, "Identifier,Full name,Status,"+header+",Grade,Maximum grade\n"+
			"Participant 31,Student One,,Blue_Team,{>2},100\nParticipant 32,Student Two,,Reds,{>1},100\n"+
			"Participant 33,Student Three,,Reds,{>1},100\nParticipant 34,Student Four,,Idle,,100\n", "Grade", class.Moodle,
			team(1, "Reds|31"), team(2, "Blue Team|32"), team(3, "Gone|34"))
		wantUnmatched(t, filled, "T3 5")
	}
	// The gradebook has no participant numbers.
	fill(t, unicode.UTF8, "First name,Last name,ID number,Pacman\nStudent,One,1002,{>1}\nStudent,Two,1001,\n", "Pacman", class.Moodle,
		team(1, "Student One|1001"))
}

func TestBlackboard(t *testing.T) {
	filled := fill(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Pacman [Total Pts: 100 Score] |3001\"\r\n"+
			"\"张\"\t\"stwo\"\t\"sone\"\t\"{Needs Grading>1}\"\r\n\"Two\"\t\"Student\"\t\"s_two\"\t\"\"\r\n", "Pacman", class.Blackboard,
		team(1, "Student One|SOne"), team(2, "Student Two|stwo"))
	wantUnmatched(t, filled, "T2 3")
}

func TestBrightspaceMatchesByName(t *testing.T) {
	filled := fill(t, unicode.UTF8, "OrgDefinedId,Last Name,First Name,Pacman Points Grade <Numeric MaxPoints:100>,End-of-Line Indicator\n"+
		"#1002,One,Zoë,{>1},#\n#1001,Twin,Sam,,#\n#7,Twin,Sam,,#\n#5550123,Other,Name,{>3},#\n#8,Same,Al,,#\n", "Pacman", class.Brightspace,
		team(1, "Zoe\u0308 One|1001"), team(2, "Sam Twin|1002"), team(3, "Student Three|1003|5550123"),
		team(4, "Al Same|1004"), team(5, "Al Same|1005"))
	wantUnmatched(t, filled, "T2 T4 T5 3 4 6")
}

func TestADownloadAndASheetOfDifferentPlatforms(t *testing.T) {
	filled := fill(t, unicode.UTF8, "Student,ID,SIS User ID,SIS Login ID,Quiz,Pacman\n"+
		"A,12,0011,a,,{>1}\nB,11,99,b@example.edu,,{>1}\nC,13,98,c,13,\nD,14,97,d@example.edu,,{>3}\n", "Pacman", class.Gradescope,
		team(1, "X|x@example.edu|11", "Y|B@example.edu", "Z|z@example.edu"), team(2, "W|w@example.edu|13"), team(3, "|d"))
	wantUnmatched(t, filled, "T1 T2 4")
}

func TestByHand(t *testing.T) {
	filled := fill(t, unicode.UTF8, "sep=;\nMarks, autumn\n\nName;Student no;Email;Team;Mark\n"+
		"\"Smith, Alice\";1;;;{>1}\nBob;1002;;;{>2}\nCy;3;cy@example.edu;;{>3}\nDi Jones;4;;;{>3}\n;;;;\nEd;5;;reds;{>4}\nFlo;6;;Reds;{>4}\n",
		"Mark", class.ByHand, team(1, "alice_smith|alice_smith"), team(2, "1002|1002"),
		withPartners(team(3, "Inky|Inky"), "C <cy@example.edu>", "Di Jones", "1002"), team(4, "reds|reds"))
	wantUnmatched(t, filled, "T3")
}

func TestSheetsThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "no row of headers",
		"PK\x03\x04":                          "export the sheet as CSV",
		"Student;ID;Pacmen\n":                 `its columns are "Student", "ID", "Pacmen"`,
		"ID,Pacman (1),Pacman (2)\n":          "give the whole header",
		"ID,Pacman\n1,\n\"2,\n":               "line 3 has a quote",
		"\xff\xfeI\x00,\x00P":                 "cut short",
		"ID,\xb3\xd4\xb6\xb9\xc8\xcb\n":       "export it as UTF-8",
		strings.Repeat(",", sheet.MaxBytes+1): "32 MiB",
	} {
		if _, err := sheet.Read([]byte(text), "Pacman"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gave %v, want %q", text, err, want)
		}
	}
	if _, err := sheet.Read([]byte("Student,ID,Pacman\n"), "ID"); err == nil {
		t.Error("the students' ids would be overwritten")
	}
}
