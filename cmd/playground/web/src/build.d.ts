// What build.go provides.

declare const ENGINE_ADDRESS: string;
declare const ENGINE_BYTES: number;
declare const WORKER_ADDRESS: string;

/** Go's wasm_exec.js, which defines the class Go. */
declare module "go-runtime";

declare class Go {
  importObject: WebAssembly.Imports;
  /** Settles when the program ends. */
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by the Go program once it runs. The question and the answer are JSON. */
declare function cykitAnswer(
  question: string,
  onProgress: (done: number) => void,
  onAnswer: (answer: string) => void,
): void;
