// The sheet of nsps for C++17: grids of typed cells, and the new columns of a table among them. nsps.h documents each
// call. Licensed under MIT OR Apache-2.0.
#ifndef NSPS_SHEET_HPP
#define NSPS_SHEET_HPP

#include "nsps.hpp"

namespace nsps {

enum class CellKind : int32_t {
  Empty = NSPS_CELL_EMPTY,
  Text = NSPS_CELL_TEXT,
  Number = NSPS_CELL_NUMBER,
  Date = NSPS_CELL_DATE,
  Boolean = NSPS_CELL_BOOLEAN,
  Error = NSPS_CELL_ERROR,
  Uncomputed = NSPS_CELL_UNCOMPUTED
};
enum class Author : int32_t { Person = NSPS_AUTHOR_PERSON, Rule = NSPS_AUTHOR_RULE, Guess = NSPS_AUTHOR_GUESS };
enum class MarkKind : int32_t {
  Table = NSPS_MARK_TABLE,
  Header = NSPS_MARK_HEADER,
  Data = NSPS_MARK_DATA,
  Skipped = NSPS_MARK_SKIPPED,
  Name = NSPS_MARK_NAME,
  Merged = NSPS_MARK_MERGED,
  Hidden = NSPS_MARK_HIDDEN,
  Locked = NSPS_MARK_LOCKED,
  Origin = NSPS_MARK_ORIGIN
};
enum class NoteKind : int32_t {
  Disagreement = NSPS_NOTE_DISAGREEMENT,
  NoOutput = NSPS_NOTE_NO_OUTPUT,
  Unusual = NSPS_NOTE_UNUSUAL,
  Slip = NSPS_NOTE_SLIP,
  Unexplained = NSPS_NOTE_UNEXPLAINED,
  Rejected = NSPS_NOTE_REJECTED,
  Error = NSPS_NOTE_ERROR,
  Uncomputed = NSPS_NOTE_UNCOMPUTED,
  Unread = NSPS_NOTE_UNREAD
};

using Area = nsps_area;
inline constexpr Area whole_grid{0, 0, UINT32_MAX, UINT32_MAX};

struct Cell {
  uint32_t row = 0, column = 0;
  CellKind kind = CellKind::Empty;
  double number = 0;
  std::string text{}, format{}, formula{};
  Author author = Author::Person;

  static Cell of_text(uint32_t row, uint32_t column, std::string text) {
    return {row, column, CellKind::Text, 0, std::move(text)};
  }
  // Under a format for dates or times, it is one.
  static Cell of_number(uint32_t row, uint32_t column, double number, std::string format = {}) {
    return {row, column, CellKind::Number, number, {}, std::move(format)};
  }
};

struct Mark {
  MarkKind kind;
  std::string grid;
  Area area;
  std::string name{};
};

struct Note {
  NoteKind kind;
  uint32_t row, column;
  double score;
  std::string value, text;
};

struct Report {
  std::string description;
  double confidence;
  Standing standing;
  std::string advice;
  std::optional<uint32_t> question;
  size_t examples;
};

namespace detail {

inline std::string copy(nsps_str text) { return {text.ptr, text.len}; }

inline Cell copy(const nsps_cell &raw) {
  return {raw.row,        raw.column,       CellKind{raw.kind}, raw.number,
          copy(raw.text), copy(raw.format), copy(raw.formula),  Author{raw.author}};
}
inline Mark copy(const nsps_mark &raw) { return {MarkKind{raw.kind}, copy(raw.grid), raw.area, copy(raw.name)}; }
inline Note copy(const nsps_note &raw) {
  return {NoteKind{raw.kind}, raw.row, raw.column, raw.score, copy(raw.value), copy(raw.text)};
}

inline std::vector<nsps_cell> borrow(const std::vector<Cell> &cells) {
  std::vector<nsps_cell> lent;
  lent.reserve(cells.size());
  for (const Cell &cell : cells) {
    lent.push_back({cell.number, borrow(cell.text), borrow(cell.format), borrow(cell.formula), cell.row, cell.column,
                    static_cast<int32_t>(cell.kind), 0});
  }
  return lent;
}

// The items of the list that a call gives, which `first` finds.
template <class Raw, class Function, class... Arguments>
auto items(const Raw *(*first)(const nsps_list *), Function function, Arguments... arguments) {
  const Handle<nsps_list, nsps_list_free> list(make<nsps_list>(function, arguments...));
  const Raw *raw = first(list.raw());
  std::vector<decltype(copy(*raw))> found;
  for (size_t at = 0, count = nsps_list_count(list.raw()); at < count; ++at) found.push_back(copy(raw[at]));
  return found;
}

}  // namespace detail

class Sheet : public detail::Handle<nsps_sheet, nsps_sheet_free> {
 public:
  using Handle::Handle;
  Sheet() : Sheet(Options()) {}
  explicit Sheet(const Options &options, bool dates_from_1904 = false)
      : Handle(detail::make<nsps_sheet>(nsps_sheet_new, options.raw(), int32_t{dates_from_1904})) {}

  void set_cells(std::string_view grid, const std::vector<Cell> &cells, const Area &area = whole_grid) {
    detail::call(nsps_sheet_set_cells, raw(), detail::borrow(grid), &area, detail::borrow(cells).data(), cells.size());
  }
  void set_marks(const std::vector<Mark> &marks) {
    std::vector<nsps_mark> lent;
    for (const Mark &mark : marks) {
      lent.push_back(
          {detail::borrow(mark.grid), detail::borrow(mark.name), mark.area, static_cast<int32_t>(mark.kind)});
    }
    detail::call(nsps_sheet_set_marks, raw(), lent.data(), lent.size());
  }
  void set_least_confidence(double confidence) { detail::call(nsps_sheet_set_least_confidence, raw(), confidence); }
  void add_column(std::string_view grid, uint32_t row, uint32_t column) {
    detail::call(nsps_sheet_add_column, raw(), detail::borrow(grid), row, column);
  }
  void edit(const std::vector<Cell> &cells) {
    detail::call(nsps_sheet_edit, raw(), detail::borrow(cells).data(), cells.size());
  }
  void reject(uint32_t row, uint32_t column) { detail::call(nsps_sheet_reject, raw(), row, column); }
  void choose_columns(uint32_t column, const std::vector<uint32_t> &chosen) {
    detail::call(nsps_sheet_choose_columns, raw(), column, chosen.data(), chosen.size());
  }
  // Without a program, the column is learned again.
  void apply(uint32_t column, const Program *program, const std::vector<Cell> &like = {}) {
    detail::call(nsps_sheet_apply, raw(), column, program ? program->raw() : nullptr, detail::borrow(like).data(),
                 like.size());
  }
  bool undo() { return step(nsps_sheet_undo); }
  bool redo() { return step(nsps_sheet_redo); }
  void learn(const Cancel *cancel = nullptr) { detail::call(nsps_sheet_learn, raw(), detail::flag(cancel)); }
  std::string save() const { return detail::take(detail::make<nsps_string>(nsps_sheet_save, raw())); }
  void load(std::string_view state) { detail::call(nsps_sheet_load, raw(), detail::borrow(state)); }

  std::vector<Mark> findings() const { return detail::items(nsps_list_marks, nsps_sheet_findings, raw()); }
  Report report(uint32_t column) const {
    nsps_report own{};
    detail::call(nsps_sheet_report, raw(), column, &own);
    Report report{detail::copy(own.description), own.confidence, Standing{own.standing},
                  detail::copy(own.advice),      std::nullopt,   own.examples};
    if (own.question >= 0) report.question = static_cast<uint32_t>(own.question);
    return report;
  }
  std::vector<Note> notes(uint32_t column, size_t most, const Cancel *cancel = nullptr) const {
    return detail::items(nsps_list_notes, nsps_sheet_notes, raw(), column, most, detail::flag(cancel));
  }
  std::vector<Cell> cells(const Area &area = whole_grid) const {
    return detail::items(nsps_list_cells, nsps_sheet_cells, raw(), &area);
  }
  std::vector<Cell> changes(const Area &area = whole_grid) {
    return detail::items(nsps_list_cells, nsps_sheet_changes, raw(), &area);
  }
  std::vector<Cell> formulas(uint32_t column, uint32_t flags = 0, const Cancel *cancel = nullptr) const {
    return detail::items(nsps_list_cells, nsps_sheet_formulas, raw(), column, flags, detail::flag(cancel));
  }
  std::vector<Mark> origins(uint32_t row, uint32_t column, const Cancel *cancel = nullptr) const {
    return detail::items(nsps_list_marks, nsps_sheet_origins, raw(), row, column, detail::flag(cancel));
  }
  // None without an example.
  std::optional<Program> program(uint32_t column) const {
    if (report(column).description.empty()) return std::nullopt;
    return Program(detail::make<nsps_program>(nsps_sheet_program, raw(), column));
  }
  Filler filler(uint32_t column) const { return Filler(detail::make<nsps_filler>(nsps_sheet_filler, raw(), column)); }
  std::optional<size_t> filler_row(uint32_t column, uint32_t row) const {
    const int64_t place = nsps_sheet_filler_row(raw(), column, row);
    return place < 0 ? std::nullopt : std::optional(static_cast<size_t>(place));
  }

 private:
  template <class Function>
  bool step(Function function) {
    int32_t is_done = 0;
    detail::call(function, raw(), &is_done);
    return is_done != 0;
  }
};

}  // namespace nsps

#endif  // NSPS_SHEET_HPP
