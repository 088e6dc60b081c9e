package capture

import "math/bits"

// A twister is Python 3's random.Random: MT19937, with Python's way of seeding it and of drawing from it.
type twister struct {
	words [twisterWords]uint32
	used  int
}

const twisterWords = 624

func newTwister(seed uint64) *twister {
	key := []uint32{uint32(seed)}
	if seed>>32 != 0 {
		key = append(key, uint32(seed>>32))
	}
	t := &twister{used: twisterWords}
	w := &t.words
	spread := func(i int) uint32 { return w[i-1] ^ w[i-1]>>30 }
	w[0] = 19650218
	for i := 1; i < twisterWords; i++ {
		w[i] = 1812433253*spread(i) + uint32(i)
	}
	i := 1
	advance := func() {
		if i++; i == twisterWords {
			w[0], i = w[twisterWords-1], 1
		}
	}
	for round := range twisterWords {
		j := round % len(key)
		w[i] = (w[i] ^ spread(i)*1664525) + key[j] + uint32(j)
		advance()
	}
	for range twisterWords - 1 {
		w[i] = (w[i] ^ spread(i)*1566083941) - uint32(i)
		advance()
	}
	w[0] = 1 << 31
	return t
}

func (t *twister) next() uint32 {
	w := &t.words
	if t.used == twisterWords {
		for i := range w {
			y := w[i]&(1<<31) | w[(i+1)%twisterWords]&(1<<31-1)
			w[i] = w[(i+397)%twisterWords] ^ y>>1 ^ (y&1)*0x9908b0df
		}
		t.used = 0
	}
	y := w[t.used]
	t.used++
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// real draws from [0, 1).
func (t *twister) real() float64 {
	high, low := uint64(t.next()>>5), uint64(t.next()>>6)
	return float64(high<<26|low) / (1 << 53)
}

// below draws from 0 to n-1.
func (t *twister) below(n int) int {
	for {
		if drawn := int(t.next() >> (32 - bits.Len(uint(n)))); drawn < n {
			return drawn
		}
	}
}

// between draws from least to most, both included.
func (t *twister) between(least, most int) int { return least + t.below(most-least+1) }
