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
	if data, err = encodingOf(data).NewDecoder().Bytes(data); err != nil {
		return "", err
	}
	// DOS tools end a file with Ctrl-Z.
	return lineEnds.Replace(strings.TrimSuffix(strings.TrimLeft(string(data), "\ufeff"), "\x1a")), nil
}

func encodingOf(data []byte) encoding.Encoding {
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
	case starts("\ufeff"), utf8.Valid(data):
		return unicode.UTF8
	}
	return charmap.Windows1252
}
