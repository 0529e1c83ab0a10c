// The dialog that takes a file or pasted cells.

import { type Sheet, parse, textOf } from "./csv";
import { byId, causeOf, counted, notify } from "./dom";

/** Takes a table, and the name of its file if it has one. If it throws, the dialog stays open and says why. */
export type Taker = (table: Sheet, name: string | undefined) => Promise<void>;

export function askForTable(title: string, take: Taker, cells = ""): void {
  const dialog = byId<HTMLDialogElement>("import");
  const [picker, pasted] = [byId<HTMLInputElement>("file"), byId<HTMLTextAreaElement>("pasted")];
  byId("import-title").textContent = title;
  byId("import-error").textContent = "";
  [picker.value, pasted.value] = ["", cells];
  // Whichever was given last counts.
  pasted.oninput = () => (picker.value = "");
  picker.onchange = () => (pasted.value = "");

  const open = async (): Promise<void> => {
    const file = picker.files?.[0];
    try {
      const [text, remark] = file ? await textOf(file) : [pasted.value, ""];
      const table = parse(text, { isPasted: !file, hasNames: byId<HTMLInputElement>("has-names").checked });
      await take(table, file?.name.replace(/(?<=.)\.\w+$/, ""));
      notify(`Read ${counted(table.rows.length, "row")} of ${counted(table.names.length, "column")}.${remark}`);
      dialog.close();
    } catch (error) {
      byId("import-error").textContent = `${file?.name ?? "The pasted text"} cannot be opened. ${causeOf(error)}`;
    }
  };
  byId("import-open").onclick = () => void open();
  dialog.showModal();
}
