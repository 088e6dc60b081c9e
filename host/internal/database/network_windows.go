package database

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// onNetwork is true of a share, whether it is named by a UNC path, a drive letter or a link.
func onNetwork(path string) bool {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	root, err := windows.UTF16PtrFromString(filepath.VolumeName(path) + `\`)
	return err != nil || windows.GetDriveType(root) == windows.DRIVE_REMOTE
}
