import { messageOf } from "../ui/words";
import type { Program } from "./program";
import type { Answer, FromWorker, Question } from "./protocol";

/**
 * How long an outdated question may run on, in milliseconds. Most end well before, and a new worker
 * has to start and to read the grammar again.
 */
const patience = 200;

interface Job {
  question: Question;
  onProgress?: (done: number) => void;
  /** Only its first call counts, so an outdated job's answer goes nowhere. */
  settle: (answer: Answer | undefined) => void;
}

/**
 * A worker that answers only the latest question. Busy WebAssembly hears no message, so the way
 * to stop it is to replace it.
 */
export class Lane {
  #worker?: Worker;
  #ready = false;
  #running?: Job;
  #waiting?: Job;
  #begun = 0;
  #timer?: number;

  constructor(private readonly program: Program) {}

  /** Resolves to undefined if a newer question comes first. */
  ask(question: Question, onProgress?: (done: number) => void): Promise<Answer | undefined> {
    this.#forget();
    return new Promise((settle) => {
      this.#waiting = { question, onProgress, settle };
      this.#advance();
    });
  }

  /** Makes every question so far outdated. */
  #forget(): void {
    this.#waiting?.settle(undefined);
    this.#waiting = undefined;
    if (!this.#running) return;
    this.#running.settle(undefined);
    this.#running.onProgress = undefined;
    this.#timer ??= setTimeout(() => this.#replaceWorker(), this.#begun + patience - performance.now());
  }

  /** Ends the worker at once. The question in hand is answered with a fault. */
  stop(): void {
    this.#fail({ fault: { cause: "stopped", message: "stopped before the end" } });
  }

  #fail(answer: Answer): void {
    (this.#waiting ?? this.#running)?.settle(answer);
    this.#waiting = undefined;
    this.#replaceWorker();
  }

  #crash(error: string): void {
    const cause = /call stack|recursion/.test(error) ? "the grammar is nested too deeply for a browser" : error;
    // A question that is waiting has no part in the crash of an outdated one.
    if (this.#running && this.#waiting) this.#replaceWorker();
    else this.#fail({ fault: { cause: "engine", message: `the parser could not run: ${cause}` } });
  }

  #replaceWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#ready = false;
    this.#finish();
  }

  #finish(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#running = undefined;
    this.#advance();
  }

  #advance(): void {
    if (!this.#waiting || this.#running) return;
    if (!this.#worker) {
      this.#startWorker();
    } else if (this.#ready) {
      this.#running = this.#waiting;
      this.#waiting = undefined;
      this.#begun = performance.now();
      this.#worker.postMessage(JSON.stringify(this.#running.question));
    }
  }

  #startWorker(): void {
    let worker: Worker;
    try {
      worker = new Worker(WORKER_ADDRESS);
    } catch (error) {
      this.#crash(String(error));
      return;
    }
    this.#worker = worker;
    const hear = (message: FromWorker): void => {
      if (worker === this.#worker) this.#hear(message);
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      hear({ event: "crash", message: event.message || "its worker did not load" });
    };
    this.program().then(
      (program) => worker.postMessage(program),
      (error: unknown) => hear({ event: "crash", message: messageOf(error) }),
    );
  }

  #hear(message: FromWorker): void {
    switch (message.event) {
      case "ready":
        this.#ready = true;
        this.#advance();
        break;
      case "progress":
        this.#running?.onProgress?.(message.done);
        break;
      case "answer":
        this.#running?.settle(JSON.parse(message.answer) as Answer);
        this.#finish();
        break;
      case "crash":
        this.#crash(message.message);
    }
  }
}
