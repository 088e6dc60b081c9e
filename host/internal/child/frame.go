package child

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/seat"
)

// Both ends check that they are the same build, so the protocol has no version. A frame is its length and then its body.
//
// A request's body is a phase, the agent, the limit, the penalty, the weight and a payload. A reply's body is the instructions, the
// length of the action, the action, and any extras as JSON. Numbers take eight bytes.
const (
	// beginPhase has a seat.Spec as its payload, and is answered. endPhase drops that script, and is not.
	beginPhase seat.Phase = 100 + iota
	endPhase
	// gamePhase asks for a whole game; see [PlayGame]. Its limit is the memory. pingPhase asks for nothing.
	gamePhase
	pingPhase

	lengthBytes = 4
	numberBytes = 8
	// frameBytes bounds what a child can make the host hold.
	frameBytes = 128 << 20
)

var errBadFrame = errors.New("a damaged message")

// A link carries frames over a pair of pipes.
type link struct {
	reader  *bufio.Reader
	writer  io.Writer
	in, out []byte
}

func newLink(reader io.Reader, writer io.Writer) *link {
	return &link{reader: bufio.NewReader(reader), writer: writer}
}

// frame starts a frame with some numbers. Append the rest of its body, then send it.
func (l *link) frame(numbers ...int64) []byte {
	frame := append(l.out[:0], make([]byte, lengthBytes)...)
	for _, n := range numbers {
		frame = binary.LittleEndian.AppendUint64(frame, uint64(n))
	}
	return frame
}

func (l *link) send(frame []byte) error {
	binary.LittleEndian.PutUint32(frame, uint32(len(frame)-lengthBytes))
	l.out = frame
	_, err := l.writer.Write(frame)
	return err
}

// receive fills numbers from the next frame and returns the rest of it, which is valid until the next receive.
func (l *link) receive(numbers []int64) ([]byte, error) {
	header, err := l.reader.Peek(lengthBytes)
	if err != nil {
		return nil, err
	}
	size := lengthBytes + int(min(binary.LittleEndian.Uint32(header), frameBytes))
	if size > frameBytes || size < lengthBytes+numberBytes*len(numbers) {
		return nil, errBadFrame
	}
	if cap(l.in) < size {
		l.in = make([]byte, size)
	}
	if _, err := io.ReadFull(l.reader, l.in[:size]); err != nil {
		return nil, err
	}
	body := l.in[lengthBytes:size]
	for i := range numbers {
		numbers[i], body = int64(binary.LittleEndian.Uint64(body)), body[numberBytes:]
	}
	return body, nil
}

func (l *link) requestFrame(request seat.Request) []byte {
	return l.frame(int64(request.Phase), int64(request.Agent), request.Limit, request.Penalty, int64(math.Float64bits(request.Weight)))
}

func (l *link) receiveRequest() (request seat.Request, payload []byte, err error) {
	var numbers [5]int64
	payload, err = l.receive(numbers[:])
	return seat.Request{
		Phase: seat.Phase(numbers[0]), Agent: int(numbers[1]),
		Limit: numbers[2], Penalty: numbers[3], Weight: math.Float64frombits(uint64(numbers[4])),
	}, payload, err
}

func (l *link) sendReply(reply seat.Reply) error {
	frame := append(l.frame(reply.Instructions, int64(len(reply.Action))), reply.Action...)
	if !reply.IsZero() {
		extras, err := json.Marshal(reply.Extras)
		if err != nil {
			return err
		}
		frame = append(frame, extras...)
	}
	return l.send(frame)
}

func (l *link) receiveReply() (seat.Reply, error) {
	var numbers [2]int64
	body, err := l.receive(numbers[:])
	if err != nil {
		return seat.Reply{}, err
	}
	if uint64(numbers[1]) > uint64(len(body)) {
		return seat.Reply{}, errBadFrame
	}
	reply := seat.Reply{Instructions: numbers[0], Action: engine.Action(body[:numbers[1]])}
	if encoded := body[numbers[1]:]; len(encoded) > 0 {
		var extras seat.Extras
		err = json.Unmarshal(encoded, &extras)
		reply.Extras = extras
	}
	return reply, err
}
