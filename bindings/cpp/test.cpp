// Runs the common cases, printing a line for each, and then what is particular to C++.
#include <cstdio>
#include <fstream>
#include <iostream>
#include <sstream>
#include <thread>

#include "nsps_sheet.hpp"

namespace {

using Words = std::vector<std::string>;

std::string decode(const std::string &word) {
  std::string text;
  for (size_t i = 0; i < word.size() && word != "%"; ++i) {
    text += word[i] == '%' ? static_cast<char>(std::stoi(word.substr(i + 1, 2), nullptr, 16)) : word[i];
    if (word[i] == '%') i += 2;
  }
  return text;
}

std::string value(std::string_view text) {
  std::string word = text.empty() ? "=%" : "=";
  for (const unsigned char byte : text) {
    char escaped[4];
    std::snprintf(escaped, sizeof escaped, byte > ' ' && byte < 127 && byte != '%' ? "%c" : "%%%02X", byte);
    word += escaped;
  }
  return word;
}

std::string thousandths(double share) { return std::to_string(static_cast<int>(share * 1e3)); }

std::string listed(const nsps::Batch &outputs) {
  std::string text;
  for (size_t row = 0; row < outputs.size(); ++row) {
    text += (row ? "|" : "") + std::to_string(outputs.status(row)) + ":" + std::string(outputs[row].value_or(""));
  }
  return value(text);
}

template <class Item, class Show>
std::string listed(const std::vector<Item> &items, Show show) {
  std::string text;
  for (const auto &item : items) text += show(item) + "|";
  return value(text);
}

std::string shown_doubt(const nsps::Doubt &doubt) {
  return std::to_string(doubt.row) + ":" + thousandths(doubt.score) + ":" +
         std::to_string(static_cast<int>(doubt.reason));
}

std::string shown_exception(const nsps::Exception &found) {
  return std::to_string(found.example) + ":" + found.expected;
}

std::string maybe(const std::optional<std::string> &output) { return output ? value(*output) : "none"; }

struct Client {
  nsps::Synthesizer synthesizer;
  nsps::Program program{nullptr};
  nsps::Filler filler{nullptr};
  nsps::Table table{nullptr}, other{nullptr};

  std::string act(const std::string &command, const Words &a) {
    const auto from = [&](size_t first) { return Words(a.begin() + static_cast<long>(first), a.end()); };
    if (command == "version") return value(std::string(nsps::version()) + "/" + std::to_string(nsps::version_number()));
    if (command == "device") return value(nsps::available(nsps::Device{std::stoi(a[0])}) ? "1" : "0");
    if (command == "count") return value(std::to_string(synthesizer.example_count()));
    if (command == "columns") return value(std::to_string(program.columns()));
    if (command == "text") return value(program.to_text());
    if (command == "describe") return value(program.describe());
    if (command == "run") return maybe(program.run(a));
    if (command == "name") return value(program.name(std::stoul(a[0])));
    if (command == "reads") return value(program.reads(std::stoul(a[0])) ? "1" : "0");
    if (command == "unfamiliar") {
      const auto column = program.unfamiliar_column(a);
      return value(column ? std::to_string(*column) : "-1");
    }
    if (command == "formula") return value(synthesizer.formula(program, a));
    if (command == "origins") return origins(a);
    if (command == "batch") return batch(a);
    if (command == "rank") return ranked(std::stoul(a[0]));
    if (command == "doubts") return listed(synthesizer.doubts(synthesizer.rank(1), std::stoul(a[0])), shown_doubt);
    if (command == "confidence") return value(thousandths(synthesizer.rank(1).confidence()));
    if (command == "exceptions") return listed(synthesizer.rank(1).exceptions(), shown_exception);
    if (command == "new") {
      const std::chrono::milliseconds timeout(std::stoi(a[1]));
      synthesizer = nsps::Synthesizer(
          nsps::Options().strategy(nsps::Strategy{std::stoi(a[0])}).timeout(timeout).samples(10).seed(1));
    } else if (command == "model") {
      const nsps::Device device{std::stoi(a[1])};
      const auto model = a[0].empty() ? nsps::Model::embedded(device) : nsps::Model::load(a[0], device);
      synthesizer = nsps::Synthesizer(nsps::Options().model(model));
    } else if (command == "example") {
      synthesizer.add_example(from(1), a[0]);
    } else if (command == "replace") {
      synthesizer.replace_example(std::stoul(a[0]), from(2), a[1]);
    } else if (command == "remove") {
      synthesizer.remove_example(std::stoul(a[0]));
    } else if (command == "input") {
      synthesizer.add_input(a);
    } else if (command == "synthesize" || command == "cancelled") {
      const nsps::Cancel cancel;
      if (command == "cancelled") std::thread([&] { cancel.request(); }).join();
      program = synthesizer.synthesize(&cancel);
    } else if (command == "parse" || command == "reload") {
      program = nsps::Program::from_text(command == "parse" ? a[0] : program.to_text());
    } else if (command == "names") {
      program = program.with_names(from(1), a[0]);
    } else if (command == "close-synthesizer") {
      const auto taken = std::move(synthesizer);
    } else if (command == "close-program") {
      const auto taken = std::move(program);
    } else {
      return ask_filler(command, a);
    }
    return "ok";
  }

  std::string ask_filler(const std::string &command, const Words &a) {
    const auto number = [](size_t row) { return std::to_string(row); };
    if (command == "shape") return value(number(table.rows()) + "x" + number(table.columns()));
    if (command == "output") return maybe(filler.output(std::stoul(a[0])));
    if (command == "outputs") return listed(filler.outputs());
    if (command == "cell") return value(filler.cell(std::stoul(a[0]), std::stoul(a[1])));
    if (command == "complete") return maybe(filler.complete(std::stoul(a[0]), a[1]));
    if (command == "typed-rows") return listed(filler.typed_rows(), number);
    if (command == "changed-rows") return listed(filler.changed_rows(), number);
    if (command == "slips") return listed(filler.exceptions(), shown_exception);
    if (command == "check") return listed(filler.doubts(std::stoul(a[0])), shown_doubt);
    if (command == "cells-formula") {
      std::vector<nsps::Place> places;
      for (size_t at = 1; at + 2 < a.size(); at += 3) places.push_back({a[at], a[at + 1], a[at + 2]});
      const nsps::Formula formula = filler.formula(places, static_cast<uint32_t>(std::stoul(a[0])));
      return value((formula.is_array ? "array" : "") + formula.text);
    }
    if (command == "state") return value(filler.save());
    if (command == "needs-table") return value(program.needs_table() ? "1" : "0");
    if (command == "other-rows") return value(program.reads_other_rows() ? "1" : "0");
    if (command == "run-table") return listed(program.run_table(table, {{a[0], other}}));
    if (command == "sources") return sources(std::stoul(a[0]));
    if (command == "standing") return value(number(static_cast<size_t>(filler.standing())) + ":" + filler.advice());
    if (command == "trust") {
      return value(thousandths(filler.confidence()) + ":" + (filler.question() ? number(*filler.question()) : "-1"));
    }
    if (command == "alternatives") {
      return listed(filler.alternatives(std::stoul(a[0])),
                    [](const nsps::Alternative &found) { return thousandths(found.share) + ":" + found.output; });
    }
    return tell_filler(command, a);
  }

  std::string tell_filler(const std::string &command, const Words &a) {
    if (command == "table") {
      const auto cells = a.begin() + 1 + std::stol(a[0]);
      table = nsps::Table(Words(a.begin() + 1, cells), Words(cells, a.end()));
    } else if (command == "filler") {
      filler = nsps::Filler(table);
    } else if (command == "add-table") {
      filler.add_table(a[0], table);
      other = std::move(table);
    } else if (command == "replace-table") {
      std::vector<int64_t> moves;
      for (const auto &word : a) moves.push_back(std::stol(word));
      filler.replace_table(table, moves);
    } else if (command == "type") {
      filler.set_output(std::stoul(a[0]), a[1]);
    } else if (command == "reject") {
      filler.reject(std::stoul(a[0]), a[1]);
    } else if (command == "clear") {
      filler.clear_output(std::stoul(a[0]));
    } else if (command == "header") {
      filler.set_name(a[0]);
    } else if (command == "context") {
      filler.allow_context(a[0] == "1");
    } else if (command == "choose") {
      std::vector<size_t> columns;
      for (const auto &word : a) columns.push_back(std::stoul(word));
      filler.choose_columns(columns);
    } else if (command == "learn") {
      filler.learn();
    } else if (command == "load" || command == "restore") {
      filler.load(command == "load" ? a[0] : filler.save());
    } else if (command == "filler-program") {
      program = filler.program();
    } else if (command == "close-filler") {
      const auto taken = std::move(filler);
    } else {
      return "unknown command";
    }
    return "ok";
  }

  std::string batch(const Words &cells) const {
    std::string bytes;
    std::vector<int32_t> offsets{0};
    for (const auto &cell : cells) offsets.push_back(static_cast<int32_t>((bytes += cell).size()));
    return listed(program.run_batch({{offsets.data(), bytes.data(), bytes.size(), nullptr}}, cells.size()));
  }

  static std::string shown_origin(const nsps::Origin &origin, const std::string &output, const std::string &cell) {
    const auto &[start, end, column, cell_start, cell_end] = origin;
    return output.substr(start, end - start) + "<" + std::to_string(column) + ":" +
           cell.substr(cell_start, cell_end - cell_start);
  }

  std::string origins(const Words &cells) const {
    const auto found = program.origins(cells);
    if (!found) return "none";
    return listed(*found, [&](const auto &own) { return shown_origin(own, *program.run(cells), cells[own.column]); });
  }

  std::string sources(size_t row) const {
    const auto found = filler.origins(row);
    if (!found) return "none";
    return listed(
        *found, [&](const auto &own) { return shown_origin(own, *filler.output(row), filler.cell(row, own.column)); });
  }

  std::string ranked(size_t most) const {
    const auto ranking = synthesizer.rank(most);
    std::string text;
    for (size_t i = 0; i < ranking.size(); ++i) {
      text += thousandths(ranking.probability(i)) + ":" + ranking.program(i).to_text();
    }
    return value(text);
  }
};

static_assert(!std::is_copy_constructible_v<nsps::Program> && std::is_nothrow_move_constructible_v<nsps::Program>);
static_assert(!std::is_copy_constructible_v<nsps::Synthesizer> && std::is_nothrow_move_assignable_v<nsps::Synthesizer>);

bool rows_can_be_braced_lists() {
  nsps::Synthesizer synthesizer;
  synthesizer.add_example({"red", std::string("fox")}, "fox-red");
  synthesizer.add_input({"grey", "heron"});
  return synthesizer.synthesize().run({"grey", "heron"}) == "heron-grey" &&
         synthesizer.doubts(synthesizer.rank(1), SIZE_MAX).size() <= 1;
}

bool a_sheet_follows_an_edit_and_takes_it_back() {
  using nsps::Cell;
  nsps::Sheet sheet;
  std::vector<Cell> cells{Cell::of_text(0, 0, "Net"), Cell::of_text(0, 1, "Twice"), Cell::of_number(1, 1, 7, "0.0"),
                          Cell::of_number(2, 1, 24.5, "0.0")};
  uint32_t row = 1;
  for (const double net : {3.5, 12.25, 9.0, 4.0}) cells.push_back(Cell::of_number(row++, 0, net));
  sheet.set_cells("Main", cells);
  sheet.set_marks({{nsps::MarkKind::Locked, "Main", {4, 0, 5, 2}}});
  sheet.add_column("Main", 3, 1);
  sheet.learn();
  sheet.edit({Cell::of_number(3, 0, 50)});
  sheet.learn();
  const std::vector<Cell> filled = sheet.changes();
  const bool follows = filled.size() == 1 && filled[0].number == 100 && filled[0].format == "0.0";
  const bool explains = sheet.findings()[0].area.bottom == 5 && sheet.origins(3, 1)[0].name == "Net" &&
                        sheet.formulas(1)[0].formula[0] == '=' && sheet.report(1).examples == 2;
  sheet.load(sheet.save());
  sheet.undo();
  sheet.learn();
  return follows && explains && sheet.changes().back().number == 18;
}

}  // namespace

int main(int, char **argv) {
  std::ifstream cases(argv[1]);
  Client client;
  int failures = 0, count = 0;
  for (std::string line; std::getline(cases, line);) {
    if (line.empty() || line[0] == '#') continue;
    const size_t arrow = line.find(" => ");
    std::istringstream words(line.substr(0, arrow));
    std::string command, result, message, expected = line.substr(arrow + 4);
    Words arguments;
    words >> command;
    for (std::string word; words >> word;) arguments.push_back(decode(word));
    try {
      result = client.act(command, arguments);
    } catch (const nsps::Error &error) {
      const bool closed = std::string_view(error.what()) == "the object has been moved from";
      const std::string example = error.example() ? std::to_string(*error.example()) : "-1";
      result = closed ? "closed" : "error " + std::to_string(error.status()) + " " + example;
      message = closed ? "" : " " + value(error.what());
    }
    std::cout << command << " " << result << message << "\n";
    ++count;
    if (expected == "*" ? result[0] != '=' : result != expected) {
      std::cerr << "FAILED: " << line << ": got " << result << message << "\n";
      ++failures;
    }
  }
  return failures == 0 && count > 0 && rows_can_be_braced_lists() && a_sheet_follows_an_edit_and_takes_it_back() ? 0
                                                                                                                 : 1;
}
