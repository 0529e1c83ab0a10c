// A table as the page holds it. Rows and columns are those of its file, and count from 0.

export interface Table {
  /** Every line that was read, titles included. A short row's other cells are blank. */
  rows: string[][];
  width: number;
  /** The first row of data. */
  top: number;
  /** Whether the row above that names the columns. */
  hasNames: boolean;
  delimiter: string;
}

export interface Place {
  row: number;
  column: number;
}

export function cellOf(table: Table, { row, column }: Place): string {
  return table.rows[row]?.[column] ?? "";
}

export function namesOf(table: Table): string[] {
  const name = (column: number): string => (table.hasNames ? cellOf(table, { row: table.top - 1, column }) : "");
  return Array.from({ length: table.width }, (_, column) => name(column) || `Column ${column + 1}`);
}

export function widthOf(rows: string[][]): number {
  return rows.reduce((most, row) => Math.max(most, row.length), 0);
}
