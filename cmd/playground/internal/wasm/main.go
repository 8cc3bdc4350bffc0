//go:build js && wasm

// Wasm is the program that the playground's workers run. It gives them the function
// cykitAnswer(question, onProgress, onAnswer), whose question and answer are JSON.
package main

import (
	"runtime/debug"
	"syscall/js"

	"github.com/cykit/cykit/cmd/playground/internal/answer"
)

// The collector has no core of its own here, so it runs seldom. But near the limit on tables it
// runs early, since WebAssembly never returns memory.
const (
	heapGrowth = 800 // per cent
	heapGoal   = 384 << 20
)

func main() {
	debug.SetGCPercent(heapGrowth)
	debug.SetMemoryLimit(heapGoal)
	var engine answer.Engine
	// A call from JavaScript must not wait, and the searches wait for timers. So the work has its own goroutine.
	js.Global().Set("cykitAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		question, onProgress, onAnswer := args[0].String(), args[1], args[2]
		engine.Progress = func(done float64) { onProgress.Invoke(done) }
		go func() { onAnswer.Invoke(string(engine.AnswerJSON([]byte(question)))) }()
		return nil
	}))
	select {}
}
