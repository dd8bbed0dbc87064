package grammar

import (
	"go/ast"
	"strings"
	"sync"

	"github.com/ambi/ambi/nd"
)

// Comments returns what the layout skips in a file that Parse accepts, for
// go/printer to put back. Comments with no empty line between them are a group.
func Comments(source string, options ...nd.RunOption) ([]*ast.CommentGroup, error) {
	return commentGroups().First(source, options...)
}

var commentGroups = sync.OnceValue(func() nd.Text[[]*ast.CommentGroup] {
	comment := nd.MapSpan(nd.Alt(lineComment, blockComment), func(text string, at nd.Span) *ast.Comment {
		return &ast.Comment{Slash: position(at.Start), Text: strings.ReplaceAll(text, "\r", "")}
	})
	spaces := run(class(`[ \t\r]`))
	group := nd.Map(nd.ListOf1(comment, all(spaces, maybe(text("\n")), spaces)), func(list []*ast.Comment) *ast.CommentGroup {
		return &ast.CommentGroup{List: list}
	})
	code := run(nd.Alt(ignore(stringLit), runeLit, all(nd.Not(comment), ignore(nd.Any()))))
	return nd.Right(code, nd.Greedy(nd.Left(group, code)))
})
