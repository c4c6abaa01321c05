// Places the cells of a graph in rows. A cell goes one row below the lowest cell that points at it,
// so every arrow runs downwards unless it closes a cycle.

import type { Graph, Word } from "../engine/protocol";

export const CELL_HEIGHT = 26;
const ROW_HEIGHT = 54;
const GAP = 14;
/** The width of a character, in the font that `reduction.css` gives a word. */
const CHARACTER = 7.8;

export interface Placed {
  x: number;
  y: number;
  /** The widths of the two words. */
  widths: [number, number];
  /** How many words point at the cell. */
  pointers: number;
}

interface Node extends Placed {
  row: number;
  /** What the function word points at, if anything, and what both words do. */
  function?: Node;
  targets: Node[];
  /** The targets that are drawn beneath it, each of which has no other such parent. */
  children: Node[];
  parent?: Node;
}

function widthOf(word: Word): number {
  return Math.max(CELL_HEIGHT, typeof word === "string" ? word.length * CHARACTER + 12 : 0);
}

const span = (node: Placed) => node.widths[0] + node.widths[1];

/** The nodes, each before its targets except round a cycle. */
function topological(root: Node): Node[] {
  const [order, seen] = [[] as Node[], new Set<Node>()];
  (function visit(node: Node): void {
    seen.add(node);
    for (const target of node.targets) if (!seen.has(target)) visit(target);
    order.unshift(node);
  })(root);
  return order;
}

/** The left and right edges of a subtree in each of its rows, from the middle of its top cell. */
type Contour = [left: number, right: number][];

/** Sets each child's `x` to the offset of its middle from its parent's, as close as they fit. */
function arrange(node: Node): Contour {
  const contours = node.children.map(arrange);
  const [first = [], second = []] = contours;
  const overlaps = first.map(([, right], row) => right + GAP - (second[row]?.[0] ?? Infinity));
  const apart = Math.max(CELL_HEIGHT * 2, ...overlaps);
  const below: Contour = [];
  node.children.forEach((child, n) => {
    child.x = (child === node.function ? -apart : apart) / 2;
    contours[n]?.forEach(([left, right], row) => {
      below[row] = [below[row]?.[0] ?? left + child.x, right + child.x];
    });
  });
  return [[-span(node) / 2, span(node) / 2], ...below];
}

export function layOut({ cells }: Graph): { cells: Placed[]; width: number; height: number } {
  const nodes = cells.map(([left, right]): Node => {
    const widths: Node["widths"] = [widthOf(left), widthOf(right)];
    return { x: 0, y: 0, widths, pointers: 0, row: 0, targets: [], children: [] };
  });
  nodes.forEach((node, n) => {
    const targets = (cells[n] ?? []).map((word) =>
      typeof word === "number" ? nodes[word] : undefined,
    );
    [node.function, node.targets] = [targets[0], targets.filter((target) => target !== undefined)];
  });
  const root = nodes[0];
  if (!root) return { cells: [], width: 0, height: 0 };

  root.pointers = 1;
  const order = topological(root);
  order.forEach((node, rank) => {
    for (const target of node.targets) {
      target.pointers++;
      if (order.indexOf(target) > rank && target.row <= node.row) {
        [target.row, target.parent] = [node.row + 1, node];
      }
    }
  });
  for (const node of order) {
    node.children = [...new Set(node.targets)].filter((target) => target.parent === node);
  }

  const edges = arrange(root).flat();
  const left = Math.min(...edges);
  for (const node of order) node.x += node.parent ? node.parent.x : -left;
  for (const node of order) [node.x, node.y] = [node.x - span(node) / 2, node.row * ROW_HEIGHT];
  const height = Math.max(...order.map((node) => node.y)) + CELL_HEIGHT;
  return { cells: nodes, width: Math.max(...edges) - left, height };
}
