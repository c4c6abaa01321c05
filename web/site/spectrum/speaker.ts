// Plays the machine's sound, which arrives a few frames at a time.

export const SAMPLE_RATE = 48_000;
/** How far ahead of the loudspeaker the samples are kept, in seconds: at least, and at most. */
const LEAD = { least: 0.06, most: 0.3 };

export class Speaker {
  private context?: AudioContext;
  /** When the samples that have been queued run out. */
  private end = 0;

  play(samples: Float32Array<ArrayBuffer>): void {
    const isSilent = samples.every((sample) => Math.abs(sample) < 1e-4);
    // A browser allows no sound until the user has touched the page.
    if (isSilent || !navigator.userActivation.hasBeenActive) return;
    const context = (this.context ??= new AudioContext({ sampleRate: SAMPLE_RATE }));
    if (context.state === "suspended") void context.resume();
    if (this.end < context.currentTime) this.end = context.currentTime + LEAD.least;
    if (this.end > context.currentTime + LEAD.most) return;

    const buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.end);
    this.end += buffer.duration;
  }
}
