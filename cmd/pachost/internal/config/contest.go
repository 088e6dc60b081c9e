package config

// Contest is the `contest:` section.
type Contest struct {
	Data     Path   `key:"data"`
	JoinCode string `key:"join_code"`
	Schedule string `key:"schedule"`
}
