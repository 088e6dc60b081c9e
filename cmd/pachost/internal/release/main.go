// Release builds an archive of the command for each system, with a list of their checksums. From the checkout's root:
//
//	go run ./cmd/pachost/internal/release [-version v1.2.3] [-out dist] [SYSTEM/CPU ...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// extras go into every archive beside the command, so that the sample config and the docs' links work there.
var extras = []string{"LICENSE", "README.md", "config.yaml", "docs", "bots"}

func main() {
	version := flag.String("version", "", "the release's name (default: what git describe says)")
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*version, *out, targets); err != nil {
		log.Fatal(err)
	}
}

func release(version, out string, targets []string) error {
	if version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return fmt.Errorf("git cannot name this release, so give -version: %w", err)
		}
		version = strings.TrimSpace(string(described))
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums strings.Builder
	for _, target := range targets {
		name, archive, err := pack(version, target)
		if err == nil {
			err = os.WriteFile(filepath.Join(out, name), archive, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		fmt.Println(filepath.Join(out, name))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()), 0o644)
}

// pack builds one archive, which holds one folder of its own name.
func pack(version, target string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "pachost-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	system, cpu, _ := strings.Cut(target, "/")
	name = fmt.Sprintf("pachost-%s-%s-%s", version, system, cpu)
	folder := filepath.Join(stage, name) + string(filepath.Separator)
	build := exec.Command("go", "build", "-trimpath", "-o", folder,
		"-ldflags", "-s -w -X github.com/pachost/pachost/cmd/pachost/cli.release="+version, "./cmd/pachost")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+cpu), os.Stderr
	if err := errors.Join(build.Run(), copyExtras(folder), writeNotices(folder, "./cmd/pachost", build.Env)); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		name, err = name+".zip", writeZip(&packed, os.DirFS(stage))
	} else {
		name, err = name+".tar.gz", writeTar(&packed, os.DirFS(stage))
	}
	return name, packed.Bytes(), err
}

func copyExtras(folder string) error {
	for _, extra := range extras {
		err := filepath.WalkDir(extra, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || filepath.Ext(path) == ".go" && extra != "docs" {
				return err
			}
			data, err := os.ReadFile(path)
			copied := filepath.Join(folder, path)
			return errors.Join(err, os.MkdirAll(filepath.Dir(copied), 0o755), os.WriteFile(copied, data, 0o644))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func writeZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

// writeTar sets modes itself, since Windows has no bit for an executable, and leaves out the builder's user name.
func writeTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, infoErr := entry.Info()
		data, readErr := fs.ReadFile(files, path)
		if err := errors.Join(infoErr, readErr); err != nil {
			return err
		}
		header := &tar.Header{Name: path, Size: int64(len(data)), Mode: 0o644, ModTime: info.ModTime()}
		if entry.Name() == "pachost" {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		_, err = archive.Write(data)
		return err
	})
	return errors.Join(err, archive.Close(), compressed.Close())
}
