// The tables, on AG Grid. A row's data is only its place, and each cell is read from the table when it is drawn.

import * as ag from "ag-grid-community";

import { marked } from "./dom";
import { Editor } from "./editor";
import type { Job } from "./job";
import { type Place, type Table, cellOf, namesOf } from "./table";

ag.ModuleRegistry.registerModules([
  ag.ClientSideRowModelModule,
  ag.CellStyleModule,
  ag.CustomEditorModule,
  ag.RenderApiModule,
  ag.ScrollApiModule,
]);

type Row = Pick<Place, "row">;
type Column = ag.ColDef<Row, string>;

export const IS_NARROW = matchMedia("(max-width: 820px)").matches;
const PADDING = IS_NARROW ? 6 : 12;
const [LETTER_WIDTH, DIGIT_WIDTH, WIDEST, MEASURED_ROWS] = [8, 9, 240, 50];

const COMMON: ag.GridOptions<Row> = {
  theme: ag.themeQuartz.withParams({
    accentColor: "#1f5fd6",
    borderColor: "#dde1e7",
    cellHorizontalPadding: PADDING,
    dataFontSize: 14,
    columnBorder: true,
    fontFamily: "inherit",
    foregroundColor: "#1c2430",
    headerBackgroundColor: "#f4f6f8",
    headerFontWeight: 600,
  }),
  rowHeight: IS_NARROW ? 44 : 32,
  headerHeight: 34,
  animateRows: false,
  suppressMovableColumns: true,
  defaultColDef: { sortable: false, cellDataType: false, flex: 1 },
};

function rowsOf({ rows, top }: Table): Row[] {
  return Array.from({ length: rows.length - top }, (_, offset) => ({ row: top + offset }));
}

/** Each is wide enough for its name and its first cells. */
function columnsOf(table: Table, names: string[]): Column[] {
  const first = table.rows.slice(table.top, table.top + MEASURED_ROWS);
  return names.map((headerName, column) => {
    const letters = Math.max(headerName.length + 1, ...first.map((cells) => cells[column]?.length ?? 0));
    return {
      colId: String(column),
      headerName,
      minWidth: Math.min(WIDEST, 2 * PADDING + LETTER_WIDTH * (letters + 1)),
      valueGetter: ({ data }) => data && cellOf(table, { row: data.row, column }),
    };
  });
}

/** Shows another table, which cannot be edited. */
export function plainGrid(place: HTMLElement): (table: Table) => void {
  const api = ag.createGrid(place, COMMON);
  return (table) => api.updateGridOptions({ columnDefs: columnsOf(table, namesOf(table)), rowData: rowsOf(table) });
}

export class FillGrid {
  /** The one that was opened last. */
  editor: Editor | undefined;
  readonly #api: ag.GridApi<Row>;
  #job: Job;
  #shownNames = "";

  constructor(place: HTMLElement, job: Job) {
    this.#job = job;
    this.#api = ag.createGrid<Row>(place, {
      ...COMMON,
      context: this,
      readOnlyEdit: true,
      enterNavigatesVerticallyAfterEdit: true,
      stopEditingWhenCellsLoseFocus: true,
      onCellFocused: () => this.#follow(),
      // Tab leaves the grid, which arrows move in.
      tabToNextCell: () => false,
    });
    this.show(job);
  }

  get job(): Job {
    return this.#job;
  }

  get isEditing(): boolean {
    return this.#api.getEditingCells().length > 0;
  }

  /** The focused cell. The job hears of it a moment later than keys may come. */
  get selected(): Place {
    const cell = this.#api.getFocusedCell();
    return cell && cell.column.getColId() !== "number" ? this.placeOf(cell.rowIndex, cell.column) : this.#job.selected;
  }

  placeOf(rowIndex: number, column: ag.Column): Place {
    return { row: this.#job.table.top + rowIndex, column: Number(column.getColId()) };
  }

  #follow(): void {
    const [now, before] = [this.selected, this.#job.selected];
    if (now.row !== before.row || now.column !== before.column) {
      this.#job.select(now);
    }
  }

  show(job: Job): void {
    this.#api.stopEditing(true);
    this.#api.clearFocusedCell();
    [this.#job, this.#shownNames] = [job, ""];
    this.#api.updateGridOptions({ columnDefs: [], rowData: rowsOf(job.table) });
    this.draw();
  }

  draw(): void {
    const names = JSON.stringify(this.#job.names);
    if (names !== this.#shownNames) {
      this.#shownNames = names;
      // A column that is kept would keep its header and its width.
      this.#api.updateGridOptions({ columnDefs: [] });
      this.#api.updateGridOptions({ columnDefs: this.#columns() });
    }
    this.#api.refreshCells({ force: true });
  }

  /** Leaves any editor, and selects this cell or the nearest one. */
  goTo({ row, column }: Place): void {
    const { table, names } = this.#job;
    const [index, key] = [Math.min(row, table.rows.length - 1) - table.top, String(Math.min(column, names.length - 1))];
    this.#api.stopEditing();
    this.#api.ensureIndexVisible(index);
    this.#api.ensureColumnVisible(key);
    this.#api.setFocusedCell(index, key);
  }

  edit(place: Place): void {
    this.goTo(place);
    this.#api.startEditingCell({ rowIndex: place.row - this.#job.table.top, colKey: String(place.column) });
  }

  #columns(): Column[] {
    const job = this.#job;
    const { table, names } = job;
    const numbers: Column = {
      colId: "number",
      headerName: "",
      valueGetter: ({ data }) => data && String(data.row - table.top + 1),
      cellClass: "number",
      pinned: "left",
      flex: 0,
      minWidth: 0,
      width: 2 * PADDING + DIGIT_WIDTH / 2 + DIGIT_WIDTH * String(table.rows.length - table.top).length,
      resizable: false,
      suppressNavigable: true,
    };
    const columns = columnsOf(table, names).map((definition, column): Column => {
      const cellRenderer = ({ data, value }: ag.ICellRendererParams<Row, string>): HTMLElement => {
        const origins = data?.row === job.selected.row ? (job.sources?.within ?? []) : [];
        const stretches = origins.filter((origin) => origin.column === column).map((origin) => origin.cell);
        return marked(value ?? "", stretches);
      };
      const own = column < table.width ? {} : this.#newColumn(column);
      return { ...definition, editable: true, cellEditor: Editor, cellRenderer, ...own };
    });
    return [numbers, ...columns];
  }

  /** The last stays in sight. */
  #newColumn(column: number): Column {
    const job = this.#job;
    const when =
      (holds: (place: Place) => boolean | undefined) =>
      ({ data }: ag.CellClassParams<Row>) =>
        Boolean(data && holds({ row: data.row, column }));
    const isAsked = ({ row }: Place): boolean => {
      const report = job.newColumn(column)?.report;
      return report?.question === row && report.examples > 0;
    };
    const last: Column = { pinned: "right", flex: 0, minWidth: 0, width: IS_NARROW ? 150 : 280 };
    return {
      ...(column === job.names.length - 1 ? last : { minWidth: 150 }),
      headerClass: "target-name",
      cellClassRules: {
        typed: when((place) => job.isTyped(place)),
        blank: when((place) => job.isTyped(place) && job.value(place) === ""),
        suggested: when((place) => !job.isTyped(place)),
        changed: when(({ row }) => job.changed.get(column)?.has(row)),
        asked: when((place) => isAsked(place) && !job.isTyped(place)),
        slipped: when(({ row }) => job.newColumn(column)?.slips.some((slip) => slip.row === row)),
      },
    };
  }
}
