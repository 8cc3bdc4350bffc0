//go:build js && wasm

// Wasm is the program that the playground's workers run. It gives them the function
// cykitAnswer(question, onProgress, onAnswer), whose question and answer are JSON.
package main

import (
	"context"
	"runtime/debug"
	"syscall/js"

	"github.com/cykit/cykit/cmd/playground/internal/answer"
)

// heapGoal has garbage collected early near the limit on tables, since WebAssembly never returns memory.
const heapGoal = 384 << 20

func main() {
	debug.SetMemoryLimit(heapGoal)
	var engine answer.Engine
	// A call from JavaScript must not wait, and the searches wait for timers. So the work has its own goroutine.
	js.Global().Set("cykitAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		question, onProgress, onAnswer := args[0].String(), args[1], args[2]
		engine.Progress = func(done float64) { onProgress.Invoke(done) }
		go func() { onAnswer.Invoke(string(engine.AnswerJSON(context.Background(), []byte(question)))) }()
		return nil
	}))
	select {}
}
