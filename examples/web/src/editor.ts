// A cell's editor, which shows the rest of the likeliest output in grey. Tab takes it, and Enter only what was typed.

import type { ICellEditorComp, ICellEditorParams } from "ag-grid-community";

import { element } from "./dom";
import type { FillGrid } from "./grid";

export class Editor implements ICellEditorComp<number, string, FillGrid> {
  readonly #input = Object.assign(element("textarea"), {
    rows: 1,
    spellcheck: false,
    autocapitalize: "off",
    ariaLabel: "Cell",
  });
  readonly #soFar = Object.assign(element("span"), { className: "so-far" });
  readonly #rest = Object.assign(element("span"), { className: "rest" });
  readonly #ghost = Object.assign(element("div", this.#soFar, this.#rest), { className: "ghost", ariaHidden: "true" });
  readonly #box = Object.assign(element("div", this.#ghost, this.#input), { className: "editor" });
  #completion = "";
  /** Whether leaving the cell tells the job of its text. Opening it and moving on confirms nothing. */
  #isTold = false;
  #tell = (): void => {};
  #moveOn = (): void => {};
  #close = (): void => {};

  init({ context: grid, rowIndex, column, eventKey }: ICellEditorParams<number, string, FillGrid>): void {
    const [input, job, place] = [this.#input, grid.job, grid.placeOf(rowIndex, column)];
    const before = job.value(place);
    const startedByTyping = eventKey?.length === 1;
    input.value = startedByTyping ? eventKey : before;
    this.#tell = () => {
      // Leaving an empty cell empty says nothing.
      if (input.value !== before || job.isSuggested(place)) {
        job.edit([{ ...place, value: input.value }]);
      }
    };
    this.#moveOn = () => grid.goTo({ ...place, row: place.row + 1 });
    this.#close = () => grid.goTo(place);
    grid.editor = this;

    const offer = (): void => {
      this.#isTold = true;
      this.#show();
      if (input.value !== "" && job.newColumn(place.column)) {
        job.complete(place, input.value, (completion) => {
          this.#completion = completion;
          this.#show();
        });
      }
    };
    input.addEventListener("input", offer);
    // It is a text area only so that a cell's own line breaks are kept. Enter belongs to the grid.
    input.addEventListener(
      "beforeinput",
      (event) => void (event.inputType === "insertLineBreak" && event.preventDefault()),
    );
    input.addEventListener("scroll", () => this.#show());
    input.addEventListener("keydown", (event) => this.#onKey(event));
    if (startedByTyping) {
      offer();
    }
  }

  /** Stores what the cell shows, grey rest included, and goes to the cell below without opening that. */
  accept(): void {
    this.#takeTheRest();
    this.#isTold = true;
    this.#moveOn();
  }

  #takeTheRest(): void {
    this.#input.value += this.#rest.textContent;
    this.#show();
  }

  #onKey(event: KeyboardEvent): void {
    const input = this.#input;
    if (event.isComposing) {
      event.stopPropagation();
    } else if (event.key === "Escape") {
      // The grid would close it only after a timer, and keys that came before that would be lost with it.
      event.stopPropagation();
      this.#isTold = false;
      this.#close();
    } else if (event.key === "Enter") {
      this.#isTold = true;
    } else if (event.key === "Tab") {
      event.preventDefault();
      event.stopPropagation();
      this.#takeTheRest();
      this.#moveOn();
    } else if (event.key === "ArrowRight" && input.selectionStart === input.value.length) {
      this.#takeTheRest();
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
