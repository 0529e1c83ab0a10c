// A cell's editor, which shows the rest of the likeliest output in grey. Tab takes it, and Enter only what was typed.

import type { ICellEditorComp, ICellEditorParams } from "ag-grid-community";

import { element } from "./dom";
import type { Job } from "./job";

export class Editor implements ICellEditorComp<number, string, Job> {
  readonly #input = Object.assign(element("textarea"), {
    rows: 1,
    spellcheck: false,
    autocapitalize: "off",
    ariaLabel: "Output",
  });
  readonly #soFar = Object.assign(element("span"), { className: "so-far" });
  readonly #rest = Object.assign(element("span"), { className: "rest" });
  readonly #ghost = Object.assign(element("div", this.#soFar, this.#rest), { className: "ghost", ariaHidden: "true" });
  readonly #box = Object.assign(element("div", this.#ghost, this.#input), { className: "editor" });
  #completion = "";
  /** Whether leaving the cell tells the job of its text. Opening it and moving on confirms nothing. */
  #isTold = false;
  #tell = (): void => {};

  init({ context: job, rowIndex: row, eventKey }: ICellEditorParams<number, string, Job>): void {
    const input = this.#input;
    const startedByTyping = eventKey?.length === 1;
    input.value = startedByTyping ? eventKey : (job.output(row) ?? "");
    this.#tell = () => job.type(row, input.value);

    const offer = async (): Promise<void> => {
      this.#isTold = true;
      this.#show();
      const completion = input.value === "" ? undefined : await job.complete(row, input.value);
      this.#completion = completion ?? this.#completion;
      this.#show();
    };
    input.addEventListener("input", () => void offer());
    // It is a text area only so that a cell's own line breaks are kept. Enter belongs to the grid.
    input.addEventListener(
      "beforeinput",
      (event) => void (event.inputType === "insertLineBreak" && event.preventDefault()),
    );
    input.addEventListener("scroll", () => this.#show());
    input.addEventListener("keydown", (event) => this.#onKey(event));
    if (startedByTyping) {
      void offer();
    }
  }

  #onKey(event: KeyboardEvent): void {
    const input = this.#input;
    const isAtTheEnd = input.selectionStart === input.value.length;
    if (event.isComposing) {
      event.stopPropagation();
    } else if (event.key === "Escape") {
      this.#isTold = false;
    } else if (event.key === "Enter") {
      this.#isTold = true;
    } else if (this.#rest.textContent && (event.key === "Tab" || (event.key === "ArrowRight" && isAtTheEnd))) {
      input.value = this.#completion;
      this.#show();
    }
  }

  #show(): void {
    const text = this.#input.value;
    this.#soFar.textContent = text;
    this.#rest.textContent =
      text !== "" && this.#completion.startsWith(text) ? this.#completion.slice(text.length) : "";
    this.#ghost.scrollLeft = this.#input.scrollLeft;
  }

  getGui(): HTMLElement {
    return this.#box;
  }

  afterGuiAttached(): void {
    this.#input.focus();
    this.#input.selectionStart = this.#input.value.length;
  }

  getValue(): string {
    return this.#input.value;
  }

  destroy(): void {
    // The grid must not be redrawn while it is closing the editor.
    if (this.#isTold) {
      queueMicrotask(this.#tell);
    }
  }
}
