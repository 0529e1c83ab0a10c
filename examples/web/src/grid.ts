// The tables, on AG Grid. A row's data is only its index, and each cell is read from the job when it is drawn.

import * as ag from "ag-grid-community";

import type { Sheet } from "./csv";
import { marked } from "./dom";
import { Editor } from "./editor";
import type { Job } from "./job";

ag.ModuleRegistry.registerModules([
  ag.ClientSideRowModelModule,
  ag.CellStyleModule,
  ag.CustomEditorModule,
  ag.RenderApiModule,
  ag.ScrollApiModule,
]);

interface Row {
  index: number;
}

const TARGET = "target";
const IS_NARROW = matchMedia("(max-width: 820px)").matches;
const PADDING = IS_NARROW ? 6 : 12;
const DIGIT_WIDTH = 9;

const COMMON: ag.GridOptions<Row> = {
  theme: ag.themeQuartz.withParams({
    accentColor: "#1f5fd6",
    borderColor: "#dde1e7",
    cellHorizontalPadding: PADDING,
    dataFontSize: IS_NARROW ? 13 : 14,
    columnBorder: true,
    fontFamily: "inherit",
    foregroundColor: "#1c2430",
    headerBackgroundColor: "#f4f6f8",
    headerFontWeight: 600,
  }),
  rowHeight: 32,
  headerHeight: 34,
  animateRows: false,
  suppressMovableColumns: true,
  defaultColDef: { sortable: false, cellDataType: false, flex: 1, minWidth: IS_NARROW ? 88 : 120 },
};

function rowsOf(table: Sheet): Row[] {
  return table.rows.map((_, index) => ({ index }));
}

function columnsOf(table: Sheet): ag.ColDef<Row, string>[] {
  return table.names.map((headerName, column) => ({
    headerName,
    valueGetter: ({ data }) => data && table.rows[data.index]?.[column],
  }));
}

/** Shows another table, which cannot be edited. */
export function plainGrid(place: HTMLElement): (table: Sheet) => void {
  const api = ag.createGrid(place, COMMON);
  return (table) => api.updateGridOptions({ columnDefs: columnsOf(table), rowData: rowsOf(table) });
}

export class FillGrid {
  readonly #api: ag.GridApi<Row>;
  readonly #job: Job;
  #shown: Sheet | undefined;

  constructor(place: HTMLElement, job: Job) {
    this.#job = job;
    this.#api = ag.createGrid<Row>(place, {
      ...COMMON,
      context: job,
      readOnlyEdit: true,
      enterNavigatesVerticallyAfterEdit: true,
      stopEditingWhenCellsLoseFocus: true,
      onCellFocused: ({ rowIndex }) => void (rowIndex !== null && rowIndex !== job.selected && job.select(rowIndex)),
      // After an edit, Tab goes on down the column. Otherwise it leaves the grid, which arrows move in.
      tabToNextCell: ({ editing, previousCellPosition: cell }) =>
        editing && { ...cell, rowIndex: Math.min(cell.rowIndex + 1, job.table.rows.length - 1) },
    });
  }

  draw(): void {
    const { table } = this.#job;
    if (table === this.#shown) {
      this.#api.refreshCells({ force: true });
    } else {
      this.#shown = table;
      this.#api.updateGridOptions({ columnDefs: this.#columns(), rowData: rowsOf(table) });
    }
  }

  /** Selects a row's output. */
  goTo(row: number): void {
    const last = this.#job.table.rows.length - 1;
    this.#api.ensureIndexVisible(Math.min(row, last));
    this.#api.setFocusedCell(Math.min(row, last), TARGET);
  }

  edit(row: number): void {
    this.goTo(row);
    this.#api.startEditingCell({ rowIndex: row, colKey: TARGET });
  }

  get isOnAnOutput(): boolean {
    return this.#api.getFocusedCell()?.column.getColId() === TARGET && this.#api.getEditingCells().length === 0;
  }

  #columns(): ag.ColDef<Row, string>[] {
    const job = this.#job;
    const numbers: ag.ColDef<Row, string> = {
      valueGetter: ({ data }) => data && String(data.index + 1),
      cellClass: "number",
      pinned: "left",
      flex: 0,
      minWidth: 0,
      width: 2 * PADDING + DIGIT_WIDTH / 2 + DIGIT_WIDTH * String(job.table.rows.length).length,
      resizable: false,
      suppressNavigable: true,
    };
    const inputs = columnsOf(job.table).map((definition, column) => ({
      ...definition,
      cellRenderer: ({ data, value }: ag.ICellRendererParams<Row, string>) => {
        const origins = data?.index === job.selected ? job.origins.filter((origin) => origin.column === column) : [];
        return marked(
          value ?? "",
          origins.map((origin) => origin.cell),
        );
      },
    }));
    const when =
      (holds: (row: number) => boolean) =>
      ({ rowIndex }: ag.CellClassParams) =>
        holds(rowIndex);
    const target: ag.ColDef<Row, string> = {
      colId: TARGET,
      headerName: job.target,
      headerClass: "target-name",
      pinned: "right",
      flex: 0,
      width: IS_NARROW ? 150 : 280,
      editable: true,
      cellEditor: Editor,
      valueGetter: ({ data }) => data && job.output(data.index),
      cellClassRules: {
        typed: when((row) => job.typed.has(row)),
        suggested: when((row) => !job.typed.has(row)),
        changed: when((row) => job.changed.includes(row)),
        asked: when((row) => job.typed.size > 0 && job.learned?.question === row && !job.typed.has(row)),
        slipped: when((row) => job.learned?.exceptions.some((slip) => slip.row === row) ?? false),
      },
    };
    return [numbers, ...inputs, target];
  }
}
