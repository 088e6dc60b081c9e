//go:build unix

package host

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func mustWrite(t *testing.T, path, text string, mode os.FileMode) os.FileMode {
	t.Helper()
	if err := WriteFile(path, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
	info, err := os.Lstat(path)
	if err != nil {
		t.Fatal(err)
	}
	return info.Mode()
}

func TestWriteFileKeepsToTheUmaskAndToAFilesOwnMode(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "new", "marks.csv")
	made := mustWrite(t, path, "a", 0o666)
	if err := os.Chmod(path, 0o664); err != nil {
		t.Fatal(err)
	}
	if kept, secret := mustWrite(t, path, "b", 0o666), mustWrite(t, path, "c", 0o600); made != 0o640 || kept != 0o664 || secret != 0o600 {
		t.Errorf("the modes are %v, %v and %v", made, kept, secret)
	}
}

func TestWriteFileWritesThroughLinksAndPipes(t *testing.T) {
	folder := t.TempDir()
	link, pipe := filepath.Join(folder, "link"), filepath.Join(folder, "pipe")
	if os.Symlink("target", link) != nil || syscall.Mkfifo(pipe, 0o600) != nil {
		t.Fatal("cannot make the files")
	}
	for _, text := range []string{"to a file that is not there", "to one that is"} {
		mode := mustWrite(t, link, text, 0o666)
		if got, _ := os.ReadFile(filepath.Join(folder, "target")); string(got) != text || mode&os.ModeSymlink == 0 {
			t.Errorf("the link is %v, and its target holds %q", mode, got)
		}
	}
	read := make(chan []byte)
	go func() {
		data, _ := os.ReadFile(pipe)
		read <- data
	}()
	if mode := mustWrite(t, pipe, "piped", 0o666); mode&os.ModeNamedPipe == 0 {
		t.Errorf("the pipe is now %v", mode)
	} else if got := <-read; string(got) != "piped" {
		t.Errorf("the pipe gave %q", got)
	}
}

func TestALockedFileIsExplainedOnWindows(t *testing.T) {
	locked := &os.LinkError{Op: "rename", Err: syscall.Errno(32)}
	if !strings.Contains(explainLock(locked, "windows").Error(), "Excel") || strings.Contains(explainLock(locked, "linux").Error(), "Excel") {
		t.Error("only Windows means a lock by that number")
	}
}
