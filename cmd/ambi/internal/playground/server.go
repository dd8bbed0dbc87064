// Package playground is the page of ambi serve, and the requests behind it.
//
// It is meant for loopback, where any page that the user visits can send it
// requests, and any link can bring it a grammar. So it checks where a request
// comes from, has no access to files, and bounds what a request may use.
package playground

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"mime"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// The bounds of one request.
const (
	MaxText    = 256 << 10 // bytes of grammar, and of input
	maxBody    = 4 * MaxText
	maxDigits  = 100_000 // in the index of a parse
	maxMemory  = 200 << 20
	maxSteps   = 50_000_000
	parseTime  = 4 * time.Second
	searchTime = 8 * time.Second
	atOnce     = 2 // requests that are worked on
)

//go:embed page
var page embed.FS

// New returns the playground, with own before the bundled samples.
func New(own ...Sample) http.Handler {
	samples := listSamples(own)
	files, _ := fs.Sub(page, "page")
	slots := make(chan struct{}, atOnce)
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	mux.HandleFunc("GET /api/samples", func(w http.ResponseWriter, _ *http.Request) {
		reply(w, map[string]any{"samples": samples, "notations": grammar.Notations()})
	})
	mux.Handle("POST /api/parse", endpoint{slots, parseTime, parse})
	mux.Handle("POST /api/search", endpoint{slots, searchTime, search})
	mux.Handle("POST /api/complete", endpoint{slots, parseTime, complete})
	mux.Handle("POST /api/sentences", endpoint{slots, parseTime, sentences})
	mux.Handle("POST /api/compare", endpoint{slots, searchTime, compare})
	mux.Handle("POST /api/diagrams", endpoint{slots, parseTime, diagrams})
	mux.HandleFunc("GET /railroad.css", serveDiagramStyle)
	return guard(mux)
}

// guard refuses another site's requests, and those for a name that another site
// has pointed at loopback.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = r.Host
		}
		origin := r.Header.Get("Origin")
		if host != "127.0.0.1" && host != "::1" && !strings.EqualFold(host, "localhost") || origin != "" && origin != "http://"+r.Host {
			http.Error(w, "the playground answers only its own page, at 127.0.0.1 or localhost", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// A question is the state of the page, and which parse it shows.
type question struct {
	Sample
	Index string `json:"index"` // in decimal, of any size
	Order string `json:"order"` // "cost", or "" for that of the list
	Nodes bool   `json:"nodes"` // trees are wanted as nodes, and not as SVG

	Size  int    `json:"size"` // of random sentences
	Seed  uint64 `json:"seed"`
	Width int    `json:"width"` // of diagrams, in pixels

	Other Sample `json:"other"` // the grammar to compare with
	Trees bool   `json:"trees"` // are to be compared too
}

type endpoint struct {
	slots  chan struct{}
	limit  time.Duration
	answer func(context.Context, question) answer
}

func (e endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		http.Error(w, "the request must be JSON", http.StatusUnsupportedMediaType)
		return
	}
	var q question
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBody)).Decode(&q)
	if _, long := err.(*http.MaxBytesError); long || q.tooLarge() || q.Other.tooLarge() || len(q.Index) > maxDigits {
		http.Error(w, fmt.Sprintf("the grammar and the input may each be %d KiB here; the ambi command takes more", MaxText>>10), http.StatusRequestEntityTooLarge)
		return
	} else if err != nil {
		http.Error(w, "the request is not valid JSON", http.StatusBadRequest)
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), e.limit)
	defer cancel()
	select {
	case e.slots <- struct{}{}:
		defer func() { <-e.slots }()
		reply(w, e.answer(ctx, q))
	case <-ctx.Done():
		http.Error(w, "the playground is busy", http.StatusServiceUnavailable)
	}
}

func limits(ctx context.Context) []nd.RunOption {
	return []nd.RunOption{nd.Context(ctx), nd.MaxMemory(maxMemory), nd.MaxSteps(maxSteps)}
}

func reply(w http.ResponseWriter, v any) {
	w.Header().Set("Content-Type", "application/json")
	json.NewEncoder(w).Encode(v) // which fails only if the page has gone
}
