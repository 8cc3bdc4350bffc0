// Puts the page together.

import { Lane } from "./engine/lane";
import { loadProgram } from "./engine/program";
import { Files } from "./panels/files";
import { GrammarPanel } from "./panels/grammar";
import { header, jumps } from "./panels/header";
import { ResultPanel } from "./panels/result";
import { TestPanel } from "./panels/tests";
import { Address, stateOfAddress } from "./state/address";
import { firstExample } from "./state/examples";
import { inputsOf, sourceOf } from "./state/state";
import { Store } from "./state/store";
import { html } from "./ui/dom";
import { notices } from "./ui/notice";
import { clip } from "./ui/words";
import { automataView } from "./views/automata";
import { formsView } from "./views/forms";
import { propertiesView } from "./views/properties";
import { pumpingView } from "./views/pumping";
import { ambiguityView, compareView } from "./views/search";
import { tableView } from "./views/table";
import { treeView } from "./views/tree";
import { wordsView } from "./views/words";

async function main(): Promise<void> {
  const loading = html("progress", { "aria-label": "Loading the parser", value: 0 });
  const program = loadProgram((done) => (loading.value = done));
  const store = new Store((await stateOfAddress()) ?? firstExample.state);
  const address = new Address(store, firstExample.state);
  const files = new Files(store, program);

  // The reading and the verdicts have a worker of their own, so that a long search does not hold them up.
  const side = new Lane(program);
  const grammar = new GrammarPanel(store, files);
  const tests = new TestPanel(store, (save) => {
    return side.ask({ kind: "verdicts", grammar: sourceOf(store.state), inputs: inputsOf(store.state), save });
  });
  keepSideAnswered(store, side, grammar, tests);

  const page = {
    store,
    files,
    focusGrammar: () => grammar.editor.focus(),
    lightRule: (line?: number) => grammar.editor.light(line),
  };
  const result = new ResultPanel(store, new Lane(program), {
    table: tableView(page),
    tree: treeView(page),
    forms: formsView(page),
    automata: automataView(page),
    properties: propertiesView(page),
    words: wordsView(page),
    pumping: pumpingView(page),
    ambiguity: ambiguityView(page),
    compare: compareView(page),
  });
  result.showLoading(loading, program());

  const sidebar = html("div", { class: "side" }, grammar.element, tests.element);
  store.watch(({ name, grammar }) => {
    document.title = `${name || clip(grammar.trim().split("\n", 1).join(), 40)} · cykit playground`;
  });
  document.body.append(jumps(), header(store, address), html("main", {}, sidebar, result.element), notices);
}

/** Has the grammar read, and then the test strings checked, whenever either changes. */
function keepSideAnswered(store: Store, lane: Lane, grammarPanel: GrammarPanel, tests: TestPanel): void {
  let asked = "";
  const refresh = async (): Promise<void> => {
    const [grammar, inputs] = [sourceOf(store.state), inputsOf(store.state)];
    const subject = JSON.stringify([grammar, inputs]);
    if (subject === asked) return;
    asked = subject;
    tests.showPending();
    const read = await lane.ask({ kind: "read", grammar });
    if (!read) return;
    if (read.fault) asked = ""; // so that any change tries again
    grammarPanel.show(read);
    const checked = read.fault ? read : await lane.ask({ kind: "verdicts", grammar, inputs });
    if (checked) tests.show(checked);
  };
  store.watch((_, change) => {
    if (change === "visit") asked = "";
    void refresh();
  });
}

void main();
