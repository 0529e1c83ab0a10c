/* nsps: learns a string transformation from examples, and runs it on the rest of a column.
 *
 * Generated from src/ffi. Do not edit: build with NSPS_UPDATE_HEADER=1 to write it again.
 * Licensed under MIT OR Apache-2.0.
 *
 * Text      All text is UTF-8 with an explicit length, and may hold NUL. Arguments are borrowed for the
 *           call alone; the library copies what it keeps.
 * Ownership A handle that a call gives you is yours, to be freed once with nsps_<type>_free. Handles may be
 *           freed in any order. Freeing NULL does nothing.
 * Threads   All work is done on the calling thread. A handle may be passed as `const` from many threads at
 *           once; a call that takes it without `const` needs it to itself.
 * Process   The first calls build about 5 MB of shared data, which lasts until the process ends. On Linux the
 *           library therefore stays loaded after dlclose; elsewhere, load it once. Do not fork while
 *           another thread is in a call, unless the child makes no call of its own.
 * Errors    A call that returns a status ends in `nsps_error **error`, which may be NULL. Otherwise it is
 *           set to NULL on NSPS_OK, and on any other status to an error that you free. A call that fails
 *           sets its `out` to NULL and leaves every handle as it was. A NULL argument that is not
 *           described as optional, or text that is not UTF-8, gives NSPS_INVALID_ARGUMENT.
 */

#ifndef NSPS_H
#define NSPS_H

#include <stddef.h>
#include <stdint.h>

/* Of the Arrow C Data Interface. A host that uses them has their definitions. */
struct ArrowArray;
struct ArrowSchema;

/**
 * The major version of this header.
 */
#define NSPS_VERSION_MAJOR 0

/**
 * The minor version of this header.
 */
#define NSPS_VERSION_MINOR 1

/**
 * The patch version of this header.
 */
#define NSPS_VERSION_PATCH 0

/**
 * The version of this header as one number, to compare with nsps_version_number().
 */
#define NSPS_VERSION_NUMBER (((NSPS_VERSION_MAJOR * 1000000) + (NSPS_VERSION_MINOR * 1000)) + NSPS_VERSION_PATCH)

/**
 * The network chooses among the programs that fit. The default.
 */
#define NSPS_STRATEGY_GUIDED 0

/**
 * The paper's method: samples from the network alone. Needs a model of the paper's grammar.
 */
#define NSPS_STRATEGY_NEURAL 1

/**
 * The simplest program that fits, by a fixed order, with no network.
 */
#define NSPS_STRATEGY_SYMBOLIC 2

/**
 * The CPU. Always available.
 */
#define NSPS_DEVICE_CPU 0

/**
 * The first NVIDIA GPU, in a build with the `cuda` feature.
 */
#define NSPS_DEVICE_CUDA 1

/**
 * The first Apple GPU, in a build with the `metal` feature.
 */
#define NSPS_DEVICE_METAL 2

/**
 * Likely programs give the row different outputs.
 */
#define NSPS_REASON_DISAGREEMENT 0

/**
 * The program gives the row no output.
 */
#define NSPS_REASON_NO_OUTPUT 1

/**
 * The row, or its output, looks unlike every example.
 */
#define NSPS_REASON_UNUSUAL 2

/**
 * The workbook's dates count from 1904.
 */
#define NSPS_FORMULA_1904 1

/**
 * The formula is written as an `.xlsx` file holds it, with `_xlfn.` before the newer functions.
 */
#define NSPS_FORMULA_STORED 2

/**
 * The column can be trusted, or every row is typed.
 */
#define NSPS_STANDING_TRUSTED 0

/**
 * The filler needs an answer to its question.
 */
#define NSPS_STANDING_NEEDS_AN_ANSWER 1

/**
 * Several examples have led to no likely rule, so further ones will probably not help. A host may stop asking.
 */
#define NSPS_STANDING_BEYOND 2

/**
 * The time budget ended the last learning. Learning again with more time may help.
 */
#define NSPS_STANDING_OUT_OF_TIME 3

/**
 * There is no likely rule, and the tables are so large that a bound left some out.
 */
#define NSPS_STANDING_PAST_A_BOUND 4

/**
 * The cell holds nothing.
 */
#define NSPS_CELL_EMPTY 0

/**
 * Text, which must be stored as text whatever it looks like.
 */
#define NSPS_CELL_TEXT 1

/**
 * A number. Under a format for dates or times, it is taken for NSPS_CELL_DATE.
 */
#define NSPS_CELL_NUMBER 2

/**
 * A date, a time or a length of time, as a spreadsheet's serial number of days.
 */
#define NSPS_CELL_DATE 3

/**
 * False if its number is 0, and otherwise true.
 */
#define NSPS_CELL_BOOLEAN 4

/**
 * An error, whose text is such as `#N/A`.
 */
#define NSPS_CELL_ERROR 5

/**
 * A formula whose value was never computed.
 */
#define NSPS_CELL_UNCOMPUTED 6

/**
 * The value is the person's: the host handed it over.
 */
#define NSPS_AUTHOR_PERSON 0

/**
 * It is a rule's.
 */
#define NSPS_AUTHOR_RULE 1

/**
 * It is a rule's that is below the least confidence. It may be shown, but is not to be written.
 */
#define NSPS_AUTHOR_GUESS 2

/**
 * These are a table's rows of data, without its header and its totals. Formulas may know it by the mark's name.
 */
#define NSPS_MARK_TABLE 0

/**
 * These rows name the columns of the table below them.
 */
#define NSPS_MARK_HEADER 1

/**
 * These rows are data, whatever they look like.
 */
#define NSPS_MARK_DATA 2

/**
 * These rows are no part of any table, as totals and notes are not.
 */
#define NSPS_MARK_SKIPPED 3

/**
 * The mark's name is that of these columns, in the table that the area reaches into.
 */
#define NSPS_MARK_NAME 4

/**
 * These cells are merged.
 */
#define NSPS_MARK_MERGED 5

/**
 * These rows are hidden. They are read and filled, but not asked about.
 */
#define NSPS_MARK_HIDDEN 6

/**
 * These cells are never written, as filtered and protected ones must not be. They are read.
 */
#define NSPS_MARK_LOCKED 7

/**
 * A filled value is from these cells. Only a sheet says this.
 */
#define NSPS_MARK_ORIGIN 8

/**
 * Likely rules give the row different outputs. The note's value is another of them.
 */
#define NSPS_NOTE_DISAGREEMENT 0

/**
 * The rule gives the row no output.
 */
#define NSPS_NOTE_NO_OUTPUT 1

/**
 * The row looks unlike the examples, or unlike all that a saved rule was learned on.
 */
#define NSPS_NOTE_UNUSUAL 2

/**
 * A typed cell may be a slip. The note's value is what the rule gives.
 */
#define NSPS_NOTE_SLIP 3

/**
 * A typed cell is a case that the rule lacks. The note's value is what the rule gives.
 */
#define NSPS_NOTE_UNEXPLAINED 4

/**
 * The person has rejected the note's value here.
 */
#define NSPS_NOTE_REJECTED 5

/**
 * The rule reads an error in this row, and passes it on.
 */
#define NSPS_NOTE_ERROR 6

/**
 * Formulas from this cell down have no stored values.
 */
#define NSPS_NOTE_UNCOMPUTED 7

/**
 * This column is not read, since it is only begun.
 */
#define NSPS_NOTE_UNREAD 8

/**
 * For nsps_sheet_formulas: the grids hold a text file, of which a spreadsheet makes numbers and dates as it opens that.
 */
#define NSPS_FORMULA_TEXT_FILE 4

/**
 * The outputs of a program on many rows.
 */
typedef struct nsps_batch nsps_batch;

/**
 * A flag that stops a call from another thread.
 */
typedef struct nsps_cancel nsps_cancel;

/**
 * Why a call failed.
 */
typedef struct nsps_error nsps_error;

/**
 * One new column for a table, which a person fills by typing a few of its cells. Rows count from 0. A call that fails
 * leaves it as it was. The same calls in the same order give the same result, unless the time budget ends.
 */
typedef struct nsps_filler nsps_filler;

/**
 * Cells, marks or notes that the library made.
 */
typedef struct nsps_list nsps_list;

/**
 * A trained network.
 */
typedef struct nsps_model nsps_model;

/**
 * The settings of a synthesizer.
 */
typedef struct nsps_options nsps_options;

/**
 * A string transformation. It never changes.
 */
typedef struct nsps_program nsps_program;

/**
 * Programs that all reproduce the examples and behave differently on other rows, the likeliest first.
 */
typedef struct nsps_ranking nsps_ranking;

/**
 * A workbook's grids of typed cells, and the new columns that a person fills in one of its tables. Rows and columns are the
 * grid's, and count from 0. A call that fails leaves it as it was.
 *
 * Hand over the grids, add the column of the active cell, learn, and write the changes. Then pass the person's edits in, and
 * do the last two again.
 */
typedef struct nsps_sheet nsps_sheet;

/**
 * Text that the library made.
 */
typedef struct nsps_string nsps_string;

/**
 * The examples and the other rows of one column. All its rows have the same number of cells, at least one.
 */
typedef struct nsps_synthesizer nsps_synthesizer;

/**
 * Rows of text under named columns. It never changes.
 */
typedef struct nsps_table nsps_table;

/**
 * Borrowed UTF-8 text of `len` bytes. `{NULL, 0}` is empty.
 */
typedef struct nsps_str {
  const char *ptr;
  size_t len;
} nsps_str;

/**
 * How a call ended. Later versions may add statuses: treat one that you do not know as a failure.
 */
typedef int32_t nsps_status;

/**
 * A stretch of an output, and a stretch of a cell that it came from. Starts and ends are in bytes.
 */
typedef struct nsps_origin {
  size_t output_start;
  size_t output_end;
  /**
   * Counted from 0.
   */
  size_t column;
  size_t cell_start;
  size_t cell_end;
} nsps_origin;

/**
 * A row worth checking.
 */
typedef struct nsps_doubt {
  /**
   * The chance that its output is wrong.
   */
  double score;
  /**
   * The row's index, from 0, among those added with nsps_synthesizer_add_input, or in a filler's table.
   */
  size_t row;
  /**
   * The weightiest NSPS_REASON_*. Later versions may add reasons.
   */
  int32_t reason;
} nsps_doubt;

/**
 * A borrowed column of text in Arrow's `utf8` layout: row `i` is the bytes from `offsets[i]` to `offsets[i + 1]`.
 */
typedef struct nsps_column {
  /**
   * One more than there are rows. They never decrease, and need not start at 0.
   */
  const int32_t *offsets;
  const char *bytes;
  /**
   * The size of `bytes`. No offset is beyond it.
   */
  size_t bytes_len;
  /**
   * NULL, or a bit for each row, the least significant first. A row whose bit is 0 is read as blank.
   */
  const uint8_t *validity;
} nsps_column;

/**
 * Where a table stands in a workbook, and what its cells hold.
 */
typedef struct nsps_place {
  /**
   * The name of another table, or empty for the one that is filled.
   */
  struct nsps_str table;
  /**
   * The first cell of its first row, such as `A2` or `'Price list'!B3`.
   */
  struct nsps_str first_cell;
  /**
   * Empty if every cell holds text. Otherwise a letter for each column: `t` for text, and `v` where numbers, dates and
   * times are held as such. The table must give those in full, and dates as `2031-05-17`. An `m` is a column that mixes
   * values with texts that look like some, or holds truths or errors: no formula reads it.
   */
  struct nsps_str kinds;
} nsps_place;

/**
 * One cell of a grid. What is all zeros is empty.
 */
typedef struct nsps_cell {
  /**
   * That of a number, a date or a boolean.
   */
  double number;
  /**
   * That of a text or an error.
   */
  struct nsps_str text;
  /**
   * Its number format as English Excel writes it, such as `0.00%`. An empty one is the general format.
   */
  struct nsps_str format;
  /**
   * Its formula, if it has one. Where the text is not at hand, `=` will do.
   */
  struct nsps_str formula;
  uint32_t row;
  uint32_t column;
  /**
   * An NSPS_CELL_*.
   */
  int32_t kind;
  /**
   * An NSPS_AUTHOR_*. A sheet does not read it.
   */
  int32_t author;
} nsps_cell;

/**
 * A rectangle of cells, counted from 0. `bottom` and `right` are just past its last row and column.
 */
typedef struct nsps_area {
  uint32_t top;
  uint32_t left;
  uint32_t bottom;
  uint32_t right;
} nsps_area;

/**
 * Something that is so of an area of a grid.
 */
typedef struct nsps_mark {
  struct nsps_str grid;
  /**
   * That of a table or of columns, or else empty.
   */
  struct nsps_str name;
  struct nsps_area area;
  /**
   * An NSPS_MARK_*.
   */
  int32_t kind;
} nsps_mark;

/**
 * Something that a person may want to know of a cell.
 */
typedef struct nsps_note {
  /**
   * For the first three kinds, the chance that the row is wrong. It is 1 where nothing has weighed that.
   */
  double score;
  /**
   * A text that its kind speaks of, or else empty.
   */
  struct nsps_str value;
  /**
   * All of it in English, to follow the cell's name.
   */
  struct nsps_str text;
  uint32_t row;
  uint32_t column;
  /**
   * An NSPS_NOTE_*. Later versions may add kinds.
   */
  int32_t kind;
} nsps_note;

/**
 * Where a new column stands after the last learning.
 */
typedef struct nsps_report {
  /**
   * The chance that every row is right, those of the new columns that it reads included. It is 0 for a saved rule.
   */
  double confidence;
  /**
   * The row that the person should look at next, or -1.
   */
  int64_t question;
  /**
   * What its rule does, in one English sentence. Empty without an example.
   */
  struct nsps_str description;
  /**
   * Its standing in English, with what would help.
   */
  struct nsps_str advice;
  /**
   * How many of its cells the rule was learned from.
   */
  uint32_t examples;
  /**
   * An NSPS_STANDING_*.
   */
  int32_t standing;
} nsps_report;

/**
 * Success.
 */
#define NSPS_OK 0

/**
 * The search found no program that fits every example. If one of its bounds ended it, the message names the bound.
 * nsps_error_example says which example is in the way.
 */
#define NSPS_NO_PROGRAM 1

/**
 * The program cannot handle this row.
 */
#define NSPS_NO_OUTPUT 2

/**
 * The time budget ended before any program was found. More time could help.
 */
#define NSPS_TIMEOUT 3

/**
 * The call was cancelled.
 */
#define NSPS_CANCELLED 4

/**
 * An argument is NULL, malformed or out of range.
 */
#define NSPS_INVALID_ARGUMENT 5

/**
 * An input or a result is larger than a documented limit.
 */
#define NSPS_LIMIT_EXCEEDED 6

/**
 * A weights file is damaged or is not a model.
 */
#define NSPS_BAD_MODEL 7

/**
 * This build, machine or model cannot serve the request, or a saved format is newer than this library.
 */
#define NSPS_UNSUPPORTED 8

/**
 * A file could not be read.
 */
#define NSPS_IO_ERROR 9

/**
 * A fault in the library itself. The host is unharmed.
 */
#define NSPS_INTERNAL_ERROR 10

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library, such as "0.1.0". The text is static.
 */
const char *nsps_version(void);

/**
 * The version of the library, in the form of NSPS_VERSION_NUMBER.
 */
uint32_t nsps_version_number(void);

/**
 * The cause, in English and NUL-terminated. It counts examples and cells from 1. Valid until `error` is freed.
 * "" if `error` is NULL.
 */
const char *nsps_error_message(const struct nsps_error *error);

/**
 * The index, from 0, of the example that is in the way. -1 if none is, or if `error` is NULL.
 */
int32_t nsps_error_example(const struct nsps_error *error);

/**
 * Frees an error.
 */
void nsps_error_free(struct nsps_error *error);

/**
 * The text, which is also NUL-terminated. Valid until `string` is freed. Empty if `string` is NULL.
 */
struct nsps_str nsps_string_view(const struct nsps_string *string);

/**
 * Frees a string.
 */
void nsps_string_free(struct nsps_string *string);

/**
 * 1 if an NSPS_DEVICE_* is both built in and present, and otherwise 0.
 */
int32_t nsps_device_available(int32_t device);

/**
 * Loads a safetensors file onto an NSPS_DEVICE_*. `path` is NUL-terminated UTF-8, or NULL for the embedded model.
 *
 * Fails with NSPS_IO_ERROR, NSPS_BAD_MODEL, NSPS_LIMIT_EXCEEDED, or NSPS_UNSUPPORTED for a newer format or a device
 * that is not available.
 */
nsps_status nsps_model_load(const char *path,
                            int32_t device,
                            struct nsps_model **out,
                            struct nsps_error **error);

/**
 * Frees a model. Options and synthesizers that were given it go on working.
 */
void nsps_model_free(struct nsps_model *model);

/**
 * The defaults: the embedded model on the CPU, the guided strategy, and 2000 ms. Never NULL.
 */
struct nsps_options *nsps_options_new(void);

/**
 * Uses `model` in place of the embedded one. The options keep their own reference to it.
 */
nsps_status nsps_options_set_model(struct nsps_options *options,
                                   const struct nsps_model *model,
                                   struct nsps_error **error);

/**
 * Uses an NSPS_STRATEGY_*.
 */
nsps_status nsps_options_set_strategy(struct nsps_options *options,
                                      int32_t strategy,
                                      struct nsps_error **error);

/**
 * How many programs the neural strategy draws: 100 by default, at most 1,000,000, and 0 for its single likeliest.
 */
nsps_status nsps_options_set_samples(struct nsps_options *options,
                                     uint32_t samples,
                                     struct nsps_error **error);

/**
 * The seed of the neural strategy's samples. 0 by default.
 */
nsps_status nsps_options_set_seed(struct nsps_options *options, uint64_t seed, struct nsps_error **error);

/**
 * The time budget of one synthesis. When it ends, the best program so far is returned, or else NSPS_TIMEOUT.
 * 0 is a budget that is already spent.
 */
nsps_status nsps_options_set_timeout_ms(struct nsps_options *options,
                                        uint32_t milliseconds,
                                        struct nsps_error **error);

/**
 * Frees options. Synthesizers that were made with them go on working.
 */
void nsps_options_free(struct nsps_options *options);

/**
 * Makes an empty synthesizer with a copy of `options`, which may be NULL for the defaults.
 *
 * Fails with NSPS_UNSUPPORTED if the model cannot serve the strategy.
 */
nsps_status nsps_synthesizer_new(const struct nsps_options *options,
                                 struct nsps_synthesizer **out,
                                 struct nsps_error **error);

/**
 * Adds a row of `count` cells, with the output that it should give.
 *
 * Fails with NSPS_INVALID_ARGUMENT if earlier rows have another width, or with NSPS_LIMIT_EXCEEDED.
 */
nsps_status nsps_synthesizer_add_example(struct nsps_synthesizer *synthesizer,
                                         const struct nsps_str *cells,
                                         size_t count,
                                         struct nsps_str output,
                                         struct nsps_error **error);

/**
 * Puts another example in the place of the one at `index`, counted from 0. Fails as adding one does.
 */
nsps_status nsps_synthesizer_replace_example(struct nsps_synthesizer *synthesizer,
                                             size_t index,
                                             const struct nsps_str *cells,
                                             size_t count,
                                             struct nsps_str output,
                                             struct nsps_error **error);

/**
 * Removes the example at `index`, counted from 0. Later ones move down by one.
 */
nsps_status nsps_synthesizer_remove_example(struct nsps_synthesizer *synthesizer,
                                            size_t index,
                                            struct nsps_error **error);

/**
 * The number of examples. 0 if `synthesizer` is NULL.
 */
size_t nsps_synthesizer_example_count(const struct nsps_synthesizer *synthesizer);

/**
 * Adds a row whose output is not known. Such rows are the best evidence of what a person means: add the whole
 * column. Fails as adding an example does.
 */
nsps_status nsps_synthesizer_add_input(struct nsps_synthesizer *synthesizer,
                                       const struct nsps_str *cells,
                                       size_t count,
                                       struct nsps_error **error);

/**
 * Finds the likeliest program that reproduces every example. `cancel` may be NULL. The same rows give the same
 * program, unless the time budget ended the search.
 *
 * Fails with NSPS_NO_PROGRAM (also for examples that contradict each other), NSPS_TIMEOUT, NSPS_CANCELLED, or
 * NSPS_INVALID_ARGUMENT if there are no examples.
 */
nsps_status nsps_synthesize(struct nsps_synthesizer *synthesizer,
                            const struct nsps_cancel *cancel,
                            struct nsps_program **out,
                            struct nsps_error **error);

/**
 * A spreadsheet formula, with its "=", as a person types it in English Excel. `references` name the text cells of one
 * row, such as "A1". On every example and input row it gives the program's text, or "" where the program has no output.
 * NSPS_UNSUPPORTED, with the cause, if there is none. `cancel` may be NULL.
 */
nsps_status nsps_synthesizer_formula(const struct nsps_synthesizer *synthesizer,
                                     const struct nsps_program *program,
                                     const struct nsps_str *references,
                                     size_t count,
                                     const struct nsps_cancel *cancel,
                                     struct nsps_string **out,
                                     struct nsps_error **error);

/**
 * Frees a synthesizer. Its programs and rankings go on working.
 */
void nsps_synthesizer_free(struct nsps_synthesizer *synthesizer);

/**
 * Makes a flag that is not set. Never NULL.
 */
struct nsps_cancel *nsps_cancel_new(void);

/**
 * Sets the flag, from any thread and for good: calls that were or will be given it return NSPS_CANCELLED.
 * Does nothing if `cancel` is NULL.
 */
void nsps_cancel_request(const struct nsps_cancel *cancel);

/**
 * Frees a flag, once no call is using it.
 */
void nsps_cancel_free(struct nsps_cancel *cancel);

/**
 * Runs the program on one row of `count` cells.
 *
 * Gives NSPS_NO_OUTPUT for a row that the program cannot handle. Fails with NSPS_INVALID_ARGUMENT if `count` is not
 * nsps_program_columns, or with NSPS_LIMIT_EXCEEDED.
 */
nsps_status nsps_program_run(const struct nsps_program *program,
                             const struct nsps_str *cells,
                             size_t count,
                             struct nsps_string **out,
                             struct nsps_error **error);

/**
 * Sets `column` to the first in which a row of `count` cells is unlike all that the program was learned on, as `0,35` is
 * among `1.25` and `10.5`, or to -1. Such a row's output is worth checking. Only a filler's programs know their rows.
 */
nsps_status nsps_program_unfamiliar_column(const struct nsps_program *program,
                                           const struct nsps_str *cells,
                                           size_t count,
                                           int64_t *column,
                                           struct nsps_error **error);

/**
 * The number of cells in the rows that the program reads. 0 if `program` is NULL.
 */
size_t nsps_program_columns(const struct nsps_program *program);

/**
 * 1 if the program's rule reads the cells of this column, counted from 0, and otherwise 0.
 */
int32_t nsps_program_reads(const struct nsps_program *program, size_t column);

/**
 * 1 if the program reads other rows or other tables, and otherwise 0. Only a filler learns such a program. It runs only
 * by nsps_program_run_table, and every call for single rows or columns refuses it with NSPS_UNSUPPORTED.
 */
int32_t nsps_program_needs_table(const struct nsps_program *program);

/**
 * 1 if a row's output depends on other rows of its table, and otherwise 0. With 0, a table may be run in parts.
 */
int32_t nsps_program_reads_other_rows(const struct nsps_program *program);

/**
 * A new handle to the same program, with a name for each of its `count` columns and one for its output. Its description
 * uses them, and its text form keeps them. An empty name is none.
 */
nsps_status nsps_program_with_names(const struct nsps_program *program,
                                    const struct nsps_str *names,
                                    size_t count,
                                    struct nsps_str output,
                                    struct nsps_program **out,
                                    struct nsps_error **error);

/**
 * The name of the column at `index`, or at nsps_program_columns that of the output. It is valid until `program` is freed,
 * and empty if there is none.
 */
struct nsps_str nsps_program_name(const struct nsps_program *program,
                                  size_t index);

/**
 * Says which part of which cell gave each part of a row's output. Writes the first `capacity` origins, in the order of
 * the output, and sets `total` to the number that there are. A constant has no origin, and a part that is computed from
 * several has one for each. `origins` may be NULL if `capacity` is 0. The statuses are those of nsps_program_run.
 */
nsps_status nsps_program_origins(const struct nsps_program *program,
                                 const struct nsps_str *cells,
                                 size_t count,
                                 struct nsps_origin *origins,
                                 size_t capacity,
                                 size_t *total,
                                 struct nsps_error **error);

/**
 * One English sentence that says what the program does. Its wording may change between versions.
 */
nsps_status nsps_program_describe(const struct nsps_program *program,
                                  struct nsps_string **out,
                                  struct nsps_error **error);

/**
 * The program's text form, which this and every later version can read back.
 */
nsps_status nsps_program_to_text(const struct nsps_program *program,
                                 struct nsps_string **out,
                                 struct nsps_error **error);

/**
 * Reads a program's text form.
 *
 * Fails with NSPS_INVALID_ARGUMENT and the place of the fault, NSPS_UNSUPPORTED for a newer format, or
 * NSPS_LIMIT_EXCEEDED.
 */
nsps_status nsps_program_from_text(struct nsps_str text,
                                   struct nsps_program **out,
                                   struct nsps_error **error);

/**
 * Frees a program.
 */
void nsps_program_free(struct nsps_program *program);

/**
 * As nsps_synthesize, but keeps up to `most` programs, which must be at least 1. The first is the one that
 * nsps_synthesize gives. Run each on a row to get that row's alternative outputs.
 */
nsps_status nsps_synthesizer_rank(const struct nsps_synthesizer *synthesizer,
                                  size_t most,
                                  const struct nsps_cancel *cancel,
                                  struct nsps_ranking **out,
                                  struct nsps_error **error);

/**
 * The number of programs: at least 1, or 0 if `ranking` is NULL.
 */
size_t nsps_ranking_count(const struct nsps_ranking *ranking);

/**
 * The probability of the program at `index`, among all that the search kept. 0 if there is no such program.
 */
double nsps_ranking_probability(const struct nsps_ranking *ranking, size_t index);

/**
 * The chance, from 0 to 1, that the ranking's first program is right on every input row. It is 0 if nothing has
 * ranked the program: when the time budget ended the search, under the symbolic and neural strategies, with weights
 * that have no judge, and if `ranking` is NULL.
 */
double nsps_ranking_confidence(const struct nsps_ranking *ranking);

/**
 * Writes up to `capacity` indices of examples that the first program treats as exceptions to its rule, the most
 * suspect first, and returns how many it wrote. A program without a rule has none. 0 if either pointer is NULL.
 */
size_t nsps_ranking_exceptions(const struct nsps_ranking *ranking,
                               size_t *examples,
                               size_t capacity);

/**
 * What the first program's rule would have written for the example at index `example`, which must be one of its
 * exceptions.
 */
nsps_status nsps_ranking_expected(const struct nsps_ranking *ranking,
                                  size_t example,
                                  struct nsps_string **out,
                                  struct nsps_error **error);

/**
 * A new handle to the program at `index`, counted from 0. It outlives the ranking.
 */
nsps_status nsps_ranking_program(const struct nsps_ranking *ranking,
                                 size_t index,
                                 struct nsps_program **out,
                                 struct nsps_error **error);

/**
 * Frees a ranking.
 */
void nsps_ranking_free(struct nsps_ranking *ranking);

/**
 * Writes to `doubts` up to `capacity` of the synthesizer's input rows on which the ranking's first program is worth
 * checking, the most doubtful first, and their number to `count`. None means that no row raises a doubt.
 *
 * It reads every input row, so it takes time in proportion to them. `cancel` may be NULL.
 */
nsps_status nsps_synthesizer_doubts(const struct nsps_synthesizer *synthesizer,
                                    const struct nsps_ranking *ranking,
                                    const struct nsps_cancel *cancel,
                                    struct nsps_doubt *doubts,
                                    size_t capacity,
                                    size_t *count,
                                    struct nsps_error **error);

/**
 * Runs the program on `rows` rows of `count` columns, in one call and without allocating for each row.
 *
 * A row that fails does not fail the call: see nsps_batch_statuses. The call fails with NSPS_INVALID_ARGUMENT if
 * `count` is not nsps_program_columns or offsets are out of order or range, or with NSPS_LIMIT_EXCEEDED. To use
 * several threads, give each a part that begins at a multiple of 8 rows: advance `offsets` by that row, and
 * `validity`, whose first bit is always the first row's, by an eighth of it. nsps_program_run_arrow takes any slice.
 */
nsps_status nsps_program_run_batch(const struct nsps_program *program,
                                   const struct nsps_column *columns,
                                   size_t count,
                                   size_t rows,
                                   struct nsps_batch **out,
                                   struct nsps_error **error);

/**
 * The outputs, valid until `batch` is freed. A row without one is empty, and its validity bit is 0. All NULL if
 * `batch` is NULL.
 */
struct nsps_column nsps_batch_column(const struct nsps_batch *batch);

/**
 * For each row, the status that nsps_program_run would give. Valid until `batch` is freed. NULL if `batch` is NULL.
 */
const nsps_status *nsps_batch_statuses(const struct nsps_batch *batch);

/**
 * Frees a batch.
 */
void nsps_batch_free(struct nsps_batch *batch);

/**
 * Runs the program on every row of an array of the Arrow C Data Interface, which is borrowed and not copied.
 *
 * The array is a struct of nsps_program_columns columns, as a record batch is, or a single column. A column is `utf8`,
 * `large_utf8`, `utf8_view`, a dictionary of one of those, or all null, with any offset. A null cell is read as blank.
 *
 * The result is a `utf8` array, which you release. A row is null in it if the program cannot handle that row, or if
 * all its cells that the program reads are null. On failure both results are marked as released: NSPS_UNSUPPORTED names
 * a column of another type, and NSPS_INVALID_ARGUMENT or NSPS_LIMIT_EXCEEDED names the row at fault.
 */
nsps_status nsps_program_run_arrow(const struct nsps_program *program,
                                   const struct ArrowSchema *schema,
                                   const struct ArrowArray *array,
                                   struct ArrowSchema *out_schema,
                                   struct ArrowArray *out_array,
                                   struct nsps_error **error);

/**
 * As nsps_synthesizer_add_input, for every row of an array such as nsps_program_run_arrow takes. It adds all of them
 * or, on failure, none.
 */
nsps_status nsps_synthesizer_add_arrow(struct nsps_synthesizer *synthesizer,
                                       const struct ArrowSchema *schema,
                                       const struct ArrowArray *array,
                                       struct nsps_error **error);

/**
 * Makes a table from a copy of `cells`, which has `rows` times `columns` texts, row by row. `names` has one for each column,
 * and an empty name is none. It may be NULL if there are none.
 *
 * Fails with NSPS_INVALID_ARGUMENT or NSPS_LIMIT_EXCEEDED, and names any cell that is at fault.
 */
nsps_status nsps_table_new(const struct nsps_str *names,
                           size_t columns,
                           const struct nsps_str *cells,
                           size_t rows,
                           struct nsps_table **out,
                           struct nsps_error **error);

/**
 * Makes a table from a copy of an array such as nsps_program_run_arrow takes, with the names of its schema. A null is blank.
 */
nsps_status nsps_table_from_arrow(const struct ArrowSchema *schema,
                                  const struct ArrowArray *array,
                                  struct nsps_table **out,
                                  struct nsps_error **error);

/**
 * The number of rows. 0 if `table` is NULL.
 */
size_t nsps_table_rows(const struct nsps_table *table);

/**
 * The number of columns. 0 if `table` is NULL.
 */
size_t nsps_table_columns(const struct nsps_table *table);

/**
 * Frees a table. The fillers that were given it keep their own references.
 */
void nsps_table_free(struct nsps_table *table);

/**
 * Runs the program on every row of a table. `others` are `count` further tables, and `names` their names. The program finds
 * its tables and its named columns by their names, so they may have moved, and there may be further ones. A column without
 * a name is found by its place. `cancel` may be NULL.
 *
 * Fails with NSPS_INVALID_ARGUMENT, which names the table or the column that is missing, or with NSPS_LIMIT_EXCEEDED.
 */
nsps_status nsps_program_run_table(const struct nsps_program *program,
                                   const struct nsps_table *table,
                                   const struct nsps_str *names,
                                   const struct nsps_table *const *others,
                                   size_t count,
                                   const struct nsps_cancel *cancel,
                                   struct nsps_batch **out,
                                   struct nsps_error **error);

/**
 * Makes a filler for `table`, which it reads once. `options` may be NULL for the defaults.
 *
 * Fails with NSPS_UNSUPPORTED unless the options have the guided strategy.
 */
nsps_status nsps_filler_new(const struct nsps_options *options,
                            const struct nsps_table *table,
                            struct nsps_filler **out,
                            struct nsps_error **error);

/**
 * Adds a table that rules may look into, or replaces the one of this name, which must not be empty.
 */
nsps_status nsps_filler_add_table(struct nsps_filler *filler,
                                  struct nsps_str name,
                                  const struct nsps_table *other,
                                  struct nsps_error **error);

/**
 * Puts an edited table in the place of the filler's own, and keeps what was typed and rejected. `moves` has `count` entries,
 * one for each old row: its index in the new table, or -1 if it is gone. If `moves` is NULL, every row keeps its index, and
 * the call fails if a row that was told about is beyond the new table.
 *
 * Until the next learning the confidence is 0, and the rule goes on filling if the columns have the same names in the same order.
 * What it reads of other rows is computed within the time budget. Otherwise there are no outputs, and nsps_filler_standing says why.
 */
nsps_status nsps_filler_replace_table(struct nsps_filler *filler,
                                      const struct nsps_table *table,
                                      const int64_t *moves,
                                      size_t count,
                                      struct nsps_error **error);

/**
 * The person typed or confirmed this output. An empty one says that the row should be blank.
 */
nsps_status nsps_filler_set_output(struct nsps_filler *filler,
                                   size_t row,
                                   struct nsps_str output,
                                   struct nsps_error **error);

/**
 * The person says that this is not the row's output. From now on the row never shows it, and the next learning looks for
 * rules that give another. Fails with NSPS_INVALID_ARGUMENT for the output that is typed there.
 */
nsps_status nsps_filler_reject(struct nsps_filler *filler,
                               size_t row,
                               struct nsps_str output,
                               struct nsps_error **error);

/**
 * Takes back the row's typed output, or if it has none its latest rejection. After the latest edit is taken back, learning
 * gives what was shown before that edit.
 */
nsps_status nsps_filler_clear_output(struct nsps_filler *filler,
                                     size_t row,
                                     struct nsps_error **error);

/**
 * Lets rules read only these `count` columns, counted from 0. With none, they may read all again.
 */
nsps_status nsps_filler_choose_columns(struct nsps_filler *filler,
                                       const size_t *columns,
                                       size_t count,
                                       struct nsps_error **error);

/**
 * The header of the column that is being filled. An empty one is none. It counts from the next learning.
 */
nsps_status nsps_filler_set_name(struct nsps_filler *filler, struct nsps_str name, struct nsps_error **error);

/**
 * Says whether rules may read other rows and other tables, as they may at first. With 0, the filler's program runs on
 * single rows.
 */
nsps_status nsps_filler_allow_context(struct nsps_filler *filler,
                                      int32_t is_allowed,
                                      struct nsps_error **error);

/**
 * A flag that stops nsps_filler_add_table, nsps_filler_replace_table and nsps_filler_load, which compute what the rule reads of
 * other rows. It serves until another is given, or NULL, and may be freed meanwhile.
 */
nsps_status nsps_filler_set_cancel(struct nsps_filler *filler,
                                   const struct nsps_cancel *cancel,
                                   struct nsps_error **error);

/**
 * Learns from all that the filler has been told. Finding no rule is not a failure: the confidence is then 0. When the time
 * budget ends, the rules that were found by then are weighed. `cancel` may be NULL.
 */
nsps_status nsps_filler_learn(struct nsps_filler *filler,
                              const struct nsps_cancel *cancel,
                              struct nsps_error **error);

/**
 * What was typed, rejected and chosen, and the last learning's program, as a text that this and every later version can
 * load. The tables are not in it.
 */
nsps_status nsps_filler_save(const struct nsps_filler *filler,
                             struct nsps_string **out,
                             struct nsps_error **error);

/**
 * Takes a saved state in place of the filler's own. Add the other tables first. With the same tables, the outputs, the
 * confidence, the question, the alternatives and the doubts are as they were saved. With others, it is as after
 * nsps_filler_replace_table.
 *
 * Fails with NSPS_INVALID_ARGUMENT and the cause, or with NSPS_UNSUPPORTED for a newer format.
 */
nsps_status nsps_filler_load(struct nsps_filler *filler,
                             struct nsps_str state,
                             struct nsps_error **error);

/**
 * Frees a filler. Its programs and batches go on working.
 */
void nsps_filler_free(struct nsps_filler *filler);

/**
 * A spreadsheet formula for the table's first row, which gives the program's output on every row when it is filled down.
 * `places` are those of the table, and of each other table that the program reads. `flags` is 0, or a sum of the
 * NSPS_FORMULA_ constants. `cancel` may be NULL.
 *
 * Unless it is NULL, `*is_array` is 1 if the formula computes with arrays, and otherwise 0. It must then be set by `Formula2`, or be
 * stored as an array formula.
 *
 * Fails with NSPS_UNSUPPORTED, which names the cause, if there is none that Excel 2021 and LibreOffice 24.8 both compute.
 */
nsps_status nsps_filler_formula(const struct nsps_filler *filler,
                                const struct nsps_place *places,
                                size_t count,
                                uint32_t flags,
                                const struct nsps_cancel *cancel,
                                int32_t *is_array,
                                struct nsps_string **out,
                                struct nsps_error **error);

/**
 * The number of rows in the filler's table. 0 if `filler` is NULL.
 */
size_t nsps_filler_rows(const struct nsps_filler *filler);

/**
 * A copy of a cell of the filler's table, such as an origin points into.
 */
nsps_status nsps_filler_cell(const struct nsps_filler *filler,
                             size_t row,
                             size_t column,
                             struct nsps_string **out,
                             struct nsps_error **error);

/**
 * What was typed, or else what the last learning gives. NSPS_NO_OUTPUT if there is neither, or if that value is rejected.
 */
nsps_status nsps_filler_output(const struct nsps_filler *filler,
                               size_t row,
                               struct nsps_string **out,
                               struct nsps_error **error);

/**
 * The output of every row, with the status that nsps_filler_output would give.
 */
nsps_status nsps_filler_outputs(const struct nsps_filler *filler,
                                struct nsps_batch **out,
                                struct nsps_error **error);

/**
 * The output of every row as a `utf8` array of the Arrow C Data Interface, which you release. A row without one is null. On
 * failure both results are marked as released.
 */
nsps_status nsps_filler_outputs_arrow(const struct nsps_filler *filler,
                                      struct ArrowSchema *out_schema,
                                      struct ArrowArray *out_array,
                                      struct nsps_error **error);

/**
 * The chance, from 0 to 1, that every row is right. 0 where there is no rule, and if `filler` is NULL.
 */
double nsps_filler_confidence(const struct nsps_filler *filler);

/**
 * The untyped row that the person should look at next, or -1 once the column can be trusted or every row is typed. -1 if
 * `filler` is NULL.
 */
int64_t nsps_filler_question(const struct nsps_filler *filler);

/**
 * One of NSPS_STANDING_*: where the filler stands after the last learning. Treat one that you do not know as needing an
 * answer, which is also what a NULL `filler` gives.
 */
int32_t nsps_filler_standing(const struct nsps_filler *filler);

/**
 * The filler's standing in English, with what would help. It names the bound, if there is one.
 */
nsps_status nsps_filler_advice(const struct nsps_filler *filler,
                               struct nsps_string **out,
                               struct nsps_error **error);

/**
 * The likeliest whole output for a row that begins with `prefix`, or NSPS_NO_OUTPUT. It needs no example, and changes
 * nothing. `cancel` may be NULL.
 */
nsps_status nsps_filler_complete(const struct nsps_filler *filler,
                                 size_t row,
                                 struct nsps_str prefix,
                                 const struct nsps_cancel *cancel,
                                 struct nsps_string **out,
                                 struct nsps_error **error);

/**
 * One of the different outputs that the learned rules give a row: at `index` 0 the shown rule's, and then the likeliest. None
 * is rejected. NSPS_NO_OUTPUT past the last. `share`, which may be NULL, is set to its share of the rules' probability.
 */
nsps_status nsps_filler_alternative(const struct nsps_filler *filler,
                                    size_t row,
                                    size_t index,
                                    double *share,
                                    struct nsps_string **out,
                                    struct nsps_error **error);

/**
 * The rows whose outputs were typed, in the order in which they were.
 * Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
 */
nsps_status nsps_filler_typed_rows(const struct nsps_filler *filler,
                                   size_t *rows,
                                   size_t capacity,
                                   size_t *total,
                                   struct nsps_error **error);

/**
 * The untyped rows whose outputs the last learning changed, in order. It reads every row.
 * Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
 */
nsps_status nsps_filler_changed_rows(const struct nsps_filler *filler,
                                     size_t *rows,
                                     size_t capacity,
                                     size_t *total,
                                     struct nsps_error **error);

/**
 * The typed rows that the rule does not reproduce, which may be slips.
 * Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
 */
nsps_status nsps_filler_exceptions(const struct nsps_filler *filler,
                                   size_t *rows,
                                   size_t capacity,
                                   size_t *total,
                                   struct nsps_error **error);

/**
 * What the rule would have written for a row that is one of its exceptions.
 */
nsps_status nsps_filler_expected(const struct nsps_filler *filler,
                                 size_t row,
                                 struct nsps_string **out,
                                 struct nsps_error **error);

/**
 * Writes to `doubts` up to `capacity` untyped rows that are worth checking, the most doubtful first, and their number to
 * `count`. It reads every row. `cancel` may be NULL.
 */
nsps_status nsps_filler_doubts(const struct nsps_filler *filler,
                               const struct nsps_cancel *cancel,
                               struct nsps_doubt *doubts,
                               size_t capacity,
                               size_t *count,
                               struct nsps_error **error);

/**
 * As nsps_program_origins, for a row of the table. What comes from other rows and tables has no origin, and nor has a typed
 * output that the rule does not give.
 */
nsps_status nsps_filler_origins(const struct nsps_filler *filler,
                                size_t row,
                                struct nsps_origin *origins,
                                size_t capacity,
                                size_t *total,
                                struct nsps_error **error);

/**
 * The program that gives the outputs, with the table's names. nsps_program_describe says what was learned. Without a rule,
 * it knows only the typed rows.
 */
nsps_status nsps_filler_program(const struct nsps_filler *filler,
                                struct nsps_program **out,
                                struct nsps_error **error);

/**
 * The number of its items. 0 if `list` is NULL.
 */
size_t nsps_list_count(const struct nsps_list *list);

/**
 * Its cells, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
 */
const struct nsps_cell *nsps_list_cells(const struct nsps_list *list);

/**
 * Its marks, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
 */
const struct nsps_mark *nsps_list_marks(const struct nsps_list *list);

/**
 * Its notes, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
 */
const struct nsps_note *nsps_list_notes(const struct nsps_list *list);

/**
 * Frees a list.
 */
void nsps_list_free(struct nsps_list *list);

/**
 * Makes a sheet without any grid. `options` may be NULL for the defaults. The workbook's dates count from 1900 if
 * `dates_from_1904` is 0.
 */
nsps_status nsps_sheet_new(const struct nsps_options *options,
                           int32_t dates_from_1904,
                           struct nsps_sheet **out,
                           struct nsps_error **error);

/**
 * An area of the grid of this name now holds just these `count` cells, in any order. `area` may be NULL for the whole grid.
 *
 * A grid may come in parts, and may be handed over again at any time: a cell that holds what the sheet filled in is still the
 * rule's, and any other is the person's.
 */
nsps_status nsps_sheet_set_cells(struct nsps_sheet *sheet,
                                 struct nsps_str grid,
                                 const struct nsps_area *area,
                                 const struct nsps_cell *cells,
                                 size_t count,
                                 struct nsps_error **error);

/**
 * Takes these `count` marks in the place of all earlier ones. The findings are marks too, so a host overrules them by handing
 * back what it would rather have.
 */
nsps_status nsps_sheet_set_marks(struct nsps_sheet *sheet,
                                 const struct nsps_mark *marks,
                                 size_t count,
                                 struct nsps_error **error);

/**
 * Below this confidence, from 0 to 1, a column's values are guesses: nsps_sheet_cells has them, and nsps_sheet_changes does
 * not. Above 0, so are a saved rule's values on rows that are new to it. It is 0 at first.
 */
nsps_status nsps_sheet_set_least_confidence(struct nsps_sheet *sheet,
                                            double confidence,
                                            struct nsps_error **error);

/**
 * Makes this cell's column one to fill, unless it is one. Its table is the one around the cell, and its filled cells there are
 * the examples. Later columns must be in the same table, and may read the earlier ones.
 *
 * Fails with NSPS_INVALID_ARGUMENT if there is no such table.
 */
nsps_status nsps_sheet_add_column(struct nsps_sheet *sheet,
                                  struct nsps_str grid,
                                  uint32_t row,
                                  uint32_t column,
                                  struct nsps_error **error);

/**
 * The person typed or confirmed these `count` cells, in the grid with the new columns. In one of those, an empty text says that
 * the row should be blank, and a suspected slip that is typed again was meant. It is one step to take back.
 */
nsps_status nsps_sheet_edit(struct nsps_sheet *sheet,
                            const struct nsps_cell *cells,
                            size_t count,
                            struct nsps_error **error);

/**
 * The person says that a filled value is wrong. The row never shows it again.
 */
nsps_status nsps_sheet_reject(struct nsps_sheet *sheet,
                              uint32_t row,
                              uint32_t column,
                              struct nsps_error **error);

/**
 * Lets a new column read only these `count` columns. With none, it may read all but those that are only begun, and the later
 * new ones.
 */
nsps_status nsps_sheet_choose_columns(struct nsps_sheet *sheet,
                                      uint32_t column,
                                      const uint32_t *chosen,
                                      size_t count,
                                      struct nsps_error **error);

/**
 * From the next learning, a saved rule fills a new column, until a cell of that is typed. If `program` is NULL, it is learned again.
 *
 * The rule finds its columns and tables by their names. If the table has none of those, it goes by their places. Its outputs
 * become values like these `count` cells', under their formats, or without any like the column's own.
 */
nsps_status nsps_sheet_apply(struct nsps_sheet *sheet,
                             uint32_t column,
                             const struct nsps_program *program,
                             const struct nsps_cell *like,
                             size_t count,
                             struct nsps_error **error);

/**
 * Takes back the latest edit, rejection or new column. After the next learning, all is as it was before that. `*is_done` is 0
 * if there was nothing to take back, and otherwise 1.
 */
nsps_status nsps_sheet_undo(struct nsps_sheet *sheet,
                            int32_t *is_done,
                            struct nsps_error **error);

/**
 * Takes again the step that was last taken back. `*is_done` is 0 if there is none, as after a further edit, and otherwise 1.
 */
nsps_status nsps_sheet_redo(struct nsps_sheet *sheet,
                            int32_t *is_done,
                            struct nsps_error **error);

/**
 * Learns each new column that has been outdated, each within the time budget. Finding no rule is not a failure, and nor is a
 * column without an example: see nsps_sheet_report. `cancel` may be NULL.
 */
nsps_status nsps_sheet_learn(struct nsps_sheet *sheet,
                             const struct nsps_cancel *cancel,
                             struct nsps_error **error);

/**
 * Its new columns with their rules, which cells those filled, and its history, as a text that this and every later version can
 * load. The grids and the marks are not in it.
 */
nsps_status nsps_sheet_save(const struct nsps_sheet *sheet,
                            struct nsps_string **out,
                            struct nsps_error **error);

/**
 * Takes the state that nsps_sheet_save gave, in place of its own. Hand the grids over first, with the filled cells or without
 * them. After the next learning, it shows what it showed. Its history is dropped if the person's cells have changed.
 */
nsps_status nsps_sheet_load(struct nsps_sheet *sheet,
                            struct nsps_str state,
                            struct nsps_error **error);

/**
 * Frees a sheet. Its lists, programs and fillers go on working.
 */
void nsps_sheet_free(struct nsps_sheet *sheet);

/**
 * The tables that it finds, each as an NSPS_MARK_TABLE followed by the marks of its header and its skipped rows. The one with the
 * new columns is first. The others have the names that rules know them by, and the small ones hold the constants.
 */
nsps_status nsps_sheet_findings(const struct nsps_sheet *sheet,
                                struct nsps_list **out,
                                struct nsps_error **error);

/**
 * Says where a new column stands. It fails until that has been learned. The texts are valid until `sheet` is next passed without
 * `const`.
 */
nsps_status nsps_sheet_report(const struct nsps_sheet *sheet,
                              uint32_t column,
                              struct nsps_report *report,
                              struct nsps_error **error);

/**
 * What a person may want to know of a new column: unread and uncomputed cells, suspected slips and rejections, and then up to
 * `most` rows with errors and as many that are worth checking, the most doubtful first. With those, it reads every row.
 * `cancel` may be NULL.
 */
nsps_status nsps_sheet_notes(const struct nsps_sheet *sheet,
                             uint32_t column,
                             size_t most,
                             const struct nsps_cancel *cancel,
                             struct nsps_list **out,
                             struct nsps_error **error);

/**
 * What an area of the grid with the new columns shows, column by column: the person's cells, and the rules' values and guesses.
 * Empty cells are left out. `area` may be NULL for the whole grid.
 */
nsps_status nsps_sheet_cells(const struct nsps_sheet *sheet,
                             const struct nsps_area *area,
                             struct nsps_list **out,
                             struct nsps_error **error);

/**
 * The cells that the host must write so that it holds what an area shows, column by column. An empty one is to be cleared. They
 * are then taken to be written. Wherever they are, the cells that undoing and redoing changed are among them. `area` may be NULL
 * for the whole grid.
 */
nsps_status nsps_sheet_changes(struct nsps_sheet *sheet,
                               const struct nsps_area *area,
                               struct nsps_list **out,
                               struct nsps_error **error);

/**
 * The cells that a new column's rule fills, each with its formula and the value of that, to be written in the place of its
 * changes. They are the person's once they are handed back. A cell that no formula serves has only its value, and a formula that
 * computes with arrays is in braces. `flags` is 0, NSPS_FORMULA_STORED or NSPS_FORMULA_TEXT_FILE. `cancel` may be NULL.
 *
 * Fails with NSPS_UNSUPPORTED, which names the cause, if there is none that Excel 2021 and LibreOffice 24.8 both compute.
 */
nsps_status nsps_sheet_formulas(const struct nsps_sheet *sheet,
                                uint32_t column,
                                uint32_t flags,
                                const struct nsps_cancel *cancel,
                                struct nsps_list **out,
                                struct nsps_error **error);

/**
 * The cells that a new column's rule reads for one row, as marks with their columns' names: those of the row itself, the one that
 * it looks up in another table, and the rows of a total. There are none for a saved rule. `cancel` may be NULL.
 */
nsps_status nsps_sheet_origins(const struct nsps_sheet *sheet,
                               uint32_t row,
                               uint32_t column,
                               const struct nsps_cancel *cancel,
                               struct nsps_list **out,
                               struct nsps_error **error);

/**
 * A new column's rule, with the names of its table, to apply elsewhere. NSPS_NO_OUTPUT if it has no example.
 */
nsps_status nsps_sheet_program(const struct nsps_sheet *sheet,
                               uint32_t column,
                               struct nsps_program **out,
                               struct nsps_error **error);

/**
 * A copy of a new column's filler, for completions, alternatives and the origins within cells. Its table has the other columns of
 * the sheet's, in order, and the rows that nsps_sheet_filler_row gives.
 */
nsps_status nsps_sheet_filler(const struct nsps_sheet *sheet,
                              uint32_t column,
                              struct nsps_filler **out,
                              struct nsps_error **error);

/**
 * The place of a grid's row in a new column's filler. -1 if it is no row of data, or if `sheet` is NULL.
 */
int64_t nsps_sheet_filler_row(const struct nsps_sheet *sheet, uint32_t column, uint32_t row);

/**
 * Says which of a column's `count` cells need an apostrophe in a text file, so that a spreadsheet does not take them for
 * formulas. `marks` has room for `count` bytes, each of which becomes 1 or 0. The `examples` are what the person typed in that
 * column: a phone number with a plus vouches for its like. Signed numbers need none.
 */
nsps_status nsps_guard_cells(const struct nsps_str *examples,
                             size_t example_count,
                             const struct nsps_str *cells,
                             size_t count,
                             uint8_t *marks,
                             struct nsps_error **error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NSPS_H */
