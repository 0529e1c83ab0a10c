// Every text reaches the page through these, as text and never as markup.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no #${id}`);
  }
  return found as T;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** `text` with some stretches marked. They may overlap, and come in any order. */
export function marked(text: string, stretches: [number, number][]): HTMLElement {
  const whole = element("span");
  let done = 0;
  for (const [start, end] of stretches.toSorted((a, b) => a[0] - b[0])) {
    if (end > done) {
      whole.append(text.slice(done, start), element("mark", text.slice(Math.max(start, done), end)));
      done = end;
    }
  }
  whole.append(text.slice(done));
  return whole;
}

/** A button for each name, of which `chosen` is pressed. */
export function showTabs(
  id: string,
  names: string[],
  chosen: string | undefined,
  choose: (name: string) => void,
): void {
  const tab = (name: string): HTMLElement =>
    Object.assign(element("button", name), { ariaPressed: String(name === chosen), onclick: () => choose(name) });
  byId(id).replaceChildren(...names.map(tab));
}

export function notify(message: string, isError = false): void {
  byId("notice").textContent = message;
  byId("notice").classList.toggle("error", isError);
}

/** As a sentence. */
export function causeOf(thrown: unknown): string {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return message.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
