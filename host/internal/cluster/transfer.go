package cluster

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
)

const (
	// Texts and results go in pieces. A worker has one under way at a time, and sizes it to its link, so its heartbeats pass
	// between the pieces, and no time limit applies to the whole.
	smallestPiece, largestPiece = 2 << 10, 64 << 10
	// largestResult bounds what a coordinator holds of one upload.
	largestResult = 256 << 20
	// uploadPatience is how long an upload may make no progress. It covers a coordinator's restart.
	uploadPatience = 2 * time.Minute
)

// A piece is part of a text or of a result. Without Data it asks for Size bytes of a text from Offset, or answers that the
// upload is to go on from Offset.
type piece struct {
	Of     string `json:"of"` // a text's hash, or a game's id
	Size   int    `json:"size"`
	Offset int    `json:"offset"`
	Data   []byte `json:"data,omitempty"`
	// From is the sender of a result. One of size 0 hands its game back.
	From hello `json:"from,omitzero"`
}

// packRecord gives the result as a line of JSON, and then the replay.
func packRecord(record fixture.Record) ([]byte, error) {
	result, err := json.Marshal(record.Result)
	return slices.Concat(result, []byte("\n"), record.Replay), err
}

// unpackRecord refuses what could not be the record of a game.
func unpackRecord(data []byte, spec fixture.Spec) (record fixture.Record, err error) {
	line, replay, _ := bytes.Cut(data, []byte("\n"))
	if err := json.Unmarshal(line, &record.Result); err != nil {
		return record, errors.New("its result cannot be read")
	}
	record.Replay = replay
	result, sameTeam := record.Result, func(a host.SeatResult, b fixture.Seat) bool { return a.Name == b.Team }
	if len(replay) == 0 || result.Seed != spec.Seed || len(result.Printed) != len(spec.Seats) ||
		!slices.EqualFunc(result.Seats, spec.Seats, sameTeam) {
		return record, errors.New("its result is that of another game")
	}
	return record, nil
}

// answering makes a handler of requests in JSON. What cannot be read is handled as the zero request, and whoever misses
// an answer asks again.
func answering[Request, Answer any](answer func(Request) Answer) nats.MsgHandler {
	return func(message *nats.Msg) {
		var request Request
		_ = json.Unmarshal(message.Data, &request)
		data, _ := json.Marshal(answer(request))
		_ = message.Respond(data)
	}
}

// sendText answers with no data for a text that no game has needed.
func (c *Coordinator) sendText(asked piece) piece {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	text := c.texts[asked.Of]
	left := text[min(max(asked.Offset, 0), len(text)):]
	return piece{Size: len(text), Data: []byte(left[:min(len(left), max(asked.Size, 0), largestPiece)])}
}

// receive adds a piece to a worker's result. A whole result settles its game, even if it is refused, so none is sent twice.
func (c *Coordinator) receive(sent piece) piece {
	c.roster.greet(sent.From, sent.From.Version == c.version)
	t, done := c.ticket(sent.Of), piece{Offset: sent.Size}
	if t == nil { // another was quicker
		return done
	}
	var record fixture.Record
	var err error
	switch data := t.uploads[sent.From.ID]; {
	case sent.From.Version != c.version:
		err = errors.New("it has another version")
	case sent.Size <= 0:
		err = fmt.Errorf("%d workers have had the game before it", mostDeliveries)
	case sent.Size > largestResult:
		err = errors.New("its result is too large")
	case sent.Offset != len(data): // an answer was lost, or the upload began with an earlier coordinator
		return piece{Offset: len(data)}
	case len(data)+len(sent.Data) < sent.Size:
		t.uploads[sent.From.ID] = append(data, sent.Data...)
		return piece{Offset: len(data) + len(sent.Data)}
	default:
		record, err = unpackRecord(append(data, sent.Data...), t.spec)
	}
	if err != nil {
		c.settle(sent.Of, settlement{failure: fmt.Sprintf("worker %s gave no usable result (%v)", sent.From.Worker, err)})
	} else if c.take(sent.Of) != nil {
		c.roster.count(sent.From.ID)
		t.settled <- settlement{record: &record}
	}
	return done
}

// ask sends a request to the coordinator. It gives up as soon as the connection breaks.
func (w *worker) ask(ctx context.Context, subject string, request, answer any) error {
	ctx, cancel := context.WithTimeout(ctx, answerWait)
	defer cancel()
	broken := w.conn.StatusChanged(nats.RECONNECTING)
	defer w.conn.RemoveStatusListener(broken)
	go func() {
		select {
		case <-broken:
			cancel()
		case <-ctx.Done():
		}
	}()
	data, err := json.Marshal(request)
	if err != nil {
		return err
	}
	reply, err := w.conn.RequestWithContext(ctx, subject, data)
	if err != nil {
		return err
	}
	return json.Unmarshal(reply.Data, answer)
}

// exchange sends as much of a piece of a result, or asks for as much of a text, as the link is thought to carry quickly.
func (w *worker) exchange(ctx context.Context, subject string, sent piece) (answer piece, err error) {
	w.transferring.Lock()
	defer w.transferring.Unlock()
	size, begun := max(w.pieceSize, smallestPiece), time.Now()
	if sent.Data = sent.Data[:min(len(sent.Data), size)]; subject == textSubject {
		sent.Size = size
	}
	err = w.ask(ctx, subject, sent, &answer)
	switch took := time.Since(begun); {
	case err != nil || took > w.heartbeat():
		w.pieceSize = size / 4
	case took < w.heartbeat()/4 && len(sent.Data)+len(answer.Data) == size:
		w.pieceSize = min(2*size, largestPiece)
	}
	return answer, err
}

// text fetches a script or a maze unless it is at hand. Games that need the same one wait for one download.
func (w *worker) text(ctx context.Context, hash string) (string, error) {
	text, err, _ := w.fetching.Do(hash, func() (any, error) {
		if text, kept := w.texts.Get(hash); kept {
			return text, nil
		}
		var data []byte
		for more := true; more; {
			got, err := w.exchange(ctx, textSubject, piece{Of: hash, Offset: len(data)})
			if err != nil {
				return "", err
			}
			data = append(data, got.Data...)
			more = len(got.Data) > 0 && len(data) < got.Size
		}
		if (fixture.Texts{}).Add(string(data)) != hash {
			return "", errors.New("it does not match its hash")
		}
		w.texts.Add(hash, string(data))
		return string(data), nil
	})
	return text.(string), err
}

// upload sends a packed record, or with none hands the game back. It goes on for as long as it makes progress.
func (w *worker) upload(ctx context.Context, id string, data []byte) error {
	for offset, advanced := 0, time.Now(); ; {
		sent := piece{Of: id, Size: len(data), Offset: offset, Data: data[offset:], From: w.hello}
		answer, err := w.exchange(ctx, resultSubject, sent)
		switch {
		case err == nil && answer.Offset >= len(data):
			return nil
		case err == nil && answer.Offset > offset:
			offset, advanced = answer.Offset, time.Now()
		case ctx.Err() != nil || time.Since(advanced) > uploadPatience:
			return cmp.Or(err, errors.New("the coordinator takes no more of it"))
		case err == nil:
			offset = max(answer.Offset, 0)
			rest(ctx)
		default:
			rest(ctx)
		}
	}
}
