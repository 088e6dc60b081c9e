package stdlib

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/languages"
)

var identifier = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z_]\w*$`) })

var hookNames = []string{"registerInitialState", "chooseAction", "final", "saveLearned"}

// Each language is asked whether a name is free, by a script that fails if it is not.
var (
	globalProbes = map[string]string{
		"Lua":        "assert(rawget(_G, 'NAME') == nil) local function NAME() end",
		"JavaScript": `if ("NAME" in globalThis || (function () { "use strict"; let NAME; })()) throw 0;`,
	}
	methodProbes = map[string]string{"Lua": "local _ = ({}).NAME", "JavaScript": `if ("NAME" in {}) throw 0;`}
)

// probed remembers each probe's verdict, since a function is added to many games.
var probed sync.Map

func checkFunc(f *scripting.Func, probes map[string]string, taken []string) error {
	if f == nil {
		return errors.New("a declaration holds a nil function")
	}
	if !identifier().MatchString(f.Name) || f.Body == nil || f.Price < 0 {
		return fmt.Errorf("the function %q needs a Name that scripts can spell, a Body, and a Price of 0 or more", f.Name)
	}
	if slices.Contains(taken, f.Name) {
		return fmt.Errorf("scripts already have a %s; choose another name", f.Name)
	}
	for _, language := range []string{"Lua", "JavaScript"} {
		if !runs(language, strings.ReplaceAll(probes[language], "NAME", f.Name)) {
			return fmt.Errorf("%s is a keyword or a built-in name in %s; choose another name", f.Name, language)
		}
	}
	return nil
}

func runs(language, source string) bool {
	if verdict, known := probed.Load(source); known {
		return verdict.(bool)
	}
	program, err := languages.Compile(map[string]string{"Lua": "probe.lua", "JavaScript": "probe.js"}[language], source)
	if err == nil {
		meter := &scripting.Meter{}
		meter.Start(100_000, 100_000)
		vm := program.NewVM(scripting.Config{Meter: meter})
		defer vm.Close()
		err = vm.Run()
	}
	probed.Store(source, err == nil)
	return err == nil
}

func checkFuncs(funcs []*scripting.Func, probes map[string]string, taken []string) error {
	for _, f := range funcs {
		if err := checkFunc(f, probes, taken); err != nil {
			return err
		}
		taken = append(taken, f.Name)
	}
	return nil
}

func (a *API) checkGlobals(funcs []*scripting.Func) error {
	taken := slices.Clone(hookNames)
	for _, f := range a.library.Funcs {
		taken = append(taken, f.Name)
	}
	for _, module := range a.library.Modules {
		taken = append(taken, module.Name)
	}
	return checkFuncs(funcs, globalProbes, taken)
}

func (a *API) checkMethods(class *scripting.Class, methods []*scripting.Func) error {
	if len(methods) == 0 {
		return nil
	}
	var taken []string
	for _, field := range class.Fields {
		taken = append(taken, field.Name)
	}
	for _, method := range a.library.MethodsOf(class) {
		taken = append(taken, method.Name)
	}
	return checkFuncs(methods, methodProbes, taken)
}

func (a *API) checkClasses(classes []*scripting.Class) error {
	for _, class := range classes {
		if class == nil || !identifier().MatchString(class.Name) ||
			slices.ContainsFunc(a.library.Classes, func(other *scripting.Class) bool { return other.Name == class.Name }) {
			return errors.New("each class of a declaration needs a Name that scripts can spell, and that no other class has")
		}
		if err := checkFuncs(class.Methods, methodProbes, nil); err != nil {
			return err
		}
	}
	return nil
}
