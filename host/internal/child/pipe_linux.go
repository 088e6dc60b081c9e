package child

import (
	"io"
	"os"
)

func quickPipe(pipe *os.File) io.ReadWriter { return pipe }
