package lua

import (
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// Bots' games depend on the order of a walk, which is that of gopher-lua's own table.
func TestTableAgreesWithGopherLuas(t *testing.T) {
	fillBoxed()
	keys := []glua.LValue{glua.LTrue, glua.LFalse}
	for i := range 40 {
		keys = append(keys, glua.LString("k"+strconv.Itoa(i)), glua.LNumber(i-5), glua.LNumber(i)+0.5, newTable(0, 0).value())
	}
	shared := []glua.LValue{keys[2], keys[6], keys[10]}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		ours, theirs := newTable(random.IntN(6), random.IntN(12)), &glua.LTable{Metatable: glua.LNil}
		ours.keys, ours.sharedKeys = shared[:0], true
		for step := range random.IntN(400) {
			key, value := keys[random.IntN(1+int(seed)%len(keys))], integer(step)
			if step < int(seed%4) {
				key = shared[step]
			} else if random.IntN(4) == 0 {
				value = glua.LNil
			}
			ours.set(key, value)
			theirs.RawSet(key, value)
		}
		for _, key := range keys {
			if got, want := ours.get(key), theirs.RawGet(key); got != want {
				t.Fatalf("seed %d: %v holds %v, want %v", seed, key, got, want)
			}
		}
		for key, first := glua.LNil, true; first || key != glua.LNil; first = false {
			want, _ := theirs.Next(key)
			if key, _, _ = ours.next(key); key != want {
				t.Fatalf("seed %d: the walk came to %v, want %v", seed, key, want)
			}
		}
		if shared[0] != keys[2] || shared[1] != keys[6] || shared[2] != keys[10] {
			t.Fatalf("seed %d: the shared keys are now %v", seed, shared)
		}
	}
}

func TestAnotherLayoutIsNoticed(t *testing.T) {
	if err := checkLayout(); err != nil {
		t.Fatal(err)
	}
	type pointer struct{ reg *registers }
	for _, other := range []any{
		struct{}{},
		struct{ _, reg *registers }{},
		struct{ reg uintptr }{},
		struct {
			reg *struct{ array, top []glua.LValue }
		}{},
	} {
		if vmkit.StartsLike(reflect.TypeOf(pointer{reg: nil}), reflect.TypeOf(other)) {
			t.Errorf("%T passes", other)
		}
	}
}
