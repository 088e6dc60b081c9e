package viewer

import "github.com/pachost/pachost/host/internal/page"

// ScriptSuffix has moved to package page.
const ScriptSuffix = page.ScriptSuffix

// These have moved to package page.
var (
	Files       = page.Files
	Address     = page.Address
	WriteScript = page.WriteScript
)
