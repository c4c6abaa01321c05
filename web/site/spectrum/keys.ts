// The Spectrum's forty keys, as they are laid out and as they are wired.

export interface SpectrumKey {
  label: string;
  /** What it gives with SYMBOL SHIFT, and with CAPS SHIFT where that is no capital. */
  symbol?: string;
  caps?: string;
  /** Its bit in the matrix, in which byte n is half-row n. */
  bit: bigint;
}

export const CAPS_SHIFT = "CAPS SHIFT";
export const SYMBOL_SHIFT = "SYMBOL SHIFT";

/** Each row's labels, its symbols, and the half-rows of its left and right halves. */
const LAYOUT: [labels: string[], symbols: string, left: number, right: number][] = [
  [[..."1234567890"], "!@#$%&'()_", 3, 4],
  [[..."QWERTYUIOP"], '   <>[] ;"', 2, 5],
  [[..."ASDFGHJKL", "ENTER"], "~|\\{}^-+= ", 1, 6],
  [[CAPS_SHIFT, ..."ZXCVBNM", SYMBOL_SHIFT, "SPACE"], " :£?/*,.  ", 0, 7],
];

const WITH_CAPS: Partial<Record<string, string>> = {
  1: "EDIT",
  2: "LOCK",
  5: "←",
  6: "↓",
  7: "↑",
  8: "→",
  0: "DEL",
  SPACE: "BREAK",
};

/** A half-row is numbered from the edge of the keyboard inwards. */
export const ROWS: SpectrumKey[][] = LAYOUT.map(([labels, symbols, left, right]) =>
  labels.map((label, column) => ({
    label,
    symbol: symbols[column]?.trim() || undefined,
    caps: WITH_CAPS[label],
    bit: 1n << BigInt(column < 5 ? left * 8 + column : right * 8 + 9 - column),
  })),
);
