// Runs the library, away from the page's thread.

import "go-runtime";
import { messageOf } from "../ui/words";
import type { FromWorker, ToWorker } from "./protocol";

function send(message: FromWorker): void {
  self.postMessage(message);
}

async function start(program: WebAssembly.Module): Promise<void> {
  const go = new Go();
  const ended = go.run(await WebAssembly.instantiate(program, go.importObject));
  send({ event: "ready" });
  await ended;
  throw new Error("it ran out of memory, or met a fault of its own");
}

function crash(cause: unknown): void {
  send({ event: "crash", message: messageOf(cause) });
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (typeof data !== "string") {
    start(data).catch(crash);
    return;
  }
  cykitAnswer(
    data,
    (done) => send({ event: "progress", done }),
    (answer) => send({ event: "answer", answer }),
  );
};
