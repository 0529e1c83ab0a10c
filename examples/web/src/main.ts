// Connects the page's buttons and keys to the job.

import { write } from "./csv";
import { byId, causeOf, counted, element, notify, showTabs } from "./dom";
import { FillGrid, plainGrid } from "./grid";
import { askForTable } from "./importing";
import { Job } from "./job";
import { drawPanel } from "./panel";
import { SAMPLES } from "./samples";

const job = new Job();
const grid = new FillGrid(byId("grid"), job);
const showInOtherGrid = plainGrid(byId("other-grid"));
let fileName = "table";
let isSample = true;

job.onError = (error) => notify(causeOf(error), true);
job.onChange = () => {
  grid.draw();
  drawPanel(job);
};

function showOther(name = Array.from(job.others.keys()).at(-1)): void {
  const table = job.others.get(name ?? "");
  byId("others").hidden = !table;
  showTabs("other-names", [...job.others.keys()], name, showOther);
  if (table) {
    showInOtherGrid(table);
  }
}

/** After a table was opened, which may be a sample. */
function showOpened(name: string, sample?: string): void {
  [fileName, isSample] = [name, sample !== undefined];
  showTabs("samples", Object.keys(SAMPLES), sample, (chosen) => void openSample(chosen).catch(job.onError));
  showOther();
}

async function openSample(name: string): Promise<void> {
  const sample = SAMPLES[name];
  if (sample && (isSample || confirm("The sample takes the place of your tables. Go on?"))) {
    await job.open(sample.table, sample.target, sample.others);
    sample.typed.forEach((text, row) => job.type(row, text));
    showOpened(name.toLowerCase(), name);
    notify(sample.hint);
    grid.goTo(sample.typed.length);
  }
}

function openTable(cells?: string): void {
  askForTable(
    "Open a table",
    async (table, name) => {
      // A sample's other tables go with it, and the person's own stay.
      await job.open(table, "Result", isSample ? [] : job.others);
      showOpened(name ?? "table");
    },
    cells,
  );
}

function addTable(): void {
  askForTable("Add a table to look things up in", async (table, name) => {
    await job.addTable(name ?? `Table ${job.others.size + 1}`, table);
    showOther();
  });
}

async function addColumn(name: string): Promise<void> {
  const isUnused = job.typed.size === 0;
  await job.open(isUnused ? job.table : job.filled(), name, job.others);
  notify(`Type what the first row of ${name} should be.`);
  grid.goTo(0);
}

function download(): void {
  const [text, guarded] = write(job.filled());
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(element("a"), { href, download: `${fileName}-filled.csv` }).click();
  URL.revokeObjectURL(href);
  const remark = guarded > 0 ? ` ${counted(guarded, "cell")} got an apostrophe, so as not to open as a formula.` : "";
  notify(`Saved ${counted(job.table.rows.length, "row")}, grey cells included.${remark}`);
}

async function copyFormula(): Promise<void> {
  const formula = await job.formula();
  Object.assign(byId("formula-text"), { textContent: formula, hidden: false });
  await navigator.clipboard.writeText(formula);
  notify("Copied. With the names in row 1 from column A, paste it into row 2 and fill it down.");
}

function accept(): void {
  const [row, output] = [job.selected, job.output(job.selected)];
  if (output !== undefined) {
    job.type(row, output);
    grid.goTo(row + 1);
  }
}

function mendSlip(): void {
  const [slip] = job.learned?.exceptions ?? [];
  if (slip) {
    job.type(slip.row, slip.expected);
    grid.goTo(slip.row);
  }
}

function reject(): void {
  job.reject(job.selected);
  grid.goTo(job.selected);
}

const undo = (): void => grid.goTo(job.undo() ?? job.selected);
const goToQuestion = (): void => grid.goTo(job.learned?.question ?? job.selected);

/** What a key does, unless the grid or a field should have it. */
function actionOf(event: KeyboardEvent): (() => void) | undefined {
  const place = event.target as Element;
  if (place.closest("dialog, textarea")) {
    return undefined;
  }
  if (event.ctrlKey || event.metaKey) {
    return event.shiftKey ? undefined : { z: undo, enter: goToQuestion }[event.key.toLowerCase()];
  }
  const isSuggested = !job.typed.has(job.selected) && job.output(job.selected) !== undefined;
  const actions: Record<string, (() => void) | undefined> = {
    Enter: isSuggested ? accept : undefined,
    Delete: reject,
    Backspace: reject,
  };
  return place.closest("#grid .ag-cell") && grid.isOnAnOutput ? actions[event.key] : undefined;
}

function onKey(event: KeyboardEvent): void {
  const action = actionOf(event);
  if (action) {
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}

/** Several cells are a table, and one is the selected row's output. */
function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain").replace(/\r?\n$/, "");
  if (text && !document.activeElement?.closest("dialog, textarea")) {
    event.preventDefault();
    if (/[\t\n]/.test(text)) {
      openTable(text);
    } else {
      job.type(job.selected, text);
    }
  }
}

const columnDialog = byId<HTMLDialogElement>("column");
const columnName = byId<HTMLInputElement>("column-name");
const buttons: Record<string, () => void> = {
  open: () => openTable(),
  "add-table": addTable,
  "add-column": () => {
    columnName.value = columnDialog.returnValue = "";
    columnDialog.showModal();
  },
  download,
  accept,
  edit: () => grid.edit(job.selected),
  reject,
  undo,
  mend: mendSlip,
  go: goToQuestion,
  copy: () => void copyFormula().catch(job.onError),
};
for (const [id, action] of Object.entries(buttons)) {
  byId(id).addEventListener("click", action);
}
columnDialog.addEventListener("close", () => {
  if (columnDialog.returnValue === "add") {
    addColumn(columnName.value.trim()).catch(job.onError);
  }
});
byId("import").addEventListener("close", () => grid.goTo(job.selected));
document.addEventListener("keydown", onKey, { capture: true });
document.addEventListener("paste", onPaste);

openSample("Text").catch(job.onError);
