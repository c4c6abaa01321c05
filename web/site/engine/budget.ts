/** How long one slice of a long job should take, so that progress shows and Stop answers at once. */
const SLICE_MS = 40;

/** The steps or frames to ask for in one slice, which follows how long the last one took. */
export class Budget {
  private size: number;

  /** On a busy computer the wait for a worker is longer than a slice, so slices have a `least` size. */
  constructor(private least: number) {
    this.size = least;
  }

  async spend<T>(slice: (size: number) => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await slice(this.size);
    const factor = Math.min(4, SLICE_MS / (performance.now() - start));
    this.size = Math.min(1e8, Math.max(this.least, Math.round(this.size * factor)));
    return result;
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
