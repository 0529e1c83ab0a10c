// nsps for C++17: move-only wrappers over nsps.h, which documents each call.
// Licensed under MIT OR Apache-2.0.
//
// Text is UTF-8. Failures throw nsps::Error. An object that has been moved from throws on use. Const members may
// be called from many threads at once.
#ifndef NSPS_HPP
#define NSPS_HPP

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "nsps.h"

namespace nsps {

enum class Strategy : int32_t {
  Guided = NSPS_STRATEGY_GUIDED,
  Neural = NSPS_STRATEGY_NEURAL,
  Symbolic = NSPS_STRATEGY_SYMBOLIC
};
enum class Device : int32_t { Cpu = NSPS_DEVICE_CPU, Cuda = NSPS_DEVICE_CUDA, Metal = NSPS_DEVICE_METAL };
enum class Reason : int32_t {
  Disagreement = NSPS_REASON_DISAGREEMENT,
  NoOutput = NSPS_REASON_NO_OUTPUT,
  Unusual = NSPS_REASON_UNUSUAL
};
enum class Standing : int32_t {
  Trusted = NSPS_STANDING_TRUSTED,
  NeedsAnAnswer = NSPS_STANDING_NEEDS_AN_ANSWER,
  Beyond = NSPS_STANDING_BEYOND,
  OutOfTime = NSPS_STANDING_OUT_OF_TIME,
  PastABound = NSPS_STANDING_PAST_A_BOUND
};

class Error : public std::runtime_error {
 public:
  Error(nsps_status status, const char *message, int32_t example = -1)
      : std::runtime_error(message), status_(status), example_(example) {}

  // One of the NSPS_* statuses.
  nsps_status status() const noexcept { return status_; }
  // The index of the example that is in the way, if one is.
  std::optional<size_t> example() const noexcept {
    return example_ < 0 ? std::nullopt : std::optional<size_t>(static_cast<size_t>(example_));
  }

 private:
  nsps_status status_;
  int32_t example_;
};

namespace detail {

template <class T, void (*Free)(T *)>
class Handle {
 public:
  // Takes ownership of a handle of the C API.
  explicit Handle(T *raw) noexcept : raw_(raw) {}

  // The handle, still owned by this object.
  T *raw() const {
    if (!raw_) throw Error(NSPS_INVALID_ARGUMENT, "the object has been moved from");
    return raw_.get();
  }

 private:
  struct Deleter {
    void operator()(T *raw) const noexcept { Free(raw); }
  };
  std::unique_ptr<T, Deleter> raw_;
};

template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
  nsps_error *error = nullptr;
  const nsps_status status = function(arguments..., &error);
  const Handle<nsps_error, nsps_error_free> owner(error);
  if (status != NSPS_OK) throw Error(status, nsps_error_message(error), nsps_error_example(error));
}

template <class T, class Function, class... Arguments>
T *make(Function function, Arguments... arguments) {
  T *out = nullptr;
  call(function, arguments..., &out);
  return out;
}

inline nsps_str borrow(std::string_view text) noexcept { return {text.data(), text.size()}; }

inline std::string take(nsps_string *string) {
  const Handle<nsps_string, nsps_string_free> owner(string);
  const nsps_str view = nsps_string_view(string);
  return {view.ptr, view.len};
}

// The text that a call gives, or none if it has no output.
template <class Function, class... Arguments>
std::optional<std::string> maybe_text(Function function, Arguments... arguments) {
  nsps_string *out = nullptr;
  call([&](nsps_error **error) {
    const nsps_status status = function(arguments..., &out, error);
    return status == NSPS_NO_OUTPUT ? NSPS_OK : status;
  });
  return out ? std::optional(take(out)) : std::nullopt;
}

// All the items of a call that writes as many as it has room for, and their total.
template <class T, class Function, class... Arguments>
std::vector<T> list(Function function, Arguments... arguments) {
  size_t total = 0;
  call(function, arguments..., nullptr, size_t{0}, &total);
  std::vector<T> found(total);
  call(function, arguments..., found.data(), found.size(), &total);
  return found;
}

}  // namespace detail

// The cells of a row, borrowed for one call: a braced list, or any container of strings.
class Row {
 public:
  Row(std::initializer_list<std::string_view> cells) { add(cells); }
  template <class Cells, class = std::enable_if_t<std::is_convertible_v<
                             decltype(*std::begin(std::declval<const Cells &>())), std::string_view>>>
  Row(const Cells &cells) {
    add(cells);
  }

  const nsps_str *data() const noexcept { return cells_.data(); }
  size_t size() const noexcept { return cells_.size(); }

 private:
  template <class Cells>
  void add(const Cells &cells) {
    for (const auto &cell : cells) cells_.push_back(detail::borrow(cell));
  }
  std::vector<nsps_str> cells_;
};

inline std::string_view version() noexcept { return nsps_version(); }
inline uint32_t version_number() noexcept { return nsps_version_number(); }
inline bool available(Device device) noexcept { return nsps_device_available(static_cast<int32_t>(device)) != 0; }

class Model : public detail::Handle<nsps_model, nsps_model_free> {
 public:
  using Handle::Handle;

  static Model embedded(Device device = Device::Cpu) { return open(nullptr, device); }
  static Model load(std::string_view path, Device device = Device::Cpu) {
    if (path.find('\0') != path.npos) throw Error(NSPS_INVALID_ARGUMENT, "the path holds a NUL");
    return open(std::string(path).c_str(), device);
  }

 private:
  static Model open(const char *path, Device device) {
    return Model(detail::make<nsps_model>(nsps_model_load, path, static_cast<int32_t>(device)));
  }
};

class Options : public detail::Handle<nsps_options, nsps_options_free> {
 public:
  using Handle::Handle;
  Options() : Handle(nsps_options_new()) {}

  Options &model(const Model &model) { return set(nsps_options_set_model, model.raw()); }
  Options &strategy(Strategy strategy) { return set(nsps_options_set_strategy, static_cast<int32_t>(strategy)); }
  Options &samples(uint32_t samples) { return set(nsps_options_set_samples, samples); }
  Options &seed(uint64_t seed) { return set(nsps_options_set_seed, seed); }
  Options &timeout(std::chrono::milliseconds timeout) {
    return set(nsps_options_set_timeout_ms, static_cast<uint32_t>(std::clamp<int64_t>(timeout.count(), 0, UINT32_MAX)));
  }

 private:
  template <class Function, class Value>
  Options &set(Function function, Value value) {
    detail::call(function, raw(), value);
    return *this;
  }
};

class Cancel : public detail::Handle<nsps_cancel, nsps_cancel_free> {
 public:
  using Handle::Handle;
  Cancel() : Handle(nsps_cancel_new()) {}

  // From any thread.
  void request() const { nsps_cancel_request(raw()); }
};

namespace detail {
inline const nsps_cancel *flag(const Cancel *cancel) { return cancel ? cancel->raw() : nullptr; }
}  // namespace detail

// Rows of text under named columns. It never changes.
class Table : public detail::Handle<nsps_table, nsps_table_free> {
 public:
  using Handle::Handle;
  // `cells` runs row by row.
  Table(const Row &names, const Row &cells) : Handle(read(names, cells)) {}

  static Table from_arrow(const ArrowSchema *schema, const ArrowArray *array) {
    return Table(detail::make<nsps_table>(nsps_table_from_arrow, schema, array));
  }
  size_t rows() const { return nsps_table_rows(raw()); }
  size_t columns() const { return nsps_table_columns(raw()); }

 private:
  static nsps_table *read(const Row &names, const Row &cells) {
    const size_t rows = cells.size() / std::max<size_t>(names.size(), 1);
    if (rows * names.size() != cells.size()) throw Error(NSPS_INVALID_ARGUMENT, "the cells do not make whole rows");
    return detail::make<nsps_table>(nsps_table_new, names.data(), names.size(), cells.data(), rows);
  }
};

// A program's outputs on many rows.
class Batch : public detail::Handle<nsps_batch, nsps_batch_free> {
 public:
  Batch(nsps_batch *raw, size_t rows) noexcept : Handle(raw), rows_(rows) {}

  size_t size() const noexcept { return rows_; }
  // The outputs in Arrow's layout, valid while this object lives.
  nsps_column column() const { return nsps_batch_column(raw()); }
  nsps_status status(size_t row) const {
    if (row >= rows_) throw Error(NSPS_INVALID_ARGUMENT, "the batch has no such row");
    return nsps_batch_statuses(raw())[row];
  }
  // Empty unless the row's status is NSPS_OK.
  std::optional<std::string_view> operator[](size_t row) const {
    if (status(row) != NSPS_OK) return std::nullopt;
    const nsps_column outputs = column();
    return std::string_view(outputs.bytes + outputs.offsets[row],
                            static_cast<size_t>(outputs.offsets[row + 1] - outputs.offsets[row]));
  }

 private:
  size_t rows_;
};

// A stretch of an output, and a stretch of a cell that it came from, in bytes.
using Origin = nsps_origin;

class Program : public detail::Handle<nsps_program, nsps_program_free> {
 public:
  using Handle::Handle;

  static Program from_text(std::string_view text) {
    return Program(detail::make<nsps_program>(nsps_program_from_text, detail::borrow(text)));
  }
  std::string to_text() const { return detail::take(detail::make<nsps_string>(nsps_program_to_text, raw())); }
  std::string describe() const { return detail::take(detail::make<nsps_string>(nsps_program_describe, raw())); }
  size_t columns() const { return nsps_program_columns(raw()); }

  bool reads(size_t column) const { return nsps_program_reads(raw(), column) != 0; }
  Program with_names(const Row &columns, std::string_view output) const {
    return Program(detail::make<nsps_program>(nsps_program_with_names, raw(), columns.data(), columns.size(),
                                              detail::borrow(output)));
  }
  std::string name(size_t index) const {
    const nsps_str view = nsps_program_name(raw(), index);
    return {view.ptr, view.len};
  }

  // Empty for a row that the program cannot handle.
  std::optional<std::string> run(const Row &row) const {
    return detail::maybe_text(nsps_program_run, raw(), row.data(), row.size());
  }
  std::optional<size_t> unfamiliar_column(const Row &row) const {
    int64_t column = -1;
    detail::call(nsps_program_unfamiliar_column, raw(), row.data(), row.size(), &column);
    return column < 0 ? std::nullopt : std::optional(static_cast<size_t>(column));
  }
  std::optional<std::vector<Origin>> origins(const Row &row) const {
    if (!run(row)) return std::nullopt;
    return detail::list<Origin>(nsps_program_origins, raw(), row.data(), row.size());
  }
  void run_arrow(const ArrowSchema *schema, const ArrowArray *array, ArrowSchema *out_schema,
                 ArrowArray *out_array) const {
    detail::call(nsps_program_run_arrow, raw(), schema, array, out_schema, out_array);
  }
  Batch run_batch(const std::vector<nsps_column> &columns, size_t rows) const {
    return Batch(detail::make<nsps_batch>(nsps_program_run_batch, raw(), columns.data(), columns.size(), rows), rows);
  }

  bool needs_table() const { return nsps_program_needs_table(raw()) != 0; }
  bool reads_other_rows() const { return nsps_program_reads_other_rows(raw()) != 0; }
  // `others` are the further tables, by their names.
  Batch run_table(const Table &table, const std::vector<std::pair<std::string_view, const Table &>> &others = {},
                  const Cancel *cancel = nullptr) const {
    std::vector<nsps_str> names;
    std::vector<const nsps_table *> tables;
    for (const auto &[name, other] : others) {
      names.push_back(detail::borrow(name));
      tables.push_back(other.raw());
    }
    return Batch(detail::make<nsps_batch>(nsps_program_run_table, raw(), table.raw(), names.data(), tables.data(),
                                          others.size(), detail::flag(cancel)),
                 table.rows());
  }
};

// An example that disagrees with the rule which the others share, and what the rule would have written for it.
struct Exception {
  size_t example;
  std::string expected;
};

class Ranking : public detail::Handle<nsps_ranking, nsps_ranking_free> {
 public:
  using Handle::Handle;

  size_t size() const { return nsps_ranking_count(raw()); }
  Program program(size_t index) const {
    return Program(detail::make<nsps_program>(nsps_ranking_program, raw(), index));
  }
  double probability(size_t index) const { return nsps_ranking_probability(raw(), index); }
  double confidence() const { return nsps_ranking_confidence(raw()); }
  std::vector<Exception> exceptions() const {
    std::vector<size_t> examples(8);
    size_t count = 0;
    while ((count = nsps_ranking_exceptions(raw(), examples.data(), examples.size())) == examples.size()) {
      examples.resize(8 * count);
    }
    examples.resize(count);
    std::vector<Exception> found;
    for (const size_t example : examples) {
      found.push_back({example, detail::take(detail::make<nsps_string>(nsps_ranking_expected, raw(), example))});
    }
    return found;
  }
};

struct Doubt {
  size_t row;
  double score;
  Reason reason;
};

namespace detail {

// Room grows with what is found, so that `most` may be as large as it likes.
template <class Function, class... Arguments>
std::vector<Doubt> doubts(size_t most, Function function, Arguments... arguments) {
  for (size_t room = std::min<size_t>(most, 4096);; room = room > most / 64 ? most : room * 64) {
    std::vector<nsps_doubt> found(room);
    size_t count = 0;
    call(function, arguments..., found.data(), room, &count);
    if (count == room && room < most) continue;
    std::vector<Doubt> all;
    for (size_t i = 0; i < count; ++i) all.push_back({found[i].row, found[i].score, Reason{found[i].reason}});
    return all;
  }
}

}  // namespace detail

class Synthesizer : public detail::Handle<nsps_synthesizer, nsps_synthesizer_free> {
 public:
  using Handle::Handle;
  Synthesizer() : Synthesizer(Options()) {}
  explicit Synthesizer(const Options &options)
      : Handle(detail::make<nsps_synthesizer>(nsps_synthesizer_new, options.raw())) {}

  void add_example(const Row &row, std::string_view output) {
    detail::call(nsps_synthesizer_add_example, raw(), row.data(), row.size(), detail::borrow(output));
  }
  void replace_example(size_t index, const Row &row, std::string_view output) {
    detail::call(nsps_synthesizer_replace_example, raw(), index, row.data(), row.size(), detail::borrow(output));
  }
  void remove_example(size_t index) { detail::call(nsps_synthesizer_remove_example, raw(), index); }
  size_t example_count() const { return nsps_synthesizer_example_count(raw()); }
  void add_input(const Row &row) { detail::call(nsps_synthesizer_add_input, raw(), row.data(), row.size()); }
  void add_arrow(const ArrowSchema *schema, const ArrowArray *array) {
    detail::call(nsps_synthesizer_add_arrow, raw(), schema, array);
  }

  std::string formula(const Program &program, const Row &references, const Cancel *cancel = nullptr) const {
    return detail::take(detail::make<nsps_string>(nsps_synthesizer_formula, raw(), program.raw(), references.data(),
                                                  references.size(), detail::flag(cancel)));
  }
  Program synthesize(const Cancel *cancel = nullptr) {
    return Program(detail::make<nsps_program>(nsps_synthesize, raw(), detail::flag(cancel)));
  }
  Ranking rank(size_t most, const Cancel *cancel = nullptr) const {
    return Ranking(detail::make<nsps_ranking>(nsps_synthesizer_rank, raw(), most, detail::flag(cancel)));
  }
  std::vector<Doubt> doubts(const Ranking &ranking, size_t most, const Cancel *cancel = nullptr) const {
    return detail::doubts(most, nsps_synthesizer_doubts, raw(), ranking.raw(), detail::flag(cancel));
  }
};

// An output that some learned rules give a row, and their share of the probability.
struct Alternative {
  std::string output;
  double share;
};

// Where a table stands in a workbook, and what its cells hold, as nsps_place says.
struct Place {
  std::string_view table, first_cell, kinds;
};

struct Formula {
  std::string text;
  bool is_array;
};

// One new column for a table, which a person fills by typing a few of its cells.
class Filler : public detail::Handle<nsps_filler, nsps_filler_free> {
 public:
  using Handle::Handle;
  explicit Filler(const Table &table, const Options &options = Options())
      : Handle(detail::make<nsps_filler>(nsps_filler_new, options.raw(), table.raw())) {}

  void add_table(std::string_view name, const Table &other) {
    detail::call(nsps_filler_add_table, raw(), detail::borrow(name), other.raw());
  }
  // `moves` has for each old row its new index, or -1. Without any, every row keeps its index.
  void replace_table(const Table &table, const std::vector<int64_t> &moves = {}) {
    detail::call(nsps_filler_replace_table, raw(), table.raw(), moves.empty() ? nullptr : moves.data(), moves.size());
  }
  void set_output(size_t row, std::string_view output) {
    detail::call(nsps_filler_set_output, raw(), row, detail::borrow(output));
  }
  void reject(size_t row, std::string_view output) {
    detail::call(nsps_filler_reject, raw(), row, detail::borrow(output));
  }
  void clear_output(size_t row) { detail::call(nsps_filler_clear_output, raw(), row); }
  void choose_columns(const std::vector<size_t> &columns) {
    detail::call(nsps_filler_choose_columns, raw(), columns.data(), columns.size());
  }
  void set_name(std::string_view name) { detail::call(nsps_filler_set_name, raw(), detail::borrow(name)); }
  void allow_context(bool is_allowed) { detail::call(nsps_filler_allow_context, raw(), is_allowed ? 1 : 0); }
  void set_cancel(const Cancel *cancel) { detail::call(nsps_filler_set_cancel, raw(), detail::flag(cancel)); }
  void learn(const Cancel *cancel = nullptr) { detail::call(nsps_filler_learn, raw(), detail::flag(cancel)); }
  std::string save() const { return detail::take(detail::make<nsps_string>(nsps_filler_save, raw())); }
  void load(std::string_view state) { detail::call(nsps_filler_load, raw(), detail::borrow(state)); }

  size_t rows() const { return nsps_filler_rows(raw()); }
  std::string cell(size_t row, size_t column) const {
    return detail::take(detail::make<nsps_string>(nsps_filler_cell, raw(), row, column));
  }
  std::optional<std::string> output(size_t row) const { return detail::maybe_text(nsps_filler_output, raw(), row); }
  Batch outputs() const { return Batch(detail::make<nsps_batch>(nsps_filler_outputs, raw()), rows()); }
  void outputs_arrow(ArrowSchema *out_schema, ArrowArray *out_array) const {
    detail::call(nsps_filler_outputs_arrow, raw(), out_schema, out_array);
  }
  double confidence() const { return nsps_filler_confidence(raw()); }
  std::optional<size_t> question() const {
    const int64_t row = nsps_filler_question(raw());
    return row < 0 ? std::nullopt : std::optional(static_cast<size_t>(row));
  }
  Standing standing() const { return static_cast<Standing>(nsps_filler_standing(raw())); }
  std::string advice() const { return detail::take(detail::make<nsps_string>(nsps_filler_advice, raw())); }
  std::optional<std::string> complete(size_t row, std::string_view prefix, const Cancel *cancel = nullptr) const {
    return detail::maybe_text(nsps_filler_complete, raw(), row, detail::borrow(prefix), detail::flag(cancel));
  }
  std::vector<Alternative> alternatives(size_t row) const {
    std::vector<Alternative> found;
    double share = 0;
    while (const auto output = detail::maybe_text(nsps_filler_alternative, raw(), row, found.size(), &share)) {
      found.push_back({*output, share});
    }
    return found;
  }
  std::vector<size_t> typed_rows() const { return detail::list<size_t>(nsps_filler_typed_rows, raw()); }
  std::vector<size_t> changed_rows() const { return detail::list<size_t>(nsps_filler_changed_rows, raw()); }
  // Each one's `example` is its row.
  std::vector<Exception> exceptions() const {
    std::vector<Exception> found;
    for (const size_t row : detail::list<size_t>(nsps_filler_exceptions, raw())) {
      found.push_back({row, detail::take(detail::make<nsps_string>(nsps_filler_expected, raw(), row))});
    }
    return found;
  }
  std::vector<Doubt> doubts(size_t most, const Cancel *cancel = nullptr) const {
    return detail::doubts(most, nsps_filler_doubts, raw(), detail::flag(cancel));
  }
  std::optional<std::vector<Origin>> origins(size_t row) const {
    if (!output(row)) return std::nullopt;
    return detail::list<Origin>(nsps_filler_origins, raw(), row);
  }
  Formula formula(const std::vector<Place> &places, uint32_t flags = 0, const Cancel *cancel = nullptr) const {
    std::vector<nsps_place> given;
    for (const Place &place : places) {
      given.push_back({detail::borrow(place.table), detail::borrow(place.first_cell), detail::borrow(place.kinds)});
    }
    int32_t is_array = 0;
    nsps_string *text = detail::make<nsps_string>(nsps_filler_formula, raw(), given.data(), given.size(), flags,
                                                  detail::flag(cancel), &is_array);
    return {detail::take(text), is_array != 0};
  }
  Program program() const { return Program(detail::make<nsps_program>(nsps_filler_program, raw())); }
};

}  // namespace nsps

#endif  // NSPS_HPP
