// What stands beside the grid: the active column's rule, how sure it is, and what is worth a look.

import { type Finding, type Report, Standing } from "nsps";

import { byId, counted, element, marked } from "./dom";
import { IS_NARROW } from "./grid";
import type { Job } from "./job";
import type { Table } from "./table";
import type { NewColumn } from "./workbook";

const [GUESS, LIKELY] = [0.2, 0.9];
const NAMED_ROWS = 8;

/** A row's number as the grid shows it. */
const numbered = (table: Table, row: number): number => row - table.top + 1;

/** Shows the section with this text, or hides it if there is none. */
function tell(section: string, text: string | undefined): void {
  byId(section).hidden = text === undefined;
  byId(`${section}-text`).textContent = text ?? "";
}

function drawRule(job: Job, { name, report }: NewColumn): void {
  const { confidence, standing, examples } = report;
  const waiting = job.isBusy ? "Learning…" : `Nothing yet. Type what a row of ${name} should be.`;
  const rule = examples === 0 ? waiting : confidence > 0 ? report.description : report.advice;
  // Setting the same text again would have it read out again.
  if (byId("rule").textContent !== rule) {
    byId("rule").textContent = rule;
  }
  byId("rule-title").textContent = job.columns.length > 1 ? `What it learned for ${name}` : "What it learned";
  const doubt = confidence < GUESS ? "A guess" : confidence < LIKELY ? "Not sure" : "Likely";
  const level = standing === Standing.Trusted ? "Sure" : doubt;
  byId("trust").hidden = byId("formula").hidden = confidence === 0;
  byId("trust").dataset.level = level;
  byId("trust-word").textContent = `${level}.`;
  byId("trust-chance").textContent = `${Math.min(99, Math.floor(100 * confidence))}% that every row is right.`;
  byId("trust-bar").style.width = `${100 * confidence}%`;
}

/** Without a rule, the advice stands in the rule's place. */
function question(job: Job, { question: row, standing, confidence, advice, examples }: Report): string | undefined {
  const isPlain = standing === Standing.Trusted || standing === Standing.NeedsAnAnswer || confidence === 0;
  if (row === undefined || examples === 0) {
    return isPlain ? undefined : advice;
  }
  const [number, output] = [numbered(job.table, row), job.value({ ...job.active, row })];
  const asked = output
    ? `Is row ${number} “${output}”? Accept it, or type what it should be.`
    : `What should row ${number} be?`;
  return isPlain ? asked : `${advice} ${asked}`;
}

function changes(table: Table, changed: Set<number>): string {
  const rows: number[] = [];
  for (const row of changed) {
    if (rows.push(numbered(table, row)) === NAMED_ROWS) {
      break;
    }
  }
  const more = changed.size > NAMED_ROWS ? " and more" : "";
  return `Your last edit changed ${counted(changed.size, "other row")}, shown in green: ${rows.join(", ")}${more}.`;
}

/** For each column of another row or table that was read, its name and those rows. */
function linesBeyond(job: Job, others: Map<string, Table>, beyond: Finding[]): [string, string][] {
  const lines = new Map<string, string[]>();
  for (const { grid, name, area } of beyond) {
    const table = others.get(grid) ?? job.table;
    const [first, last] = [numbered(table, area.top), numbered(table, area.bottom - 1)];
    const title = others.has(grid) ? `${name} in ${grid}` : name;
    const rows = lines.get(title) ?? [];
    rows.push(first === last ? `${first}` : `${first} to ${last}`);
    lines.set(title, rows);
  }
  return Array.from(lines, ([title, rows]) => {
    const word = /^\d+$/.test(rows.join()) ? "Row" : "Rows";
    return [title, `${word} ${rows.slice(0, NAMED_ROWS).join(", ")}${rows.length > NAMED_ROWS ? " and more" : ""}`];
  });
}

/** Where the grid shows few columns, this lists all of the row. */
function drawSource(job: Job, others: Map<string, Table>): void {
  const { active, names } = job;
  const { within = [], beyond = [] } = job.sources ?? {};
  const [output, number] = [job.value(active), numbered(job.table, active.row)];
  byId("source").hidden = !output && !IS_NARROW;
  byId("source-title").textContent = output ? `Where row ${number} came from` : `Row ${number}`;
  const stretches = within.map((origin) => origin.output);
  const lines: [string, string | Node][] = [[names[active.column] ?? "", marked(output, stretches)]];
  names.slice(0, active.column).forEach((name, column) => {
    const stretches = within.filter((origin) => origin.column === column).map((origin) => origin.cell);
    if (IS_NARROW || stretches.length > 0) {
      lines.push([name, marked(job.value({ ...active, column }), stretches)]);
    }
  });
  lines.push(...linesBeyond(job, others, beyond));
  if (job.sources && within.length + beyond.length === 0) {
    lines.push(["From", job.isTyped(active) ? "What you typed" : "The rule itself"]);
  }
  byId("source-list").replaceChildren(...lines.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
}

export function drawPanel(job: Job, others: Map<string, Table>): void {
  const { active, selected, table } = job;
  const column = job.newColumn(active.column);
  if (!column) {
    return;
  }
  const [[slip], changed] = [column.slips, job.changed.get(active.column)];
  byId("panel").ariaBusy = String(job.isBusy);
  drawRule(job, column);
  tell(
    "slip",
    slip && `Row ${numbered(table, slip.row)} is “${job.value(slip)}”, but the other examples suggest “${slip.value}”.`,
  );
  tell("question", question(job, column.report));
  byId("go").hidden = column.report.question === undefined;
  tell("changed", changed && changes(table, changed));
  drawSource(job, others);
  byId("formula-text").hidden ||= job.isBusy;

  byId<HTMLButtonElement>("accept-all").disabled = column.report.confidence === 0;
  byId<HTMLButtonElement>("reject").disabled = !job.value(selected) && !job.isTyped(selected);
}
