package charset_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/pachost/pachost/host/internal/charset"
)

func saved(t *testing.T, in encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := in.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(text, err)
	}
	return data
}

func TestWesternTextIsNotDoubted(t *testing.T) {
	for text := range strings.SplitSeq("Équipe étoile|à côté|Größenwahn|ação|Þýðing|hääyö|jäääär|¿Qué?|«\u00a0étés\u00a0»|l’été…|"+
		"Pac-Man™|x² + y²|5 €|20 °C|µs|„Übung“|1ª divisão|ÉTÉ|monÉquipe|çà et là|§§ 3|Œuf|a×b|© Müller|Ø", "|") {
		if got, doubtful := charset.Decode(saved(t, charmap.Windows1252, text)); got != text || doubtful != 0 {
			t.Errorf("%q reads as %q, with line %d in doubt", text, got, doubtful)
		}
	}
}

func TestOtherEncodingsAreDoubted(t *testing.T) {
	for in, texts := range map[encoding.Encoding]string{
		simplifiedchinese.GBK:   "吃豆人|张三|李|王伟|小队|红队 1|AI战队|啊啊|北京大学|食物|敌人|向左走",
		traditionalchinese.Big5: "吃豆人|小精靈|台灣大學",
		japanese.ShiftJIS:       "パックマン|おばけ|山田太郎",
		korean.EUCKR:            "팩맨|김민수",
		charmap.Windows1251:     "Пакман|Охотники за привидениями|да|Ёж|Team Иван",
		charmap.KOI8R:           "Пакман",
		charmap.CodePage866:     "Пакман",
		charmap.Windows1253:     "Ομάδα",
		charmap.Windows1255:     "שלום",
		charmap.Windows1256:     "فريق",
		charmap.Windows1250:     "Mały głód",
		charmap.Macintosh:       "café",
		charmap.CodePage850:     "café",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if got, doubtful := charset.Decode(saved(t, in, "x = 1\r\n-- "+text)); doubtful != 2 {
				t.Errorf("%q in %v reads as %q, with line %d in doubt", text, in, got, doubtful)
			}
		}
	}
}

func TestUnicodeIsNeverDoubted(t *testing.T) {
	const text = "吃豆人 ÀÉÎÕÜ\n"
	for _, in := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM), utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		if got, doubtful := charset.Decode(saved(t, in, text)); got != text || doubtful != 0 {
			t.Errorf("%v reads as %q, with line %d in doubt", in, got, doubtful)
		}
	}
}
