package config

// Tournament is the `tournament:` section.
type Tournament struct {
	Teams    Path     `key:"teams"`
	Programs bool     `key:"programs"`
	Games    int      `key:"games" min:"1"`
	Layouts  []Layout `key:"layouts"`
	Out      Path     `key:"out"`
}
