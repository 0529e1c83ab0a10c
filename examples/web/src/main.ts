// Connects the page's buttons and keys to what they do.

import * as actions from "./actions";
import { Desk, showError } from "./desk";
import { byId } from "./dom";
import type { FillGrid } from "./grid";

type Action = (grid: FillGrid) => unknown;

const desk = new Desk();
const columnDialog = byId<HTMLDialogElement>("column");
const columnName = byId<HTMLInputElement>("column-name");

const undo: Action = (grid) => actions.step(grid, "undo");
const redo: Action = (grid) => actions.step(grid, "redo");

function run(action: Action): void {
  if (desk.grid) {
    Promise.resolve(action(desk.grid)).catch(showError);
  }
}

/** What a key does, unless the grid should have it. */
function actionOf(event: KeyboardEvent, { job, selected }: FillGrid): Action | undefined {
  if (event.ctrlKey || event.metaKey) {
    return { z: event.shiftKey ? redo : undo, y: redo, enter: actions.goToQuestion }[event.key.toLowerCase()];
  }
  const onACell: Record<string, Action | undefined> = {
    Enter: job.isSuggested(selected) ? actions.accept : undefined,
    Delete: actions.reject,
    Backspace: actions.reject,
  };
  return (event.target as Element).closest("#grid .ag-cell") ? onACell[event.key] : undefined;
}

/** A field keeps its own keys and its own clipboard. */
function isInAField(): boolean {
  return Boolean(document.activeElement?.closest("dialog, textarea"));
}

function onKey(event: KeyboardEvent): void {
  const action = desk.grid && !isInAField() ? actionOf(event, desk.grid) : undefined;
  if (action) {
    event.preventDefault();
    event.stopPropagation();
    run(action);
  }
}

/** Cells that do not fit from the selected one on are offered as a table. */
function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain");
  if (text && !isInAField()) {
    event.preventDefault();
    if (!desk.grid || !actions.paste(desk.grid, text)) {
      desk.openTable(text);
    }
  }
}

function onCopy(event: ClipboardEvent): void {
  if (desk.grid && !isInAField() && document.activeElement?.closest("#grid .ag-cell")) {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", desk.grid.job.value(desk.grid.selected));
  }
}

const buttons: Record<string, Action> = {
  "add-column": () => {
    columnName.value = columnDialog.returnValue = "";
    columnDialog.showModal();
  },
  "remove-table": () => desk.removeTable(),
  download: (grid) => actions.download(grid, desk.fileName),
  accept: actions.accept,
  "accept-all": actions.acceptAll,
  edit: (grid) => grid.edit(grid.selected),
  reject: actions.reject,
  undo,
  redo,
  mend: (grid) => actions.settleSlip(grid, false),
  meant: (grid) => actions.settleSlip(grid, true),
  go: actions.goToQuestion,
  copy: actions.copyFormula,
};
for (const [id, action] of Object.entries(buttons)) {
  byId(id).addEventListener("click", () => run(action));
}
byId("open").addEventListener("click", () => desk.openTable());
byId("add-table").addEventListener("click", () => desk.addTable());
// The editor keeps the focus, so that it is still there to give its completion.
byId("accept").addEventListener("mousedown", (event) => event.preventDefault());
columnDialog.addEventListener("close", () => {
  if (columnDialog.returnValue === "add") {
    run((grid) => actions.addColumn(grid, columnName.value.trim()));
  }
});
byId("import").addEventListener("close", () => run((grid) => grid.goTo(grid.job.selected)));
document.addEventListener("keydown", onKey, { capture: true });
document.addEventListener("paste", onPaste);
document.addEventListener("copy", onCopy);
window.addEventListener("beforeunload", (event) => {
  if (desk.hasUnsavedWork || desk.grid?.isEditing) {
    event.preventDefault();
  }
});

desk.openSample("Text");
