package host

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
)

const (
	replayFormat  = "pachost-replay"
	replayVersion = 1
	// replayBytes bounds a replay once it is unpacked, and replaySteps the memory that its steps then take.
	replayBytes = 256 << 20
	replaySteps = 4_000_000
	// envelopeBytes is room for all of a replayFile but its game.
	envelopeBytes = 256
)

// ErrAltered is the error of [ReadReplay] for a file that can be read, but is not as it was written.
var ErrAltered = errors.New("the replay has been altered since it was written: its checksum does not match")

var (
	errNoReplay    = errors.New("this is not a pachost replay")
	errLargeReplay = errors.New("the replay is over the limit of 256 MiB unpacked or 4,000,000 steps")
)

// A replayFile is stored as gzipped JSON.
type replayFile struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	SHA256  string          `json:"sha256"` // of Game, without white space between its tokens
	Game    json.RawMessage `json:"game"`
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// A compressor takes a megabyte, so a series reuses them.
var compressors = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

// Write stores the replay in a form that every later version reads. Such files are named *.replay. If the bots'
// marks would take it over 256 MiB unpacked, they are left out.
func (r *Replay) Write(w io.Writer) error {
	game, err := json.Marshal(r)
	if len(game) > replayBytes-envelopeBytes {
		game, err = json.Marshal(r.withoutMarks())
	}
	if err != nil {
		return err
	}
	if len(game) > replayBytes-envelopeBytes || len(r.Steps) > replaySteps {
		return errLargeReplay
	}
	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(w)
	if err := json.NewEncoder(compressor).Encode(replayFile{replayFormat, replayVersion, checksum(game), game}); err != nil {
		return err
	}
	return compressor.Close()
}

func (r *Replay) withoutMarks() *Replay {
	plain := *r
	plain.Steps = slices.Clone(r.Steps)
	for i := range plain.Steps {
		plain.Steps[i].Marks = nil
	}
	return &plain
}

// ReadReplay reads what [Replay.Write] wrote, gzipped or not. With [ErrAltered] it also returns the replay, so that
// Verify can say what differs.
func ReadReplay(r io.Reader) (*Replay, error) {
	data, err := unpackReplay(r)
	if err != nil {
		return nil, err
	}
	var file replayFile
	err = json.Unmarshal(data, &file)
	switch {
	case file.Format == replayFormat && file.Version > replayVersion:
		return nil, fmt.Errorf("the replay has format version %d; use a newer pachost", file.Version)
	case err != nil && bytes.Contains(data[:min(len(data), 64)], []byte(replayFormat)):
		return nil, damagedReplay(err)
	case file.Format != replayFormat || file.Version < 1:
		return nil, errNoReplay
	case hasTooManySteps(file.Game):
		return nil, errLargeReplay
	}
	replay := &Replay{}
	if err := json.Unmarshal(file.Game, replay); err != nil {
		return nil, damagedReplay(err)
	}
	if !file.isIntact() {
		return replay, ErrAltered
	}
	return replay, nil
}

func (f replayFile) isIntact() bool {
	var compact bytes.Buffer
	return checksum(f.Game) == f.SHA256 || json.Compact(&compact, f.Game) == nil && checksum(compact.Bytes()) == f.SHA256
}

// hasTooManySteps counts them without keeping them.
func hasTooManySteps(game []byte) bool {
	if bytes.Count(game, []byte(",")) < replaySteps {
		return false
	}
	var counted struct{ Steps []struct{} }
	_ = json.Unmarshal(game, &counted) // reading it in full finds the same faults
	return len(counted.Steps) > replaySteps
}

func unpackReplay(r io.Reader) ([]byte, error) {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(1)
	if errors.Is(err, io.EOF) {
		return nil, damagedReplay(errors.New("the file is empty"))
	} else if err != nil {
		return nil, err
	}
	r = buffered
	switch start[0] {
	case 0x1f:
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, damagedReplay(err)
		}
	case '{', ' ', '\t', '\r', '\n':
	default:
		return nil, errNoReplay
	}
	data, err := io.ReadAll(io.LimitReader(r, replayBytes+1))
	if err != nil {
		return nil, damagedReplay(err)
	}
	if len(data) > replayBytes {
		return nil, errLargeReplay
	}
	return data, nil
}

func damagedReplay(cause error) error {
	return fmt.Errorf("the replay is cut short or damaged (%w); copy or download it again", cause)
}
