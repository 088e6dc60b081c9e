// Package charset decodes text files as people save them.
package charset

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark and with any line ends, as UTF-8
// with LF. A file does not say which older encoding it is in, so one in any other is read as Windows-1252 too; doubtful is
// then the number of the first line that came out [Garbled], and is otherwise 0.
func Decode(data []byte) (text string, doubtful int) {
	if wide := Wide(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // what is malformed becomes U+FFFD
	}
	// DOS tools end a file with Ctrl-Z.
	text = lineEnds.Replace(strings.TrimSuffix(strings.TrimLeft(decodeMixed(data), "\ufeff"), "\x1a"))
	if utf8.Valid(data) {
		return text, 0
	}
	return text, Garbled(text)
}

// decodeMixed reads what is not UTF-8 as Windows-1252, byte by byte, so a file that two editors have saved comes out whole.
func decodeMixed(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		character, size := utf8.DecodeRune(data)
		if character == utf8.RuneError && size == 1 {
			character = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(character)
		data = data[size:]
	}
	return text.String()
}

// Wide is the encoding of a file in UTF-16 or UTF-32, and otherwise nil. It takes a byte-order mark for a character like
// any other, so decoding and encoding give the file back.
func Wide(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII.
	zeroAt := func(i int) bool { return len(data) >= 2 && data[i] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
