import { Filler, FillerWorker, Table, load } from "nsps";

const data = { names: ["Street"], rows: [["elm row"], ["oak hill"]] };

await load();
using table = new Table(data);
using filler = new Filler(table);
filler.setOutput(0, "Elm Row");
filler.learn();

// An idle worker does not keep the process alive.
const worker = new FillerWorker();
await worker.open(data);
await worker.setOutput(0, "ELM");
const { outputs } = await worker.learn();

console.log(`${filler.output(1)}, ${outputs.at(1)}`);
