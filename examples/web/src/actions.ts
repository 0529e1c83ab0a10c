// What a person can do to the cells of the opened table.

import { pastedCells } from "./csv";
import { byId, counted, element, notify } from "./dom";
import type { FillGrid } from "./grid";
import type { Edit } from "./job";
import { widthOf } from "./table";

export function accept(grid: FillGrid): void {
  const { job, selected } = grid;
  if (grid.isEditing) {
    grid.editor?.accept();
    return;
  } else if (job.isSuggested(selected)) {
    job.edit([{ ...selected, value: job.value(selected) }]);
  }
  grid.goTo({ ...selected, row: selected.row + 1 });
}

export async function acceptAll(grid: FillGrid): Promise<void> {
  const { job } = grid;
  await job.settled();
  const suggested = job.places(job.active.column).filter((place) => job.isSuggested(place));
  if (suggested.length > 0) {
    job.edit(suggested.map((place) => ({ ...place, value: job.value(place) })));
  }
  notify(`Accepted ${counted(suggested.length, "cell")}.`);
  grid.goTo(grid.selected);
}

/** Says that a suggestion is wrong, or clears what the person put in a cell. */
export function reject(grid: FillGrid): void {
  const { job, selected } = grid;
  if (job.isSuggested(selected)) {
    job.reject(selected);
  } else if (job.isTyped(selected) || job.value(selected)) {
    job.edit([{ ...selected, value: null }]);
  }
  grid.goTo(selected);
}

export async function step(grid: FillGrid, way: "undo" | "redo"): Promise<void> {
  const place = await grid.job.step(way);
  if (!place) {
    notify(`There is nothing to ${way}.`);
  }
  grid.goTo(place ?? grid.selected);
}

/** A slip that is typed again was meant. */
export function settleSlip(grid: FillGrid, isMeant: boolean): void {
  const { job } = grid;
  const [slip] = job.newColumn(job.active.column)?.slips ?? [];
  if (slip) {
    job.edit([{ row: slip.row, column: slip.column, value: isMeant ? job.value(slip) : slip.value }]);
    grid.goTo(slip);
  }
}

export function goToQuestion(grid: FillGrid): void {
  const { active } = grid.job;
  grid.goTo({ ...active, row: grid.job.newColumn(active.column)?.report.question ?? active.row });
}

/** Puts cells in from the selected one on. False if they do not fit there. */
export function paste({ job, selected }: FillGrid, text: string): boolean {
  const rows = pastedCells(text);
  const fits =
    selected.row + rows.length <= job.table.rows.length && selected.column + widthOf(rows) <= job.names.length;
  const edit =
    (row: number) =>
    (value: string, column: number): Edit => ({
      row: selected.row + row,
      column: selected.column + column,
      value: value || null,
    });
  if (fits) {
    job.edit(rows.flatMap((cells, row) => cells.map(edit(row))));
  }
  return fits;
}

export async function addColumn(grid: FillGrid, name: string): Promise<void> {
  const column = await grid.job.addColumn(name);
  notify(`Type what the first row of ${name} should be.`);
  grid.goTo({ row: grid.job.table.top, column });
}

export async function download({ job }: FillGrid, fileName: string): Promise<void> {
  notify("Preparing the file…");
  const [file, guarded] = await job.file();
  const href = URL.createObjectURL(file);
  Object.assign(element("a"), { href, download: `${fileName}-filled.csv` }).click();
  URL.revokeObjectURL(href);
  const remark = guarded > 0 ? ` ${counted(guarded, "cell")} got an apostrophe, so as not to open as a formula.` : "";
  notify(`Saved ${counted(job.table.rows.length - job.table.top, "row")}, grey cells included.${remark}`);
}

export async function copyFormula({ job }: FillGrid): Promise<void> {
  const { row, formula = "" } = await job.formula();
  Object.assign(byId("formula-text"), { textContent: formula, hidden: false });
  await navigator.clipboard.writeText(formula);
  notify(`Copied. Open the download in a spreadsheet, paste this into its row ${row + 1}, and fill it down.`);
}
