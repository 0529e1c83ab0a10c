// Runs the cases that every binding shares, printing a line for each.

import { readFileSync } from "node:fs";

import { withCall } from "../dist/call.js";
import * as nsps from "../dist/index.js";

const escaped = (byte) => "%" + byte.toString(16).toUpperCase().padStart(2, "0");
const quoted = (byte) => (byte > 32 && byte < 127 && byte !== 37 ? String.fromCharCode(byte) : escaped(byte));
const value = (text) => "=" + (Array.from(Buffer.from(String(text)), quoted).join("") || "%");
const thousandths = (share) => Math.trunc(share * 1e3);
const listed = (items, word = String) => Array.from(items, (item) => word(item) + "|").join("");
const batch = (outputs) => Array.from(outputs, (output) => (output === undefined ? "2:" : `0:${output}`)).join("|");
const doubt = ({ row, score, reason }) => `${row}:${thousandths(score)}:${reason}`;
const sources = (origins, output, cell) =>
  origins && listed(origins, (o) => `${output.slice(...o.output)}<${o.column}:${cell(o.column).slice(...o.cell)}`);
const chunks = (words, width) =>
  Array.from({ length: words.length / width }, (_, at) => words.slice(at * width, (at + 1) * width));

let synthesizer, program, table, other, filler;

const questions = {
  version: () => withCall((call) => `${nsps.version()}/${call.engine.invoke("version_number")}`),
  device: ([device]) => withCall((call) => call.engine.invoke("device_available", +device)),
  count: () => synthesizer.exampleCount,
  columns: () => program.columns,
  text: () => String(program),
  describe: () => program.describe(),
  name: ([column]) => program.name(+column),
  reads: ([column]) => +program.reads(+column),
  formula: (references) => synthesizer.formula(program, references),
  run: (cells) => program.run(cells),
  unfamiliar: (cells) => program.unfamiliarColumn(cells) ?? -1,
  origins: (cells) => sources(program.origins(cells), program.run(cells), (column) => cells[column]),
  batch: (cells) => batch(program.runTable(new nsps.Table({ names: [""], rows: chunks(cells, 1) }))),
  rank: ([most]) =>
    synthesizer
      .rank(+most)
      .programs.map(({ text, probability }) => `${thousandths(probability)}:${text}`)
      .join(""),
  doubts: ([most]) => listed(synthesizer.doubts(+most), doubt),
  confidence: () => thousandths(synthesizer.rank().confidence),
  exceptions: () => listed(synthesizer.rank().exceptions, ({ example, expected }) => `${example}:${expected}`),
  shape: () => `${table.rows}x${table.columns}`,
  cell: ([row, column]) => filler.cell(+row, +column),
  output: ([row]) => filler.output(+row),
  outputs: () => batch(filler.outputs()),
  complete: ([row, prefix]) => filler.complete(+row, prefix),
  "typed-rows": () => listed(filler.typedRows()),
  "changed-rows": () => listed(filler.changedRows()),
  standing: () => `${filler.standing}:${filler.advice}`,
  trust: () => `${thousandths(filler.confidence)}:${filler.question ?? -1}`,
  slips: () => listed(filler.exceptions(), ({ row, expected }) => `${row}:${expected}`),
  check: ([most]) => listed(filler.doubts(+most), doubt),
  alternatives: ([row]) => listed(filler.alternatives(+row), ({ output, share }) => `${thousandths(share)}:${output}`),
  sources: ([row]) => sources(filler.origins(+row), filler.output(+row), (column) => filler.cell(+row, column)),
  "cells-formula": ([flags, ...words]) => {
    const places = chunks(words, 3).map(([table, firstCell, kinds]) => ({ table, firstCell, kinds }));
    const { text, isArray } = filler.formula(places, { dates1904: !!(flags & 1), stored: !!(flags & 2) });
    return (isArray ? "array" : "") + text;
  },
  state: () => filler.save(),
  "other-rows": () => +program.readsOtherRows,
  "needs-table": () => +program.needsTable,
  "run-table": ([name]) => batch(program.runTable(table, { [name]: other })),
};

const actions = {
  new: ([strategy, timeout]) => (synthesizer = new nsps.Synthesizer({ strategy: +strategy, timeout: +timeout })),
  // The package has only the embedded model, so this goes to the C call itself.
  model: ([path, device]) =>
    withCall((call) =>
      call.temporary("model", call.make("model_load", path ? call.array(Buffer.from(path + "\0")) : 0, +device)),
    ),
  example: ([output, ...cells]) => synthesizer.addExample(cells, output),
  replace: ([index, output, ...cells]) => synthesizer.replaceExample(+index, cells, output),
  remove: ([index]) => synthesizer.removeExample(+index),
  input: (cells) => synthesizer.addInput(cells),
  synthesize: () => (program = synthesizer.synthesize()),
  cancelled: () => synthesizer.synthesize({ signal: AbortSignal.abort() }),
  parse: ([text]) => (program = nsps.Program.parse(text)),
  reload: () => (program = nsps.Program.parse(String(program))),
  names: ([output, ...names]) => (program = program.withNames(names, output)),
  table: ([width, ...words]) => {
    const [names, ...rows] = chunks(words, +width);
    table = new nsps.Table({ names, rows });
  },
  filler: () => (filler = new nsps.Filler(table)),
  "add-table": ([name]) => filler.addTable(name, (other = table)),
  "replace-table": (moves) =>
    filler.replaceTable(table, moves.length ? moves.map((row) => (row < 0 ? null : +row)) : undefined),
  type: ([row, output]) => filler.setOutput(+row, output),
  reject: ([row, output]) => filler.reject(+row, output),
  clear: ([row]) => filler.clearOutput(+row),
  header: ([name]) => filler.setName(name),
  context: ([isAllowed]) => filler.allowContext(isAllowed === "1"),
  choose: (columns) => filler.chooseColumns(columns.map(Number)),
  learn: () => filler.learn(),
  load: ([state]) => filler.load(state),
  restore: () => filler.load(filler.save()),
  "filler-program": () => (program = filler.program()),
  "close-synthesizer": () => synthesizer.dispose(),
  "close-program": () => program.dispose(),
  "close-filler": () => filler.dispose(),
};

/** The result, and any message. */
function perform(command, words) {
  try {
    if (command in actions) {
      actions[command](words);
      return ["ok"];
    }
    const answer = questions[command](words);
    return [answer === undefined ? "none" : value(answer)];
  } catch (error) {
    if (!(error instanceof nsps.NspsError)) throw error;
    if (error.message.endsWith("has been disposed")) return ["closed"];
    return [`error ${error.status} ${error.example ?? -1}`, value(error.message)];
  }
}

await nsps.load();
const lines = readFileSync(process.argv[2], "utf8").split("\n");
for (const line of lines.filter((line) => line && !line.startsWith("#"))) {
  const [request, expected] = line.split(" => ");
  const [command, ...words] = request.split(" ").map((word) => (word === "%" ? "" : decodeURIComponent(word)));
  const [result, ...message] = perform(command, words);
  console.log(command, result, ...message);
  if (result !== expected && !(expected === "*" && result.startsWith("="))) {
    console.error(`FAILED: ${line}: got`, result, ...message);
    process.exitCode = 1;
  }
}
