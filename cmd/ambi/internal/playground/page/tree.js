// A parse tree, made from the server's list of nodes. Nothing recurses, since a tree may be thousands deep.

export class Tree {
  // The spans of the nodes are in text. Point is given a node to mark in the editors, or null.
  constructor(nodes, text, point) {
    const path = [];
    for (const node of nodes) {
      node.children = [];
      node.parent = path[node.depth - 1];
      node.rank = node.parent ? node.parent.children.push(node) - 1 : 0;
      path[node.depth] = node;
    }
    Object.assign(this, { nodes, root: nodes[0], text, point });
    this.selected = null;
  }

  // Returns the last of the deepest nodes that cover an offset, or else the nearest before it.
  at(offset) {
    let node = this.root;
    while (node.children.length > 0) {
      const begun = node.children.filter((child) => child.start <= offset);
      node = begun.findLast((child) => child.start < child.end) ?? node.children[0];
    }
    return node;
  }

  select(node) {
    this.selected = node;
    this.point(node);
  }
}

// Returns root and all that childrenOf leads to, parents first.
export function descendants(root, childrenOf = (node) => node.children) {
  const found = [];
  for (const todo = [root]; todo.length > 0; ) {
    found.push(todo.pop());
    for (const child of childrenOf(found.at(-1)).toReversed()) todo.push(child);
  }
  return found;
}
