// Fetches and compiles the library's WebAssembly, once for all workers.

import { messageOf } from "../ui/words";

const gzipSignature = 0x1f8b;

/** Gives the compiled library. After a failure, the next call tries again. */
export type Program = () => Promise<WebAssembly.Module>;

export function loadProgram(onProgress: (done: number) => void): Program {
  const load = (): Promise<WebAssembly.Module> =>
    download(onProgress).catch((cause: unknown) => {
      loading = undefined;
      throw new Error(`it could not be downloaded (${messageOf(cause)})`);
    });
  let loading: Promise<WebAssembly.Module> | undefined = load();
  return () => (loading ??= load());
}

async function download(onProgress: (done: number) => void): Promise<WebAssembly.Module> {
  if (location.protocol === "file:") {
    throw new Error("a browser runs it only from a web server, and this page was opened as a file");
  }
  const response = await fetch(ENGINE_ADDRESS);
  if (!response.ok || !response.body) {
    throw new Error(`the server answered ${response.status} for ${ENGINE_ADDRESS}`);
  }
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      received += chunk.length;
      onProgress(Math.min(1, received / ENGINE_BYTES));
      output.enqueue(chunk);
    },
  });
  let bytes = await new Response(response.body.pipeThrough(counter)).arrayBuffer();
  // Some servers declare the compression, and then the browser has undone it.
  if (new DataView(bytes).getUint16(0) === gzipSignature) {
    bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  return WebAssembly.compile(bytes);
}
