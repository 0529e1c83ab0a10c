// For a bundler that follows neither the library nor the worker, so that both are entry points of their own.

import { Filler, FillerWorker, Table, load } from "nsps";

const data = { names: ["Street"], rows: [["elm row"], ["oak hill"]] };

await load("nsps.wasm");
using table = new Table(data);
using filler = new Filler(table);
filler.setOutput(0, "Elm Row");
filler.learn();

using worker = new FillerWorker("nsps.wasm", { worker: "worker.js" });
await worker.open(data);
await worker.setOutput(0, "ELM");
const { outputs } = await worker.learn();

console.log(`${filler.output(1)}, ${outputs.at(1)}`);
