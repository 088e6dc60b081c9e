package host

import (
	"errors"
	"io"

	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/scripting"
)

// ErrTooLarge is the error of [ReadText] for a file above its limit.
var ErrTooLarge = errors.New("the file is larger than the limit of 1 MiB")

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
	text, _ := charset.Decode(data)
	return text, nil
}
