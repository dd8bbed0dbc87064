package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/playground"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/text/textfile"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [GRAMMAR]",
		Short: "Open the playground in a browser",
		Long: `Serve runs the playground: a page on which the count, the trees and the
ambiguities follow the grammar and the input as you type. It listens on loopback
only, needs no network, and reads no file but GRAMMAR and those that it names,
at the start.`,
		Example: "  ambi serve\n  ambi serve grammars/if-else.ebnf --port 0 --no-open",
		Args:    cobra.MaximumNArgs(1),
	}
	var first playground.Sample
	port := cmd.Flags().Uint16("port", 2624, "listen on port `N`; 0 is any that is free, and so is the default if it is taken")
	noOpen := cmd.Flags().Bool("no-open", false, "do not start a browser")
	cmd.Flags().StringVar(&first.Start, "start", "", "the start `RULE` of GRAMMAR")
	cmd.Flags().StringVar(&first.Notation, "notation", "", "the notation's `NAME` (default: detected)")
	cmd.Flags().StringVar(&first.Skip, "skip", "", "skip what `RULE` matches between terminals")
	cmd.Flags().StringVarP(&first.Input, "text", "e", "", "the `TEXT` to begin with")
	words := cmd.Flags().Bool("words", false, "terminals are words with blanks between (default for NLTK and yacc)")
	cmd.Flags().BoolVar(&first.Tokens, "tokens", false, "read GRAMMAR as a lexer and a parser would")
	cmd.Flags().StringArrayVar(&first.TokenRules, "token", nil, "`RULE` is a token (may be repeated)")
	cmd.Flags().StringArrayVar(&first.Comments, "comment", nil, "also skip comments with these `MARKS` (may be repeated)")
	cmd.Flags().BoolVar(&first.IgnoreCase, "ignore-case", false, "literals match in any case")
	cmd.Flags().BoolVar(&first.IgnorePrecedence, "ignore-precedence", false, "keep the parses that precedence declarations rule out")
	addEncodingFlag(cmd)
	onlyWith(cmd, "GRAMMAR", "encoding", "start", "notation", "skip", "text", "words", "tokens", "token", "comment", "ignore-case", "ignore-precedence")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("words") {
			first.Words = words
		}
		var own []playground.Sample
		for _, path := range args {
			var err error
			first.Grammar, err = readForPlayground(cmd, path)
			if err != nil {
				return err
			}
			first.Name = path
			first.Grammar = withItsLexer(first.Grammar, path, encodingOf(cmd))
			own = append(own, first)
		}
		listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(int(*port)))
		if err != nil && !cmd.Flags().Changed("port") {
			listener, err = net.Listen("tcp", "127.0.0.1:0")
		}
		if err != nil {
			return err
		}
		url := "http://" + listener.Addr().String() + "/"
		fmt.Fprintln(cmd.OutOrStdout(), url)
		if !*noOpen && terminalWidth(cmd.OutOrStdout()) > 0 {
			openBrowser(url)
		}
		server := &http.Server{Handler: playground.New(own...), ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second, MaxHeaderBytes: 64 << 10}
		defer context.AfterFunc(cmd.Context(), func() { server.Close() })()
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	}
	return cmd
}

// readForPlayground returns the text of a grammar file.
func readForPlayground(cmd *cobra.Command, path string) (string, error) {
	charset, err := textfile.Lookup(encodingOf(cmd))
	if err != nil {
		return "", err
	}
	data, err := readGrammar(path)
	if err != nil {
		return "", err
	}
	text, guessed, err := charset.Clean(data)
	switch {
	case err != nil:
		return "", fmt.Errorf("%s: %w", path, err)
	case len(text) > playground.MaxText:
		return "", fmt.Errorf("%s: the playground takes grammars of up to %d KiB", path, playground.MaxText>>10)
	case guessed:
		fmt.Fprintln(cmd.ErrOrStderr(), guessedNote(path, data))
	}
	return text, nil
}

// withItsLexer returns the text of a grammar for ANTLR, and then that of the files which it names, since
// the playground opens none. Any mistake is left for the page to show.
func withItsLexer(text, path, encoding string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !strings.Contains(text, "grammar") {
		return text
	}
	g, err := grammar.Load(path, grammar.Encoding(encoding))
	if err != nil || g.Notation() != "antlr" {
		return text
	}
	added := map[string]bool{path: true}
	for _, r := range ebnf.Of(g).Rules {
		if !added[r.File.Name] {
			added[r.File.Name], text = true, text+"\n"+r.File.Text
		}
	}
	return text
}

// openBrowser says nothing if it fails, since the address has been printed.
func openBrowser(url string) {
	opener := exec.Command("xdg-open", url)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", url)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	}
	go opener.Run()
}
