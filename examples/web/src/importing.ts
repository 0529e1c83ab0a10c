// The dialog that takes a file or pasted cells, and shows how it reads them.

import { byId, causeOf, counted, element, notify } from "./dom";
import type { Layout } from "./files";
import { Stopped, type Watch, ask } from "./link";
import type { Table } from "./table";

const [SHOWN_ROWS, SHOWN_COLUMNS, HEADER_CHOICES] = [4, 12, 20];

/**
 * Takes a table, and the name of its file if it has one. If it throws, the dialog stays open and says why. Once the signal is
 * aborted, it must change nothing.
 */
export type Taker = (table: Table, name: string | undefined, watch: Required<Watch>) => Promise<void>;

const dialog = byId<HTMLDialogElement>("import");
const [picker, pasted] = [byId<HTMLInputElement>("file"), byId<HTMLTextAreaElement>("pasted")];
const [delimiters, headers] = [byId<HTMLSelectElement>("delimiter"), byId<HTMLSelectElement>("header-row")];
const progress = byId<HTMLProgressElement>("progress");
const source = (): File | string => picker.files?.[0] ?? pasted.value;

function showFailure(error: unknown): void {
  if (!(error instanceof Stopped)) {
    const name = picker.files?.[0]?.name ?? "The pasted text";
    byId("import-error").textContent = `${name} cannot be opened. ${causeOf(error)}`;
  }
}

function drawPreview({ rows, top, hasNames, delimiter, width }: Table): void {
  const choices = rows
    .slice(0, Math.max(top, HEADER_CHOICES))
    .map((_, row) => new Option(`Row ${row + 1}`, `${row + 1}`));
  headers.replaceChildren(...choices, new Option("None", "0"));
  [headers.value, delimiters.value] = [String(hasNames ? top : 0), delimiter];
  const lines = rows.slice(0, top + SHOWN_ROWS).map((cells, row) => {
    const cell = (_: unknown, column: number): HTMLElement => element("td", cells[column] ?? "");
    const shown = Array.from({ length: Math.min(width, SHOWN_COLUMNS) }, cell);
    const className = row >= top ? "" : hasNames && row === top - 1 ? "names" : "title";
    return Object.assign(element("tr", element("th", String(row + 1)), ...shown), { className });
  });
  byId("preview-rows").replaceChildren(...lines);
  byId("preview").hidden = false;
}

/** `mayGoOn` is asked when the person presses Open. */
export function askForTable(title: string, take: Taker, { cells = "", mayGoOn = (): boolean => true } = {}): void {
  let chosen: Layout = {};
  /** Whatever is being read is dropped when the person gives something else, or leaves. */
  let reading = new AbortController();
  const restart = (): AbortSignal => {
    reading.abort();
    byId("import-error").textContent = "";
    progress.hidden = true;
    return (reading = new AbortController()).signal;
  };

  const preview = (layout: Layout): void => {
    const signal = restart();
    chosen = layout;
    byId("preview").hidden ||= Object.keys(layout).length === 0;
    if (source()) {
      ask("preview", [source(), layout]).then(
        ({ table }) => signal.aborted || drawPreview(table),
        (error) => signal.aborted || showFailure(error),
      );
    }
  };

  const open = async (): Promise<void> => {
    const signal = restart();
    const half = (first: number): Required<Watch> => ({
      signal,
      onProgress: (share) => (progress.value = first + share / 2),
    });
    progress.hidden = false;
    progress.removeAttribute("value");
    try {
      const { table, remark } = await ask("read", [source(), chosen], half(0));
      signal.throwIfAborted();
      await take(table, picker.files?.[0]?.name.replace(/(?<=.)\.\w+$/, ""), half(0.5));
      const names = table.hasNames && table.top > 1 ? ` The names are from row ${table.top}.` : "";
      const size = `${counted(table.rows.length - table.top, "row")} of ${counted(table.width, "column")}`;
      notify(`Read ${size}.${names}${remark}`);
      dialog.close();
    } catch (error) {
      if (!signal.aborted) {
        progress.hidden = true;
        showFailure(error);
      }
    }
  };

  byId("import-title").textContent = title;
  [picker.value, pasted.value] = ["", cells];
  // Whichever was given last counts.
  pasted.oninput = () => ((picker.value = ""), preview({}));
  picker.onchange = () => ((pasted.value = ""), preview({}));
  delimiters.onchange = () => preview({ delimiter: delimiters.value });
  headers.onchange = () => preview({ ...chosen, top: Number(headers.value), hasNames: headers.value !== "0" });
  byId("import-open").onclick = () => void (mayGoOn() && open());
  // The dialog says that it has closed only a moment later.
  dialog.oncancel = dialog.onsubmit = () => reading.abort();
  preview({});
  dialog.showModal();
}
