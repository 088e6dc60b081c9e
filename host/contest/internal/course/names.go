package course

import (
	"cmp"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/pachost/pachost/host/internal/teamname"
)

const (
	// MostPartners is the size of the largest team.
	MostPartners   = 4
	longestPartner = 100
)

// A Name is what a team is called.
type Name struct {
	// Key is the ASCII name in addresses and results. It is unique whatever its case, and empty once the team has withdrawn.
	Key string
	// Typed is the name as the team typed it, or empty if that is not known.
	Typed string
}

func (n Name) String() string { return cmp.Or(n.Typed, n.Key) }

func shortened(text string, most int) string {
	characters := []rune(text)
	return string(characters[:min(len(characters), most)])
}

// fold is the same for texts that differ only in case, spacing, the width of letters or invisible characters.
func fold(text string) string {
	return teamname.OneLine(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, cases.Fold().String(norm.NFKC.String(text))))
}

// readName reads a name that is not blank. One without an ASCII letter or digit has a key made from its hash.
func readName(typed string) (Name, error) {
	name := Name{Key: teamname.Key(typed), Typed: shortened(teamname.OneLine(typed), teamname.Longest)}
	if teamname.Key(name.Typed) != name.Key { // sent again, as the team's form does, it would rename the team
		name.Typed = name.Key
	}
	switch {
	case strings.HasPrefix(fold(typed), fold(teamname.StaffPrefix)):
		return name, refuse(Invalid, "Names that start with %s are the instructor's. Choose another.", teamname.StaffPrefix)
	case name.Key == "" && !strings.ContainsFunc(name.Typed, unicode.IsLetter):
		return name, refuse(Invalid, "A team's name needs a letter or a digit.")
	case name.Key == "":
		name.Key = fmt.Sprintf("Team%.3X", hashOf(fold(name.Typed)))
	}
	return name, nil
}

// checkFree refuses a name that another team has, or will have if an upload passes its check.
func checkFree(tx *sql.Tx, name Name, team int64) error {
	var taken bool
	err := tx.QueryRow(`SELECT EXISTS (SELECT 1 FROM teams WHERE name = ?1 AND id != ?2)
		OR EXISTS (SELECT 1 FROM versions WHERE passed IS NULL AND new_name = ?1 COLLATE NOCASE AND team != ?2)`, name.Key, team).Scan(&taken)
	if taken {
		return refuse(Conflict, "The name %s is taken. Choose another; or if that team is yours, use its token.", name.Key)
	}
	return err
}

func readPartners(typed []string) ([]string, error) {
	partners := []string{}
	for _, partner := range typed {
		if partner = teamname.OneLine(partner); utf8.RuneCountInString(partner) > longestPartner {
			return nil, refuse(Invalid, "A partner's name may have at most %d characters.", longestPartner)
		}
		if partner != "" && !hasPerson(partners, partner) {
			partners = append(partners, partner)
		}
		if len(partners) > MostPartners {
			return nil, refuse(Invalid, "A team may have at most %d partners.", MostPartners)
		}
	}
	return partners, nil
}

func hasPerson(partners []string, person string) bool {
	return slices.ContainsFunc(partners, func(partner string) bool { return fold(partner) == fold(person) })
}

// likeness is the same for spellings that may be one person's: it also ignores accents, punctuation and the order of words.
func likeness(person string) string {
	words := strings.FieldsFunc(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) && r < 0x370 || r == '\'' || r == '’' { // other scripts' marks are vowels, not accents
			return -1
		}
		return r
	}, norm.NFD.String(fold(person))), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
	slices.Sort(words)
	return strings.Join(words, " ")
}
