package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// A Seed is the root of a random stream. Streams are derived one way, so none tells anything of its parent or of
// another.
type Seed [sha256.Size]byte

// NewSeed makes the root of a game's streams.
func NewSeed(number int64) Seed { return Seed{}.Derive("game", number) }

// Derive makes the seed of one use, such as ("seat", 1).
func (s Seed) Derive(label string, number int64) Seed {
	var buffer [64]byte
	return sha256.Sum256(append(binary.BigEndian.AppendUint64(append(buffer[:0], s[:]...), uint64(number)), label...))
}

// Rand starts the seed's stream. It is ChaCha8, so that draws a bot has seen predict none that it has not.
func (s Seed) Rand() *rand.Rand { return rand.New(rand.NewChaCha8(s)) }
