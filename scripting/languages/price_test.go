package languages_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// holdToFirstList fails if a script costs more than it did under price list 1. A released price may never rise.
func holdToFirstList(t *testing.T, path string, s *session) {
	t.Helper()
	name := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
	for line := range strings.Lines(readFile(t, filepath.Join("..", "testdata", "prices1.txt"))) {
		if count, found := strings.CutPrefix(strings.TrimSpace(line), name+" "); found {
			if most, _ := strconv.ParseInt(count, 10, 64); s.meter.Used() > most {
				t.Errorf("%s costs %d, but cost %d under price list 1", name, s.meter.Used(), most)
			}
		}
	}
}

// The counts are part of the price list. If one must change, so must scripting.PricesVersion.
var pairCosts = map[string][2]int64{
	"beam":     {356209, 329015},
	"beliefs":  {122850, 122117},
	"deque":    {122383, 121623},
	"flood":    {108964, 108081},
	"frontier": {3520892, 3375208},
	"heap":     {745238, 771585},
	"learning": {140735, 130739},
	"memo":     {507340, 507345},
	"minimax":  {5854549, 5854552},
	"recent":   {796220, 810239},
	"search":   {6646685, 6740977},
}

func TestOneAlgorithmCostsTheSameInBothLanguages(t *testing.T) {
	for _, path := range scripts(t, "cost") {
		stem, isLua := strings.CutSuffix(path, ".lua")
		if !isLua {
			continue
		}
		t.Run(filepath.Base(stem), func(t *testing.T) {
			t.Parallel()
			var used [2]int64
			for i, path := range []string{stem + ".lua", stem + ".js"} {
				s := run(filepath.Base(path), readFile(t, path))
				if used[i] = s.meter.Used(); s.text() != readFile(t, stem+".lua.out") {
					t.Errorf("%s printed %s", path, s.text())
				}
				holdToFirstList(t, path, s)
			}
			if want := pairCosts[filepath.Base(stem)]; used != want || 10*max(used[0], used[1]) > 11*min(used[0], used[1]) {
				t.Errorf("they cost %d, want %d and within a tenth of each other", used, want)
			}
		})
	}
}

// costOf is what a statement adds to the cost of a script.
func costOf(t *testing.T, file, setup, statement string) int64 {
	t.Helper()
	with, without := run(file, setup+"\n"+statement), run(file, setup)
	if with.fault != nil {
		t.Fatal(with.fault)
	}
	return with.meter.Used() - without.meter.Used()
}

func TestOneStepCostsTheSameInBothLanguages(t *testing.T) {
	const (
		lua = `local list, map, a, b = {}, { k = 1, l = 2 } for i = 1, 641 do list[i] = i end
			local function two() return 1, 2 end a, b = two()`
		js = `let list = [], map = new Map([["k", 1], ["l", 2]]), record = { k: 1, l: 2 }, a, b; for (let i = 1; i <= 641; i++) list.push(i);
			function two() { return [1, 2]; } [a, b] = two();`
	)
	for _, pair := range [][2]string{
		{"table.remove(list, 1)", "list.shift()"}, {"table.insert(list, 1, 0)", "list.unshift(0)"},
		{"table.insert(list, 301, 0)", "list.splice(300, 0, 0)"}, {"table.remove(list, 601)", "list.splice(600, 1)"},
		{"a = map.k", "a = map.get('k')"}, {"a = map.k", "a = map.has('k')"}, {"map.k = 2", "map.set('k', 2)"},
		{"a, b = b, a", "[a, b] = [b, a]"}, {"a, b = list[1], list[2]", "[a, b] = list"}, {"a, b = two()", "[a, b] = two()"},
		{"local k, l = map.k, map.l", "const { k, l } = record"}, {"for k, v in pairs(map) do end", "for (const [k, v] of map);"},
		{"for k, v in pairs(map) do end", "for (const [k, v] of Object.entries(record));"}, {"for k in pairs(map) do end", "for (const k in record);"},
		{"for i, v in ipairs(list) do end", "for (const [i, v] of list.entries());"}, {"for _, v in ipairs(list) do end", "for (const v of list);"},
	} {
		if inLua, inJS := costOf(t, "bot.lua", lua, pair[0]), costOf(t, "bot.js", js, pair[1]); inLua != inJS {
			t.Errorf("%s costs %d, but %s costs %d", pair[0], inLua, pair[1], inJS)
		}
	}
}

func TestSearchPaysForWhatItVisits(t *testing.T) {
	for _, search := range []string{
		"includes(3)", "indexOf(3)", "lastIndexOf(last)", "some((n) => n === 3)", "every((n) => n < 3)", "find((n) => n === 3)",
		"findIndex((n) => n === 3)", "findLast((n) => n === last)", "findLastIndex((n) => n === last)",
	} {
		for _, kind := range []string{"Array", "Int32Array"} {
			cost := func(length int) int64 {
				return costOf(t, "bot.js", fmt.Sprintf("const list = %s.from({ length: %d }, (_, i) => i), last = list.length - 4;", kind, length), "list."+search)
			}
			if short, long := cost(100), cost(5000); short != long || long > 25 {
				t.Errorf("%s costs %d on a short %s, and %d on a long one", search, short, kind, long)
			}
		}
	}
}

// The two sorts make different comparisons, but each costs the same.
func TestSortingNumbersCostsMuchTheSameInBothLanguages(t *testing.T) {
	inLua := costOf(t, "bot.lua", "local list = {} for i = 1, 100 do list[i] = i * 7919 % 1009 end", "table.sort(list)")
	inJS := costOf(t, "bot.js", "const list = []; for (let i = 1; i <= 100; i++) list.push(i * 7919 % 1009);", "list.sort((a, b) => a - b)")
	if 2*inJS > 3*inLua {
		t.Errorf("it costs %d in Lua, but %d in JavaScript", inLua, inJS)
	}
}
