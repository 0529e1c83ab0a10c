// It is bundled into a folder that has none of the package's files.

import { Filler, FillerWorker, Table, load } from "nsps";

async function main() {
  const data = { names: ["Street"], rows: [["elm row"], ["oak hill"]] };
  await load();
  const filler = new Filler(new Table(data));
  filler.setOutput(0, "Elm Row");
  filler.learn();

  const worker = new FillerWorker();
  await worker.open(data);
  await worker.setOutput(0, "ELM");
  console.log(`${filler.output(1)}, ${(await worker.learn()).outputs.at(1)}`);
}

void main();
