// Fills a column from another table, after two typed cells.

import { Filler, Table, load } from "nsps";

await load();

const loans = new Table({
  names: ["Reader", "Book"],
  rows: [
    ["Orla Ventham", "B-204"],
    ["Hugo Eskell", "B-117"],
    ["Noor Dunmarsh", "B-350"],
    ["Ivo Quenby", "B-204"],
  ],
});
const books = new Table({
  names: ["Code", "Title"],
  rows: [
    ["B-117", "Tides"],
    ["B-204", "Moths"],
    ["B-350", "Salt Roads"],
  ],
});

const filler = new Filler(loans);
filler.addTable("Books", books);
filler.setOutput(0, "Ventham: Moths");
filler.setOutput(1, "Eskell: Tides");
filler.learn();

const program = filler.program();
console.log(program.describe());
for (let row = 0; row < filler.rows; row++) {
  console.log(`${filler.cell(row, 0)} -> ${filler.output(row) ?? ""}`);
}

// TypeScript and newer runtimes can do this by `using`.
[program, filler, books, loans].forEach((object) => object.dispose());
