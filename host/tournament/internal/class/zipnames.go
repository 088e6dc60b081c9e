package class

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/pachost/pachost/host/internal/charset"
)

// entryName is an entry's path in UTF-8, with slashes, and composed as it is everywhere but on macOS.
func entryName(entry *zip.File) string {
	name := entry.Name
	if copied, has := unicodePath(entry); has {
		name = copied
	}
	// In East Asian encodings a backslash may be half of a character, so it separates only where there is no slash.
	if utf8.ValidString(name) || !strings.Contains(name, "/") {
		name = strings.ReplaceAll(name, `\`, "/")
	}
	parts := strings.Split(name, "/")
	for i, part := range parts {
		parts[i] = norm.NFC.String(decodeName(part))
	}
	return strings.Join(parts, "/")
}

// unicodePath reads Info-ZIP's extra field, which holds a version, the checksum of the name that it was made for, and UTF-8.
func unicodePath(entry *zip.File) (name string, has bool) {
	const tag = 0x7075
	for extra := entry.Extra; len(extra) >= 4; {
		end := min(4+int(binary.LittleEndian.Uint16(extra[2:])), len(extra))
		if field := extra[4:end]; binary.LittleEndian.Uint16(extra) == tag && len(field) > 5 && utf8.Valid(field[5:]) {
			return string(field[5:]), binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(entry.Name))
		}
		extra = extra[end:]
	}
	return "", false
}

// unreadByte stands in a name for a byte whose encoding is not known.
var unreadByte = regexp.MustCompile(`\\x[89A-F][0-9A-F]`)

// decodeName reads a file's name that may be in a Western code page. In any other, it spells the bytes out.
func decodeName(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	foreign := func(r rune) bool { return r >= utf8.RuneSelf && !unicode.Is(unicode.Latin, r) }
	for _, page := range []*charmap.Charmap{charmap.CodePage437, charmap.CodePage850, charmap.Windows1252} {
		if text, _ := page.NewDecoder().String(name); !strings.ContainsFunc(text, foreign) && charset.Garbled(text) == 0 {
			return text
		}
	}
	var spelt strings.Builder
	for _, b := range []byte(name) {
		if b < utf8.RuneSelf {
			spelt.WriteByte(b)
		} else {
			fmt.Fprintf(&spelt, `\x%X`, b)
		}
	}
	return spelt.String()
}
