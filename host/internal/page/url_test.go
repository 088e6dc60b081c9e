package page

import "testing"

func TestWindowsFileURL(t *testing.T) {
	for path, want := range map[string]string{
		`C:\Users\Zoë B\a#1 100%.html`:         "file:///C:/Users/Zoë%20B/a%231%20100%25.html",
		`\\lab-files\home$\ann\game.html`:      "file://lab-files/home$/ann/game.html",
		`//lab-files/home/game.html`:           "file://lab-files/home/game.html",
		`\\?\UNC\lab-files\home\a,b.html`:      "file://lab-files/home/a%2Cb.html",
		`\\?\D:\long\game.html`:                "file:///D:/long/game.html",
		`\\wsl.localhost\Debian\tmp\game.html`: "file://wsl.localhost/Debian/tmp/game.html",
	} {
		if got := windowsFileURL(path); got != want {
			t.Errorf("%s gives %s, want %s", path, got, want)
		}
	}
}
