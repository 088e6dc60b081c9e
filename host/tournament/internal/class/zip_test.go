package class_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io/fs"
	"strings"
	"testing"

	"github.com/pachost/pachost/host/tournament/internal/class"
)

// zipOf stores a bot under each header, as the header stands.
func zipOf(t *testing.T, headers ...zip.FileHeader) string {
	t.Helper()
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, header := range headers {
		header.CRC32 ^= crc32.ChecksumIEEE([]byte(lua))
		header.CompressedSize64, header.UncompressedSize64 = uint64(len(lua)), max(header.UncompressedSize64, uint64(len(lua)))
		w, err := archive.CreateRaw(&header)
		if err == nil {
			_, err = w.Write([]byte(lua))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func TestNamesInZipFiles(t *testing.T) {
	const gbk = "\xc0\xee\xcb\xc4.lua"
	extra := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, 15, 0, 1}, crc32.ChecksumIEEE([]byte(gbk)))
	c := read(t, zipFile(t, zipOf(t,
		zip.FileHeader{Name: `powershell\src\myTeam.lua`}, zip.FileHeader{Name: "Zoe\u0308.lua"}, zip.FileHeader{Name: "Jos\x82.lua"},
		zip.FileHeader{Name: gbk, Extra: append(extra, "李四.lua"...)},
		zip.FileHeader{Name: "\xd5\xc5\xc8\xfd.lua"}, zip.FileHeader{Name: "\xcd\xf5\xce\xe5.lua"},
	)))
	check(t, c, class.ByHand, map[string]want{
		"powershell": {key: "powershell"}, "Zoë": {key: "Zo", name: "Zoë"}, "José": {key: "Jos", name: "José"}, "李四": {name: "李四"},
		`\xD5\xC5\xC8\xFD`: {}, `\xCD\xF5\xCE\xE5`: {},
	})
	wantNote(t, c, `\xD5\xC5\xC8\xFD.lua: the name's encoding`)
}

func TestOneStudentsZipFileHarmsNobodyElse(t *testing.T) {
	link := zip.FileHeader{Name: "myTeam.lua"}
	link.SetMode(fs.ModeSymlink)
	deep, many, heavy := files{"myTeam.lua": lua}.zipped(t), make([]zip.FileHeader, 10_001), files{}
	for range 3 {
		deep = files{"inner.zip": deep}.zipped(t)
	}
	for i := range many {
		many[i].Name = fmt.Sprint(i)
	}
	for i := range 10 {
		heavy[fmt.Sprint(i, ".zip")] = strings.Repeat("\x00", 16<<20)
	}
	download := files{"sound.lua": lua, "../above.lua": lua, "/root.lua": lua, `C:\drive.lua`: lua}
	wants := map[string]want{"sound": {key: "sound"}}
	for name, c := range map[string]struct{ content, problem string }{
		"leaves":    {zipOf(t, zip.FileHeader{Name: `..\myTeam.lua`}), "out of the folder"},
		"link":      {zipOf(t, link), "a link"},
		"password":  {zipOf(t, zip.FileHeader{Name: "myTeam.lua", Flags: 1}), "password"},
		"deflate64": {zipOf(t, zip.FileHeader{Name: "myTeam.lua", Method: 9}), "zip it again"},
		"damaged":   {zipOf(t, zip.FileHeader{Name: "myTeam.lua", CRC32: 1}), "damaged"},
		"large":     {zipOf(t, zip.FileHeader{Name: "myTeam.lua", UncompressedSize64: 1 << 40}), "limit of 1 MiB"},
		"folders":   {zipOf(t, zip.FileHeader{Name: strings.Repeat("a/", 5000) + "myTeam.lua"}), "limit of 32 folders"},
		"deep":      {deep, "limit of 3"},
		"many":      {zipOf(t, many...), "limit of 10,000 files"},
		"heavy":     {heavy.zipped(t), "limit of 128 MiB"},
	} {
		download[name+".zip"], wants[name] = c.content, want{key: name, problem: c.problem}
	}
	c := read(t, zipFile(t, download.zipped(t)))
	check(t, c, class.ByHand, wants)
	for _, path := range []string{"../above.lua", "/root.lua", "C:/drive.lua"} {
		wantSkipped(t, c, path, "out of the folder")
	}
}

func TestADownloadThatCannotBeRead(t *testing.T) {
	many := make([]zip.FileHeader, 100_001)
	for content, want := range map[string]string{
		files{"a.lua": lua}.zipped(t)[:60]: "only part of one was downloaded", zipOf(t, many...): "limit of 100,000 files",
	} {
		if _, err := class.Read(zipFile(t, content), class.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAClassOfOne(t *testing.T) {
	for _, path := range []string{"alice/myTeam.lua", "alice/project/myTeam.lua", "download/alice.lua", "submissions/alice/myTeam.lua"} {
		check(t, read(t, zipFile(t, files{path: lua}.zipped(t))), class.ByHand, map[string]want{"alice": {key: "alice"}})
	}
}
