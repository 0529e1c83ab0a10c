// In the worker: the library's sheet for one opened table, with the tables that it may look into.

import { Author, type Finding, type Mark, MarkKind, type Note, NoteKind, NspsError, Sheet, Status } from "nsps";
import type { Abortable, Origin, Report, SheetCell } from "nsps";

import type { Place, Table } from "./table";

/** The name of the opened table's grid, which no other table may have. */
export const OWN_GRID = "This sheet";
const ROWS_AT_ONCE = 10_000;

/** Is told how much of a long step is done, from 0 to 1. It throws if the step is no longer wanted. */
export type Watcher = (share: number) => void;

/** Cells that the page must show, in a form that is quick to send. Their texts lie end to end. */
export interface Changes {
  rows: Uint32Array;
  columns: Uint32Array;
  /** 1 where the person has put something in the cell, if only a blank. */
  typed: Uint8Array;
  ends: Uint32Array;
  text: string;
}

export interface NewColumn {
  name: string;
  report: Report;
  slips: Note[];
}

export interface Sources {
  within: Origin[];
  /** Cells of other rows and tables. */
  beyond: Finding[];
}

export function cellsOf(rows: string[][], first: number, count: number): SheetCell[] {
  const cells: SheetCell[] = [];
  rows.slice(first, first + count).forEach((values, offset) => {
    values.forEach((value, column) => value && cells.push({ row: first + offset, column, value }));
  });
  return cells;
}

function packed(cells: Required<SheetCell>[]): Changes {
  const texts = cells.map(({ value }) => String(value ?? ""));
  let end = 0;
  return {
    rows: Uint32Array.from(cells, ({ row }) => row),
    columns: Uint32Array.from(cells, ({ column }) => column),
    typed: Uint8Array.from(cells, ({ author, value }) => Number(author === Author.Person && value !== null)),
    ends: Uint32Array.from(texts, (text) => (end += text.length)),
    text: texts.join(""),
  };
}

/** What the person was shown of a table when it was opened, so that the sheet reads it in the same way. */
function marksOf(grid: string, { top, hasNames }: Table): Mark[] {
  const titles = top - Number(hasNames);
  return [
    { kind: MarkKind.Skipped, grid, area: { bottom: titles } },
    { kind: MarkKind.Header, grid, area: { top: titles, bottom: top } },
    { kind: MarkKind.Data, grid, area: { top, bottom: top + 1 } },
  ];
}

export class Workbook {
  readonly #sheet = new Sheet();
  readonly #marks = new Map<string, Mark[]>();
  /** Those of the new columns, and of any that a redo would bring back. */
  readonly #names: string[] = [];
  /** The first row of data, and the first new column. */
  #corner: Place = { row: 0, column: 0 };

  /** Its rows may hold examples, in the column after its last. */
  open(table: Table, name: string, watcher: Watcher): void {
    this.#corner = { row: table.top, column: table.width };
    this.addTable(OWN_GRID, table, watcher);
    this.nameColumn(0, name);
    this.#sheet.learn();
  }

  close(): void {
    this.#sheet.dispose();
  }

  addTable(grid: string, table: Table, watcher: Watcher): void {
    try {
      for (let top = 0; top < table.rows.length; top += ROWS_AT_ONCE) {
        watcher(top / table.rows.length);
        this.#sheet.setCells(grid, cellsOf(table.rows, top, ROWS_AT_ONCE), { top, bottom: top + ROWS_AT_ONCE });
      }
    } catch (error) {
      this.removeTable(grid);
      throw error;
    }
    this.#marks.set(grid, marksOf(grid, table));
    this.#mark();
  }

  removeTable(grid: string): void {
    this.#sheet.setCells(grid, []);
    this.#marks.delete(grid);
    this.#mark();
  }

  /** Names the new column at this place among them, and adds it if it is the next. */
  nameColumn(place: number, name: string): void {
    this.#names[place] = name;
    this.#mark();
    this.#sheet.addColumn(OWN_GRID, this.#corner.row, this.#corner.column + place);
  }

  #mark(): void {
    const named = (name: string, place: number): Mark => {
      const left = this.#corner.column + place;
      return { kind: MarkKind.Name, grid: OWN_GRID, area: { left, right: left + 1 }, name };
    };
    this.#sheet.setMarks([...this.#marks.values(), this.#names.map(named)].flat());
  }

  edit(cells: SheetCell[]): void {
    this.#sheet.edit(cells);
  }

  reject({ row, column }: Place): void {
    this.#sheet.reject(row, column);
  }

  /** The person's cells that it changed, or `undefined` if there was nothing to take back. The first column stays. */
  undo(): Changes | undefined {
    if (!this.#sheet.undo()) {
      return undefined;
    } else if (!this.#report(0)) {
      this.#sheet.redo();
      return undefined;
    }
    return packed(this.#sheet.changes({ bottom: 0 }));
  }

  redo(): Changes | undefined {
    return this.#sheet.redo() ? packed(this.#sheet.changes({ bottom: 0 })) : undefined;
  }

  /** `undefined` if there is no such column. */
  #report(place: number): Report | undefined {
    try {
      return this.#sheet.report(this.#corner.column + place);
    } catch (error) {
      if (error instanceof NspsError && error.status === Status.InvalidArgument) {
        return undefined;
      }
      throw error;
    }
  }

  learn(options: Abortable): [NewColumn[], Changes] {
    this.#sheet.learn(options);
    const columns = this.#names.flatMap((name, place) => {
      const report = this.#report(place);
      const notes = report ? this.#sheet.notes(this.#corner.column + place, 0) : [];
      return report ? [{ name, report, slips: notes.filter(({ kind }) => kind === NoteKind.Slip) }] : [];
    });
    return [columns, packed(this.#sheet.changes())];
  }

  complete({ row, column }: Place, prefix: string): string | undefined {
    return this.#sheet.complete(row, column, prefix);
  }

  sources({ row, column }: Place): Sources {
    const isOwn = ({ grid, area }: Finding): boolean =>
      grid === OWN_GRID && area.top === row && area.bottom === row + 1;
    const beyond = this.#sheet.origins(row, column).filter((mark) => !isOwn(mark));
    return { within: this.#sheet.originsWithin(row, column), beyond };
  }

  /** That of the first row that the rule fills. */
  formula(column: number): SheetCell | undefined {
    return this.#sheet.formulas(column, { textFile: true }).find(({ formula }) => formula);
  }
}
