package class_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/host/tournament/internal/class"
)

// checkPlatform also sees that nothing public comes from the download's names.
func checkPlatform(t *testing.T, download files, platform class.Platform, wants map[string]want) class.Class {
	t.Helper()
	c := checkBoth(t, download, platform, wants)
	for _, team := range c.Teams {
		public := strings.ToLower(team.Key + team.Name + team.Problem + team.Bot.Name)
		named := team.Bot.File != "" && team.Bot.File != "myTeam.lua" && team.Bot.File != "myTeam.js"
		if named || strings.Contains(public, "student") || strings.Contains(public, strings.ToLower(team.IDs[0])) {
			t.Errorf("%v would publish %q and %q", team.IDs, public, team.Bot.File)
		}
	}
	return c
}

func TestCanvas(t *testing.T) {
	c := checkPlatform(t, files{
		"onestudent_1001_5001_myTeam.lua": lua, "onestudent_1001_5002_name-1.txt": "Équipe étoile", "onestudent_1001_5003_learned.json": "{}",
		"twostudent_LATE_1002_5007_myTeam-1.js": js, "twostudent_1002_5004_myTeam.js": "// earlier\n" + js,
		"team3_1003_5009_my bot.lua": "-- team: Ghostbusters\n" + lua, "team3_1003_5010_pachost.d-1.lua": types,
		"team_7_1004_5011_student.lua": lua, "fivestudent_1005_5012_2026_12_student.lua": lua,
		"sixstudent_1006_5013_1001_5001_myTeam.lua": lua,
		"学生_1007_5014_project.zip":                  files{"p/mybot.lua": "-- team: 吃豆人\n" + lua}.zipped(t),
		"eightstudent_1008_text.html":               "<html>", "ninestudent_LATE_1009_link.html": "<html>",
		"tenstudent_1010_5015_student.py":                                         py,
		"elevenstudent_1011_5016_myTeam-0b5e8a52-6f0c-4d7e-9a31-2c4f6e8a0b1d.lua": lua, "elevenstudent_1011_5017_student.lua": js,
		"LATE_anon_aB3xZ_5018_myTeam.lua": lua, "latestudent.lua": lua, "twelvestudent_1012_5019_unzipped/mybot.lua": lua,
	}, class.Canvas, map[string]want{
		"1001": {key: "quipetoile", name: "Équipe étoile", learned: true}, "1002": {file: "myTeam-1.js", late: true},
		"1003": {key: "Ghostbusters", file: "my bot.lua"}, "1004": {}, "1005": {}, "1006": {}, "1007": {name: "吃豆人"},
		"1008": {problem: "typed text"}, "1009": {problem: "a link", late: true}, "1010": {problem: "Python"}, "1011": {file: "0b1d.lua"},
		"aB3xZ": {late: true}, "latestudent": {}, "1012": {},
	})
	wantSkipped(t, c, "5004_myTeam.js", "earlier attempt")
}

func TestNamesMadeByHandAreNoPlatforms(t *testing.T) {
	for _, download := range []files{
		{"alice_2026_12_bot.lua": lua, "bob_2026_12_bot.lua": lua},
		{"team_1_2_a.lua": lua, "team_3_4_a.lua": lua},
		{"bot_100_200_final.lua": lua, "alice.lua": lua, "bob.lua": lua},
		{"team-red/myTeam.lua": lua, "team-blue/myTeam.lua": lua},
		{"alice/.git/HEAD": "", "alice/myTeam.lua": lua, "bob/.git/HEAD": "", "bob/myTeam.lua": lua},
		{"submission_1/myTeam.lua": lua, "submission_2/myTeam.lua": lua},
	} {
		if c := read(t, download.folder(t)); c.Platform != class.ByHand || len(c.Teams) < 2 {
			t.Errorf("%v is read as %d teams from %s", download, len(c.Teams), c.Platform)
		}
	}
}

func TestMoodle(t *testing.T) {
	checkPlatform(t, files{
		"Student One_1001_assignsubmission_file/src/myTeam.lua": lua, "Student One_1001_assignsubmission_onlinetext/onlinetext.html": "",
		"Student Two_1002_assignsubmission_file_/myTeam.js":   js,
		"Student Three_1003_assignsubmission_file_my_team.js": js, "Student Three_1003_assignsubmission_file_name.txt": "Inky",
		"Étudiant_1004_assignsubmission_onlinetext_onlinetext.html": "",
		"Participant_1005_assignsubmission_file/student.zip":        files{"student.lua": lua}.zipped(t),
		"Group 7_31_assignsubmission_file/myTeam.lua":               lua, "Default group_assignsubmission_file/myTeam.lua": lua,
	}, class.Moodle, map[string]want{
		"1001": {}, "1002": {}, "1003": {key: "Inky"}, "1004": {problem: "typed text"}, "1005": {}, "31": {}, "Default group": {},
	})
}

func TestBlackboard(t *testing.T) {
	const one, two = "Pac_man_s_one_attempt_2026-03-01-14-05-09", "Pac_man_s_two_attempt_2026-03-02-09-00-41"
	c := checkPlatform(t, files{
		one + "_my%54eam.lua": lua, one + "_other.lua": "-- other\n" + lua,
		one + ".txt": "Nom : Student One (s_one)\r\nComments:\r\nFiles:\r\n\tOriginal filename: notes.pdf\r\n" +
			"\tFilename: " + one + "_my%54eam.lua\r\n" +
			"\r\nFichiers :\r\n\tNom d'origine : myTeam.lua\r\n\tNom de fichier : " + one + "_my%54eam.lua\r\n",
		"Pac_man_s_two_attempt_2026-02-28-23-00-00_myTeam.lua": lua, two + "_bot.js": js,
		"Pac_man_s_three_attempt_2026-03-01-10-00-00_myTeam.lua": lua,
		"Pac_man_s_three_attempt_2026-03-03-10-00-00.txt":        "Name: Student (Jr) Three (s_three)\n",
	}, class.Blackboard, map[string]want{
		"s_one": {file: "eam.lua"}, "s_two": {file: "bot.js"}, "s_three": {problem: "nothing in the latest attempt"},
	})
	wantSkipped(t, c, "23-00-00_myTeam.lua", "earlier attempt")
}

func TestGradescope(t *testing.T) {
	const index = `---
submission_5001:
  :submitters:
  - :name: Student One
    :sid: '0011'
    :email: one@example.edu
  - :name: Student Two
    :sid:
    :email: two@example.edu
  :created_at: 2026-03-02 14:05:09.123456000 Z
  :results: !ruby/hash:ActiveSupport::HashWithIndifferentAccess
    score: 0.0
...
submission_5002:
  :submitters:
  - {":name": Student One, ":sid": 0011, ":email": one@example.edu}
  :created_at: 2026-03-01 14:05:09.000000000 -08:00
---
submission_5003:
  :submitters:
  - :name: !binary |-
      w4l0dWRpYW50
    :sid: 13
    :email: three@example.edu
`
	const top = "assignment_2001_export/"
	download := files{
		top + "submission_metadata.yml": index, top + "submission_5001/myTeam.lua": lua, top + "submission_5002/myTeam.js": js,
		top + "submission_5004/student.js": js,
	}
	c := checkPlatform(t, download, class.Gradescope, map[string]want{
		"one@example.edu 0011 two@example.edu": {file: "5001/myTeam.lua"}, "three@example.edu 13": {problem: "nothing"}, "submission_5004": {},
	})
	wantSkipped(t, c, "submission_5002", "earlier attempt")
	download[top+"submission_metadata.yml"] = "submission_5001:\n  a: [\n"
	_, err := class.Read(download.folder(t), class.Options{})
	if err == nil || !strings.Contains(err.Error(), "submission_metadata.yml: yaml: line") {
		t.Errorf("a broken index gave %v", err)
	}
}

func TestGitClones(t *testing.T) {
	download := files{
		"pacman-submissions/pacman-student-one/myTeam.lua": lua, "pacman-submissions/pacman-student-one/.git/hooks/mybot.js": js,
		"pacman-submissions/pacman-student-two/README.md": "", "pacman-submissions/pacman-student-two/.git/HEAD": "",
	}
	wants := map[string]want{"student-one": {}, "student-two": {problem: "text file"}}
	checkPlatform(t, download, class.GitHub, wants)
	check(t, read(t, filepath.Join(download.folder(t), "pacman-submissions")), class.GitHub, wants)
	checkPlatform(t, files{
		"hw-1-octo/.git/HEAD": "", "hw-1-octo/mybot.js": js, "hw-1-reds/.git/HEAD": "", "hw-1-reds/mybot.js": js,
		"grades.csv": "github_username,roster_identifier,student_repository_name\nred1,r1@example.edu,hw-1-reds\nred2,,hw-1-reds\n",
	}, class.GitHub, map[string]want{"octo": {}, "red1 r1@example.edu red2": {}})
}

func TestBrightspace(t *testing.T) {
	checkPlatform(t, files{
		"index.html": "<html>",
		"1001-2001 - Student One - Mar 1, 2026 905 AM/myTeam.lua":           lua,
		"1001-2001 - Student One - Mar 1, 2026 1130 AM/myTeam.js":           js,
		"1001-2001 - Student One - Feb 28, 2026 1159 PM/myTeam.lua":         lua,
		"1002-2001 - Student Two-Smith - Mar 2, 2026 1205 AM - myTeam.lua":  lua,
		"1002-2001 - Student Two-Smith - Mar 2, 2026 105 AM - my - bot.js":  js,
		"1003-2001 - Student Three 5550123 - 2 mars 2026 1405/student.docx": "",
		"1004-2001 - Student Four - Sept 30, 2026 905 AM/myTeam.lua":        lua,
		"1004-2001 - Student Four - Oct 1, 2026 905 AM/myTeam.mjs":          js,
	}, class.Brightspace, map[string]want{
		"1001": {file: "1130 AM/myTeam.js"}, "1002": {file: "bot.js"}, "1003": {problem: "Word"}, "1004": {problem: "name with .js"},
	})
}
