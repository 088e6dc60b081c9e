// Package sheet fills in one column of a mark sheet that a course platform has exported, and changes no other byte of it.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"github.com/pachost/pachost/host/internal/charset"
)

// MaxBytes is the size of the largest sheet that is read.
const MaxBytes = 32 << 20

const (
	separators = ",;\t|"
	// headerRows is how far down the header may be, under titles.
	headerRows = 20
)

// A Sheet is a file with its header and the column of the marks found.
type Sheet struct {
	// text is the file, in UTF-8 if it was in a wide encoding and otherwise as it came.
	text      string
	wide      encoding.Encoding
	separator byte
	headers   []string
	column    int
	// students are the rows that name one, and maxima is Canvas's row of the points possible, if there is one.
	students []student
	maxima   []string
	// doubtful is the first line whose encoding is unknown.
	doubtful int
}

// A student is a row with its values decoded, and as many of them as there are headers.
type student struct {
	row
	values []string
}

// headerSuffix is what Canvas, Blackboard and Brightspace add to an assignment's name, folded.
var headerSuffix = regexp.MustCompile(`\s*(\(\d+\)|\[[^\]]*\]\s*\|\s*\d+|\|\s*\d+|points grade(\s*<.*>)?|<.*>)$`)

// Read finds a column by its header, which may be given without what the platform adds to it.
func Read(data []byte, column string) (*Sheet, error) {
	switch {
	case len(data) > MaxBytes:
		return nil, errors.New("it is larger than the limit of 32 MiB")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("it is a spreadsheet program's own file; export the sheet as CSV")
	}
	s := &Sheet{text: string(data), wide: charset.Wide(data)}
	_, s.doubtful = charset.Decode(data)
	if s.wide != nil {
		s.text, _ = s.wide.NewDecoder().String(s.text) // what is malformed becomes U+FFFD
		if again, _ := s.wide.NewEncoder().String(s.text); again != string(data) {
			return nil, errors.New("it is damaged or cut short; export it again")
		}
	}
	rows, err := s.findHeader(column)
	if err != nil {
		return nil, err
	}
	s.findStudents(rows)
	return s, nil
}

func (r row) values() []string {
	values := make([]string, len(r.cells))
	for i, c := range r.cells {
		if values[i] = c.text; !utf8.ValidString(c.text) {
			values[i], _ = charset.Decode([]byte(c.text))
		}
		values[i] = strings.TrimSpace(values[i])
	}
	return values
}

// fold makes text alike that differs only in case, spacing or the way that its accents are encoded.
func fold(text string) string {
	return cases.Fold().String(norm.NFKC.String(strings.Join(strings.Fields(text), " ")))
}

// columnsNamed gives the headers that match best.
func columnsNamed(headers []string, name string) (columns []int) {
	for _, matches := range []func(header string) bool{
		func(header string) bool { return header == name },
		func(header string) bool { return fold(header) == fold(name) },
		func(header string) bool { return headerSuffix.ReplaceAllString(fold(header), "") == fold(name) },
		func(header string) bool { before, _, _ := strings.Cut(header, "<"); return fold(before) == fold(name) },
	} {
		for i, header := range headers {
			if header != "" && matches(header) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// findHeader takes the widest row near the top that has the column, under any separator. It returns the rows below.
func (s *Sheet) findHeader(column string) (below []row, err error) {
	var widest []string
	var columns []int
	var unclosed int
	for _, separator := range []byte(separators) {
		rows, open := split(s.text, separator)
		for i, r := range rows[:min(len(rows), headerRows)] {
			values := r.values()
			if filled(values) > filled(widest) {
				widest = values
			}
			if named := columnsNamed(values, column); named != nil && filled(values) > max(filled(s.headers), 1) {
				s.separator, s.headers, columns, below, unclosed = separator, values, named, rows[i+1:], open
			}
		}
	}
	switch {
	case filled(widest) < 2:
		return nil, errors.New("it has no row of headers; export the sheet as CSV, with a column for the assignment")
	case columns == nil && s.doubtful > 0:
		return nil, fmt.Errorf("it has no column %q, but its encoding is neither Unicode nor Windows-1252; export it as UTF-8", column)
	case columns == nil:
		return nil, fmt.Errorf("it has no column %q; its columns are %s", column, quoted(widest))
	case len(columns) > 1:
		return nil, fmt.Errorf("it has %d columns %q, such as %q and %q; give the whole header, or rename one",
			len(columns), column, s.headers[columns[0]], s.headers[columns[1]])
	case unclosed > 0:
		return nil, fmt.Errorf("line %d has a quote that is never closed; export the sheet again", unclosed)
	case identityHeader.MatchString(fold(s.headers[columns[0]])):
		return nil, fmt.Errorf("the column %q says who the students are; give the column for the marks", column)
	}
	s.column = columns[0]
	return below, nil
}

func filled(values []string) (count int) {
	for _, value := range values {
		if value != "" {
			count++
		}
	}
	return count
}

func quoted(values []string) string {
	const most = 60
	var names []string
	for _, value := range values[:min(len(values), most)] {
		if value != "" {
			names = append(names, fmt.Sprintf("%.80q", value))
		}
	}
	return strings.Join(names, ", ")
}

// findStudents leaves out blank rows, repeated headers, and the rows that Canvas puts above the students.
func (s *Sheet) findStudents(rows []row) {
	for _, r := range rows {
		values := r.values()
		values = append(values, make([]string, max(len(s.headers)-len(values), 0))...)
		switch {
		case s.students == nil && slices.ContainsFunc(values, maximaRow.MatchString):
			s.maxima = values
		case filled(values) == 0, slices.Equal(values, s.headers):
		case s.students == nil && values[0] == "" && slices.ContainsFunc(values, postingRow.MatchString):
		default:
			s.students = append(s.students, student{r, values})
		}
	}
}

var (
	maximaRow  = regexp.MustCompile(`(?i)points\s+possible`)
	postingRow = regexp.MustCompile(`^(Manual Posting|Muted)$`)
	// maximumInHeader is as Blackboard and Brightspace write it.
	maximumInHeader = regexp.MustCompile(`(?:Total Pts|MaxPoints):\s*([\d.,]+)`)
)

// maximum is the most points that the sheet allows in the column, or 0 if it does not say.
func (s *Sheet) maximum() float64 {
	text := ""
	if stated := maximumInHeader.FindStringSubmatch(s.headers[s.column]); stated != nil {
		text = stated[1]
	} else if s.maxima != nil {
		text = s.maxima[s.column]
	} else if columns := columnsNamed(s.headers, "Maximum grade"); columns != nil && s.students != nil {
		text = s.students[0].values[columns[0]]
	}
	maximum, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // 0 stands for what is no number
	return maximum
}
