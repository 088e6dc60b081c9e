package host

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/pachost/pachost/scripting"
)

// ErrTooLarge is the error of [ReadText] for a file above its limit.
var ErrTooLarge = errors.New("the file is larger than the limit of 1 MiB")

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// ReadText reads a bot, maze or config of up to 1 MiB as people save them: in UTF-8, UTF-16 or Windows-1252, with or
// without a byte-order mark, and with any line ends. It returns UTF-8 with LF.
func ReadText(r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, scripting.MaxSourceBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > scripting.MaxSourceBytes {
		return "", ErrTooLarge
	}
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	// DOS tools end a file with Ctrl-Z.
	return lineEnds.Replace(strings.TrimSuffix(strings.TrimLeft(mendBytes(data), "\ufeff"), "\x1a")), nil
}

// mendBytes reads what is not UTF-8 as Windows-1252, byte by byte, so a file that two editors have saved comes out whole.
func mendBytes(data []byte) string {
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

// wideEncoding is nil for a file in neither UTF-16 nor UTF-32.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII.
	zeroAt := func(i int) bool { return len(data) >= 2 && data[i] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
