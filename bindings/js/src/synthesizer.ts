import { type Abortable, type Call, WORD, packList, whole, withCall } from "./call.js";
import { EditedHandle } from "./handle.js";
import { type Options, optionsIn } from "./options.js";
import { Program } from "./program.js";
import { type Doubt, doubtsOf } from "./results.js";
import type { Cell } from "./texts.js";

/** `Guided` lets the networks choose among the programs that fit, and `Symbolic` takes the simplest. */
export const Strategy = { Guided: 0, Symbolic: 2 } as const;

export interface SynthesizerOptions extends Options {
  /** One of `Strategy`. */
  strategy?: number;
}

export interface Ranking {
  /** The likeliest first. Each text is for `Program.parse`. */
  programs: { text: string; probability: number }[];
  /** The chance that the first is right on every input row. */
  confidence: number;
  /** The examples that go against its rule, with what that would write. */
  exceptions: { example: number; expected: string }[];
}

/** Learns a program for single rows from examples. For a grid, a `Filler` does more. */
export class Synthesizer extends EditedHandle {
  readonly #options: SynthesizerOptions;
  #inputs = 0;

  constructor(options: SynthesizerOptions = {}) {
    super("synthesizer");
    this.#options = { ...options };
    withCall((call) => this.pointer(call));
  }

  /** @internal */
  protected make(call: Call): number {
    const options = optionsIn(call, this.#options);
    call.attempt("options_set_strategy", options, whole(this.#options.strategy ?? Strategy.Guided, "the strategy"));
    return this.replay(call, call.make("synthesizer_new", options));
  }

  get exampleCount(): number {
    return this.ask("example_count");
  }

  addExample(cells: readonly Cell[], output: string): void {
    this.#put("synthesizer_add_example", [], cells, output);
  }

  replaceExample(index: number, cells: readonly Cell[], output: string): void {
    this.#put("synthesizer_replace_example", [whole(index, "an index")], cells, output);
  }

  #put(name: string, place: number[], cells: readonly Cell[], output: string): void {
    const row = packList(cells, "cell");
    this.edit((call, own) => {
      call.attempt(name, own, ...place, call.packed(row), row.ends.length, call.text(output, "an output"));
    });
  }

  /** Later ones move down by one. */
  removeExample(index: number): void {
    this.edit((call, own) => call.attempt("synthesizer_remove_example", own, whole(index, "an index")));
  }

  /** Adds a row whose output is not known. Such rows are the best evidence of what a person means: add them all. */
  addInput(cells: readonly Cell[]): void {
    const row = packList(cells, "cell");
    this.edit((call, own) => call.attempt("synthesizer_add_input", own, call.packed(row), row.ends.length));
    this.#inputs++;
  }

  /** The likeliest program that reproduces every example. */
  synthesize(options: Abortable = {}): Program {
    return this.with((call, own) => Program.of(call, call.make("synthesize", own, call.cancel(options))));
  }

  #ranking(call: Call, most: number, options: Abortable): number {
    return call.temporary("ranking", call.make("synthesizer_rank", this.pointer(call), most, call.cancel(options)));
  }

  /** Up to `most` programs that differ on the input rows. */
  rank(most = 1, options: Abortable = {}): Ranking {
    return withCall((call) => {
      const ranking = this.#ranking(call, whole(most, "the number of programs"), options);
      const programs = Array.from({ length: call.engine.invoke("ranking_count", ranking) }, (_, index) => ({
        text: call.string("program_to_text", call.temporary("program", call.make("ranking_program", ranking, index))),
        probability: call.engine.invoke("ranking_probability", ranking, index),
      }));
      const room = call.allocate(WORD * this.exampleCount);
      const count = call.engine.invoke("ranking_exceptions", ranking, room, this.exampleCount);
      const exceptions = Array.from(call.words(room, count).slice(), (example) => ({
        example,
        expected: call.string("ranking_expected", ranking, example),
      }));
      return { programs, confidence: call.engine.invoke("ranking_confidence", ranking), exceptions };
    });
  }

  /** The input rows on which the likeliest program is worth checking, the most doubtful first. */
  doubts(most = 5, options: Abortable = {}): Doubt[] {
    return this.with((call, own) =>
      doubtsOf(call, "synthesizer_doubts", most, this.#inputs, own, this.#ranking(call, 1, options), 0),
    );
  }

  /** A spreadsheet formula that agrees with the program on every row. `references` name one row's cells, such as `A1`. */
  formula(program: Program, references: readonly string[]): string {
    return this.with((call, own) =>
      call.string("synthesizer_formula", own, program.pointer(call), ...call.texts(references, "reference"), 0),
    );
  }
}
