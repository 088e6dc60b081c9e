// Package page holds the viewer's one offline page, and packs games for it.
//
// [Write] makes a file that stands alone. A site with many games instead holds [Files] once, and a small script from
// [WriteScript] for each game, and links to them with [Address]. Both show all that the replay's steps hold, so clear
// the logs, marks and fault messages that the reader may not see.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
)

//go:embed files
var embedded embed.FS

// Files is the shared viewer: index.html and what it needs, all in one folder. It works from disk, and under the content
// security policy "default-src 'self'".
func Files() fs.FS {
	files, _ := fs.Sub(embedded, "files") // it fails only for a malformed name
	return files
}

// ScriptSuffix must end the name of a game's script. The viewer loads nothing else, so that a link cannot make it run
// other scripts of the same site.
const ScriptSuffix = ".game.js"

// Address is the page that shows a game, relative to the folder of [Files]. The script's path is relative to that folder
// too, as in "../games/17.game.js". After any leading "../" it may hold only letters, digits and "-_./".
func Address(script string) string { return "index.html?game=" + script }

// A compressor takes a megabyte, so a tournament reuses them.
var compressors = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

// WriteScript writes one game for the shared viewer. It fails, having written nothing, if the replay does not verify.
// It is safe for concurrent use.
func WriteScript(w io.Writer, replay *host.Replay) error {
	recording, err := frames.Of(replay)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(&packed)
	if err := json.NewEncoder(compressor).Encode(recording); err != nil {
		return err
	}
	if err := compressor.Close(); err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "showGame(%d, \"%s\");\n", frames.Version, base64.StdEncoding.EncodeToString(packed.Bytes()))
	return err
}

var (
	scriptTag = regexp.MustCompile(`<script src="([a-z]+\.js)"></script>`)
	styleTag  = regexp.MustCompile(`<link rel="stylesheet" href="([a-z]+\.css)">`)
	policyTag = regexp.MustCompile(`content="default-src[^"]*"`)
)

// Write writes the viewer and one game as a single HTML file, which asks for nothing else.
func Write(w io.Writer, replay *host.Replay) error {
	var game strings.Builder
	if err := WriteScript(&game, replay); err != nil {
		return err
	}
	hashes := map[string]string{}
	inline := func(element, text string) string {
		sum := sha256.Sum256([]byte(text))
		hashes[element] += " 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
		return "<" + element + ">" + text + "</" + element + ">"
	}
	page := scriptTag.ReplaceAllStringFunc(file("index.html"), func(tag string) string {
		if name := scriptTag.FindStringSubmatch(tag)[1]; name != "start.js" {
			return inline("script", file(name))
		}
		return inline("script", game.String())
	})
	page = styleTag.ReplaceAllStringFunc(page, func(tag string) string {
		return inline("style", file(styleTag.FindStringSubmatch(tag)[1]))
	})
	icon := base64.StdEncoding.EncodeToString([]byte(file("icon.svg")))
	page = strings.Replace(page, `href="icon.svg"`, `href="data:image/svg+xml;base64,`+icon+`"`, 1)
	page = policyTag.ReplaceAllLiteralString(page, fmt.Sprintf(
		`content="default-src 'none'; img-src data:; script-src%s; style-src%s"`, hashes["script"], hashes["style"]))
	_, err := io.WriteString(w, page)
	return err
}

// file has the line ends that a browser hashes, however the source was checked out.
func file(name string) string {
	data, _ := embedded.ReadFile("files/" + name) // a test visits the page, which needs them all
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}
