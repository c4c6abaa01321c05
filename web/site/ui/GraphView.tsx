// A graph of cells, drawn as boxes and arrows. A cell has two words, the function and the argument.

import { count } from "../common/words";
import type { Graph } from "../engine/protocol";
import { CELL_HEIGHT, layOut, type Placed } from "./graph-layout";

const MARGIN = 24;
/** A graph is scaled to fit its panel, within these bounds. If it is still too large, it scrolls. */
const SCALE = { least: 0.65, most: 1.15 };

function middleOf(cell: Placed, side: number): number {
  return cell.x + (side === 0 ? cell.widths[0] / 2 : cell.widths[0] + cell.widths[1] / 2);
}

function Arrow({ from, side, to }: { from: Placed; side: number; to: Placed }) {
  const [x, y] = [middleOf(from, side), from.y + CELL_HEIGHT / 2];
  const middle = to.x + (to.widths[0] + to.widths[1]) / 2;
  const end = to.pointers > 1 ? middle + Math.max(-14, Math.min(14, x - middle)) : middle;
  const swing = side === 0 ? -70 : 70;
  const curve =
    to.y > from.y
      ? `C ${x} ${y + 28} ${end} ${to.y - 30} ${end} ${to.y - 7}`
      : `C ${x + swing} ${y + 30} ${end + swing} ${to.y - 44} ${end} ${to.y - 7}`;
  return (
    <g class={to.pointers > 1 ? "arrow shared" : "arrow"}>
      <path d={`M ${x} ${y} ${curve}`} />
      <circle cx={x} cy={y} r="3" />
      <polygon points={`${end - 3.5},${to.y - 7} ${end + 3.5},${to.y - 7} ${end},${to.y - 1}`} />
    </g>
  );
}

function classOf(word: string): string {
  if (word.startsWith("λ")) return "lambda";
  if (/^\d/.test(word)) return "numeral";
  return /^[A-Z+$]/.test(word) ? "combinator" : "free";
}

export function GraphView({ graph }: { graph: Graph }) {
  const { cells, width, height } = layOut(graph);
  const shared = cells.filter((cell) => cell.pointers > 1).length;
  const summary = `${count(cells.length, "cell")}${shared ? `, ${shared} shared` : ""}`;
  const [wide, high] = [width + 2 * MARGIN, height + 2 * MARGIN];
  return (
    <figure class="graph">
      <div class="graph-scroll" tabIndex={0}>
        {cells.length === 0 ? (
          <p class="empty">A lone symbol needs no cell.</p>
        ) : (
          <svg
            role="img"
            aria-label={`The term as a graph of ${summary}`}
            viewBox={`${-MARGIN} ${-MARGIN} ${wide} ${high}`}
            style={{
              maxWidth: `${wide * SCALE.most}px`,
              minWidth: `${wide * SCALE.least}px`,
              minHeight: `${high * SCALE.least}px`,
            }}
          >
            {cells.map((cell, n) => (
              <g
                class={`cell ${cell.pointers > 1 ? "shared" : ""} ${n === graph.next ? "next" : ""}`}
              >
                <rect
                  x={cell.x}
                  y={cell.y}
                  width={cell.widths[0] + cell.widths[1]}
                  height={CELL_HEIGHT}
                  rx="6"
                />
                <path d={`M ${cell.x + cell.widths[0]} ${cell.y} v ${CELL_HEIGHT}`} />
              </g>
            ))}
            {cells.map((cell, n) =>
              graph.cells[n]?.map((word, side) =>
                typeof word === "string" ? (
                  <text class={classOf(word)} x={middleOf(cell, side)} y={cell.y + CELL_HEIGHT / 2}>
                    {word}
                  </text>
                ) : (
                  <Arrow from={cell} side={side} to={cells[word] ?? cell} />
                ),
              ),
            )}
          </svg>
        )}
      </div>
      <figcaption>
        <span>{graph.is_cut ? `The first ${summary}` : summary}</span>
        {graph.next !== null && <span class="legend next">next redex</span>}
        {shared > 0 && <span class="legend shared">shared</span>}
      </figcaption>
    </figure>
  );
}
