"""Runs the cases that every binding shares, printing a line for each."""

import sys
from urllib.parse import quote, unquote

import nsps
import pyarrow as pa
from nsps import _native


def value(text):
    return "=" + (quote(str(text), safe="".join(chr(code) for code in range(33, 127) if chr(code) != "%")) or "%")


def thousandths(share):
    return int(share * 1e3)


def batch(outputs):
    return "|".join("2:" if output is None else f"0:{output}" for output in outputs.to_pylist())


def listed(items):
    return "".join(f"{item}|" for item in items)


class Client:
    """Objects are closed by dropping them."""

    def ask(self, command, a):
        match command:
            case "version":
                return f"{nsps.version()}/{nsps.version_number()}"
            case "device":
                return int(int(a[0]) in list(nsps.Device) and nsps.Device(int(a[0])).is_available())
            case "count":
                return self.synthesizer.example_count
            case "columns":
                return self.program.columns
            case "text":
                return str(self.program)
            case "describe":
                return self.program.describe()
            case "name":
                return self.program.name(int(a[0]))
            case "reads":
                return int(self.program.reads(int(a[0])))
            case "formula":
                return self.synthesizer.formula(self.program, a)
            case "run":
                return self.program.run(a)
            case "unfamiliar":
                column = self.program.unfamiliar_column(a)
                return str(-1 if column is None else column)
            case "origins":
                found, output = self.program.origins(a), self.program.run(a)
                return found and "".join(f"{output[o.output]}<{o.column}:{a[o.column][o.cell]}|" for o in found)
            case "batch":
                return batch(self.program.run_arrow(pa.array(a, pa.string())))
            case "rank":
                return "".join(
                    f"{thousandths(share)}:{program}" for program, share in self.synthesizer.rank(int(a[0])).programs
                )
            case "doubts":
                doubts = self.synthesizer.doubts(self.synthesizer.rank(), int(a[0]))
                return "".join(f"{doubt.row}:{thousandths(doubt.score)}:{doubt.reason.value}|" for doubt in doubts)
            case "confidence":
                return thousandths(self.synthesizer.rank().confidence)
            case "exceptions":
                return "".join(f"{example}:{expected}|" for example, expected in self.synthesizer.rank().exceptions)
        return self.ask_filler(command, a)

    def ask_filler(self, command, a):
        match command:
            case "shape":
                return f"{self.table.rows}x{self.table.columns}"
            case "cell":
                return self.filler.cell(int(a[0]), int(a[1]))
            case "output":
                return self.filler.output(int(a[0]))
            case "outputs":
                return batch(self.filler.outputs())
            case "complete":
                return self.filler.complete(int(a[0]), a[1])
            case "typed-rows":
                return listed(self.filler.typed_rows())
            case "changed-rows":
                return listed(self.filler.changed_rows())
            case "standing":
                return f"{int(self.filler.standing)}:{self.filler.advice}"
            case "trust":
                question = self.filler.question
                return f"{thousandths(self.filler.confidence)}:{-1 if question is None else question}"
            case "slips":
                return listed(f"{row}:{expected}" for row, expected in self.filler.exceptions())
            case "check":
                doubts = self.filler.doubts(int(a[0]))
                return listed(f"{row}:{thousandths(score)}:{reason.value}" for row, score, reason in doubts)
            case "alternatives":
                return listed(f"{thousandths(share)}:{output}" for output, share in self.filler.alternatives(int(a[0])))
            case "sources":
                row = int(a[0])
                found, output = self.filler.origins(row), self.filler.output(row)
                return found and listed(f"{output[o]}<{at}:{self.filler.cell(row, at)[i]}" for o, at, i in found)
            case "cells-formula":
                places = [nsps.Place(a[at + 1], a[at + 2], a[at]) for at in range(1, len(a), 3)]
                formula = self.filler.formula(*places, dates_1904=a[0] in "13", stored=a[0] in "23")
                return "array" * formula.is_array + formula.text
            case "state":
                return self.filler.save()
            case "other-rows":
                return int(self.program.reads_other_rows)
            case "needs-table":
                return int(self.program.needs_table)
            case "run-table":
                return batch(self.program.run_table(self.table, {a[0]: self.other}))
        self.act(command, a)
        return ...

    def act(self, command, a):
        match command:
            case "new":
                self.synthesizer = nsps.Synthesizer(strategy=int(a[0]), timeout=int(a[1]) / 1000, samples=10, seed=1)
            case "model":
                self.synthesizer = nsps.Synthesizer(model=nsps.Model(a[0] or None, int(a[1])))
            case "example":
                self.synthesizer.add_example(a[1:], a[0])
            case "replace":
                self.synthesizer.replace_example(int(a[0]), a[2:], a[1])
            case "remove":
                self.synthesizer.remove_example(int(a[0]))
            case "input":
                self.synthesizer.add_input(a)
            case "synthesize":
                self.program = self.synthesizer.synthesize()
            case "cancelled":
                # Python cancels only by Ctrl-C, which has a test of its own.
                cancel = _native.Handle("cancel", _native.library.nsps_cancel_new())
                _native.library.nsps_cancel_request(cancel)
                _native.make("program", "synthesize", self.synthesizer._handle, cancel)
            case "parse" | "reload":
                self.program = nsps.Program(a[0] if a else str(self.program))
            case "names":
                self.program = self.program.with_names(a[1:], a[0])
            case "table":
                width = int(a[0])
                self.table = nsps.Table({a[at]: a[at + width :: width] for at in range(1, 1 + width)})
            case "filler":
                self.filler = nsps.Filler(self.table)
            case "add-table":
                self.other = self.table
                self.filler.add_table(a[0], self.table)
            case "replace-table":
                self.filler.replace_table(self.table, [None if word == "-1" else int(word) for word in a])
            case "type":
                self.filler.set_output(int(a[0]), a[1])
            case "reject":
                self.filler.reject(int(a[0]), a[1])
            case "clear":
                self.filler.clear_output(int(a[0]))
            case "header":
                self.filler.set_name(a[0])
            case "context":
                self.filler.allow_context(a[0] == "1")
            case "choose":
                self.filler.choose_columns([int(word) for word in a])
            case "learn":
                self.filler.learn()
            case "load" | "restore":
                self.filler.load(a[0] if a else self.filler.save())
            case "filler-program":
                self.program = self.filler.program()
            case "close-synthesizer" | "close-program" | "close-filler":
                vars(self).pop(command.removeprefix("close-"), None)
            case _:
                raise ValueError(command)


def main():
    client, failures = Client(), []
    with open(sys.argv[1]) as file:
        lines = [line for line in file.read().splitlines() if line and line[0] != "#"]
    for line in lines:
        request, expected = line.split(" => ")
        command, *words = ("" if word == "%" else unquote(word) for word in request.split(" "))
        message = ""
        try:
            answer = client.ask(command, words)
            result = "ok" if answer is ... else "none" if answer is None else value(answer)
        except AttributeError:
            result = "closed"
        except nsps.Error as error:
            result = f"error {error.status.value} {-1 if error.example is None else error.example}"
            message = " " + value(error)
        print(command, result + message)
        if result != expected and not (expected == "*" and result[0] == "="):
            failures.append(f"FAILED: {line}: got {result}{message}")
    sys.exit("\n".join(failures) or None)


main()
