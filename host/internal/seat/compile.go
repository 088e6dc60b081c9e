package seat

import (
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/languages"
)

// A series plays the same few files again and again, so small ones are compiled once.
const (
	keptPrograms    = 32
	keptSourceBytes = 64 << 10
)

var programs = sync.OnceValue(func() *lru.Cache[[2]string, scripting.Program] {
	cache, _ := lru.New[[2]string, scripting.Program](keptPrograms) // fails only for a size below 1
	return cache
})

func compile(file, source string) (scripting.Program, error) {
	if program, kept := programs().Get([2]string{file, source}); kept {
		return program, nil
	}
	program, err := languages.Compile(file, source)
	if err == nil && len(source) <= keptSourceBytes {
		programs().Add([2]string{file, source}, program)
	}
	return program, err
}
