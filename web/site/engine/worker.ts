// The worker that hosts the WebAssembly. It passes requests in and replies out, and knows nothing of
// what they mean. `web/src/lib.rs` is the other side.

export interface Call {
  request: string;
  bytes?: Uint8Array;
}

export type Answer = { reply: string; bytes: Uint8Array<ArrayBuffer> } | { trap: string };

interface Exports {
  memory: WebAssembly.Memory;
  reserve(buffer: number, length: number): number;
  address(buffer: number): number;
  length(buffer: number): number;
  call(): void;
}

/** The two buffers: JSON, and whatever raw bytes go with it. */
const [TEXT, BYTES] = [0, 1];

let instance: Promise<Exports>;

function answer(wasm: Exports, { request, bytes = new Uint8Array() }: Call): Answer {
  function write(buffer: number, content: Uint8Array): void {
    const address = wasm.reserve(buffer, content.length) >>> 0;
    new Uint8Array(wasm.memory.buffer).set(content, address);
  }
  function read(buffer: number): Uint8Array<ArrayBuffer> {
    const address = wasm.address(buffer) >>> 0;
    return new Uint8Array(wasm.memory.buffer.slice(address, address + wasm.length(buffer)));
  }
  write(TEXT, new TextEncoder().encode(request));
  write(BYTES, bytes);
  wasm.call();
  return { reply: new TextDecoder().decode(read(TEXT)), bytes: read(BYTES) };
}

// The first message is the compiled module. Calls are answered in the order in which they came.
onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Call>) => {
  if (data instanceof WebAssembly.Module) {
    instance = WebAssembly.instantiate(data).then(({ exports }) => exports as unknown as Exports);
    return;
  }
  try {
    const result = answer(await instance, data);
    postMessage(result, { transfer: "bytes" in result ? [result.bytes.buffer] : [] });
  } catch (error) {
    postMessage({ trap: String(error) } satisfies Answer);
  }
};
