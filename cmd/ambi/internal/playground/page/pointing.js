// Marks the text and the rule of a node in the editors, unless they have changed since the parse.

export function pointer(definitions, grammar, input) {
  const parsed = new Map([grammar, input].filter(Boolean).map((editor) => [editor, editor.text]));
  const mark = (editor, spans) => editor && editor.text === parsed.get(editor) && editor.point(spans);
  return (node) => {
    let owner = node; // a terminal or a group belongs to the rule around it
    while (owner && !Object.hasOwn(definitions ?? {}, owner.rule ?? "")) owner = owner.parent;
    const definition = owner && definitions[owner.rule];
    mark(grammar, definition ? [definition.name, definition.alternatives?.[owner.alternative ?? 0]].filter(Boolean) : []);
    mark(input, node ? [{ start: node.start, end: node.end }] : []);
  };
}
