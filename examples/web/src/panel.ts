// What stands beside the grid: the rule, how sure it is, and what is worth a look.

import { type Learned, Standing } from "nsps";

import { byId, counted, element, marked } from "./dom";
import type { Job } from "./job";

const SURE = 0.9;
const GUESS = 0.2;
const NAMED_ROWS = 8;

/** Shows the section with this text, or hides it if there is none. */
function tell(section: string, text: string | undefined): void {
  byId(section).hidden = text === undefined;
  byId(`${section}-text`).textContent = text ?? "";
}

function drawRule(job: Job, learned: Learned | undefined): void {
  const confidence = learned?.confidence ?? 0;
  const waiting = job.typed.size === 0 ? `Nothing yet. Type what a row of ${job.target} should be.` : "Learning…";
  const rule = confidence > 0 ? learned?.description : learned?.advice;
  // Setting the same text again would have it read out again.
  if (byId("rule").textContent !== (rule ?? waiting)) {
    byId("rule").textContent = rule ?? waiting;
  }
  const level = confidence >= SURE ? "Sure" : confidence < GUESS ? "A guess" : "Not sure";
  byId("trust").hidden = byId("formula").hidden = confidence === 0;
  byId("trust").dataset.level = level;
  byId("trust-word").textContent = `${level}.`;
  byId("trust-chance").textContent = `${Math.min(99, Math.floor(100 * confidence))}% that every row is right.`;
  byId("trust-bar").style.width = `${100 * confidence}%`;
}

function question(job: Job, learned: Learned, row: number): string {
  const output = job.output(row);
  const asked = output
    ? `Is row ${row + 1} “${output}”? Accept it, or type what it should be.`
    : `What should row ${row + 1} be?`;
  // Without a rule, the advice stands in the rule's place.
  return learned.standing === Standing.NeedsAnAnswer || learned.confidence === 0 ? asked : `${learned.advice} ${asked}`;
}

function changes(changed: Uint32Array): string {
  const rows = Array.from(changed.subarray(0, NAMED_ROWS), (row) => row + 1).join(", ");
  const more = changed.length > NAMED_ROWS ? " and more" : "";
  return `Your last edit changed ${counted(changed.length, "other row")}, shown in green: ${rows}${more}.`;
}

function drawSource(job: Job): void {
  const { selected, origins, table } = job;
  const output = job.output(selected);
  byId("source").hidden = !output;
  byId("source-title").textContent = `Where row ${selected + 1} came from`;
  const lines: [string, string | Node][] = [
    [
      job.target,
      marked(
        output ?? "",
        origins.map((origin) => origin.output),
      ),
    ],
  ];
  for (const column of new Set(origins.map((origin) => origin.column))) {
    const stretches = origins.filter((origin) => origin.column === column).map((origin) => origin.cell);
    lines.push([table.names[column] ?? "", marked(table.rows[selected]?.[column] ?? "", stretches)]);
  }
  if (job.typed.has(selected) && origins.length === 0) {
    lines.push(["From", "What you typed"]);
  } else if (job.learned?.needsTable) {
    lines.push([origins.length ? "And from" : "From", "Other rows, cells or tables, as the rule says"]);
  } else if (origins.length === 0) {
    lines.push(["From", "The rule itself"]);
  }
  byId("source-list").replaceChildren(...lines.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
}

export function drawPanel(job: Job): void {
  const learned = job.typed.size > 0 ? job.learned : undefined;
  const [slip] = learned?.exceptions ?? [];
  byId("panel").ariaBusy = String(job.isBusy);
  drawRule(job, learned);
  tell(
    "slip",
    slip &&
      `Row ${slip.row + 1} is “${job.output(slip.row) ?? ""}”, but the other examples suggest “${slip.expected}”.`,
  );
  tell("question", learned?.question === undefined ? undefined : question(job, learned, learned.question));
  tell("changed", learned && job.changed.length > 0 ? changes(job.changed) : undefined);
  drawSource(job);
  byId("formula-text").hidden ||= job.isBusy;

  const isTyped = job.typed.has(job.selected);
  const hasOutput = job.output(job.selected) !== undefined;
  byId<HTMLButtonElement>("accept").disabled = isTyped || !hasOutput;
  byId<HTMLButtonElement>("reject").disabled = !hasOutput;
  byId<HTMLButtonElement>("undo").disabled = !job.canUndo;
}
