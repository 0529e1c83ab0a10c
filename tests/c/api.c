/* The C API as a C host uses it. tests/run also runs this under valgrind. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <nsps.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
/* This one needs the one above. */
#include <tlhelp32.h>
#endif

#define CHECK(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define OK(call) CHECK((call) == NSPS_OK && error == NULL)
#define REFUSED(call, status, cause) CHECK((call) == (status) && says(cause))

static nsps_error *error;
static nsps_options *patient;

static void fail(int line, const char *condition) {
  fprintf(stderr, "api.c:%d: %s: %s\n", line, condition, nsps_error_message(error));
  exit(EXIT_FAILURE);
}

static int says(const char *cause) {
  if (strstr(nsps_error_message(error), cause) == NULL) return 0;
  nsps_error_free(error);
  error = NULL;
  return 1;
}

static nsps_str str(const char *text) {
  nsps_str view = {text, strlen(text)};
  return view;
}

static int gives(const nsps_program *program, const char *input, const char *expected) {
  nsps_str cell = str(input);
  nsps_string *output;
  int same = nsps_program_run(program, &cell, 1, &output, NULL) == NSPS_OK &&
             strcmp(nsps_string_view(output).ptr, expected) == 0 && nsps_string_view(output).len == strlen(expected);
  if (!same) fprintf(stderr, "\"%s\" gave \"%s\"\n", input, nsps_string_view(output).ptr);
  nsps_string_free(output);
  return same;
}

/* Every table of examples in the paper: inputs and outputs in turn. The last pair of each is held back. */
static const char *const TABLES[][13] = {
    {"William Henry Charles", "Charles, W.", "Michael Johnson", "Johnson, M.", "Barack Rogers", "Rogers, B.",
     "Martha D. Saunders", "Saunders, M.", "Peter T Gates", "Gates, P."},
    {"[CPT-00350", "[CPT-00350]", "[CPT-00340]", "[CPT-00340]", "[CPT-114563]", "[CPT-114563]", "[CPT-1AB02",
     "[CPT-1AB02]", "[CPT-00360", "[CPT-00360]"},
    {"732606129", "0x73", "430257526", "0x43", "444004480", "0x44", "371255254", "0x37", "635272676", "0x63"},
    {"John Doyle", "John D.", "Matt Walters", "Matt W.", "Jody Foster", "Jody F.", "Angela Lindsay", "Angela L.",
     "Maria Schulte", "Maria S."},
    {"John James Paul", "John, James, and Paul.", "Tom Mike Bill", "Tom, Mike, and Bill.", "Marie Nina John",
     "Marie, Nina, and John.", "Reggie Anna Adam", "Reggie, Anna, and Adam."},
    {"(425) 221 6767", "425-221-6767", "206.225.1298", "206-225-1298", "617-224-9874", "617-224-9874", "425.118.9281",
     "425-118-9281"},
    {"Bill Gates", "Mr. Bill Gates", "Alan Kay", "Mr. Alan Kay"},
    {"617-444-5454", "(617) 444-5454", "206-555-0100", "(206) 555-0100"},
};

static void solves_the_papers_tables(void) {
  for (size_t table = 0; table < sizeof TABLES / sizeof *TABLES; table++) {
    nsps_synthesizer *synthesizer;
    nsps_program *program;
    OK(nsps_synthesizer_new(patient, &synthesizer, &error));
    for (const char *const *row = TABLES[table]; row[2] != NULL; row += 2) {
      nsps_str cell = str(row[0]);
      OK(nsps_synthesizer_add_example(synthesizer, &cell, 1, str(row[1]), &error));
    }
    OK(nsps_synthesize(synthesizer, NULL, &program, &error));
    nsps_synthesizer_free(synthesizer);
    for (const char *const *row = TABLES[table]; row[0] != NULL; row += 2) CHECK(gives(program, row[0], row[1]));
    nsps_program_free(program);
  }
}

static void samples_from_the_papers_model(void) {
  const char *const *rows = TABLES[2];
  nsps_options *options = nsps_options_new();
  nsps_model *model;
  nsps_synthesizer *synthesizer;
  nsps_program *program;

  OK(nsps_options_set_timeout_ms(options, 600000, &error));
  OK(nsps_options_set_strategy(options, NSPS_STRATEGY_NEURAL, &error));
  REFUSED(nsps_synthesizer_new(options, &synthesizer, &error), NSPS_UNSUPPORTED, "needs a model of the grammar");
  OK(nsps_model_load("models/paper.safetensors", NSPS_DEVICE_CPU, &model, &error));
  OK(nsps_options_set_model(options, model, &error));
  OK(nsps_options_set_samples(options, 2000, &error));
  OK(nsps_options_set_seed(options, 7, &error));
  OK(nsps_synthesizer_new(options, &synthesizer, &error));
  for (; rows[2] != NULL; rows += 2) {
    nsps_str cell = str(rows[0]);
    OK(nsps_synthesizer_add_example(synthesizer, &cell, 1, str(rows[1]), &error));
  }
  OK(nsps_synthesize(synthesizer, NULL, &program, &error));
  CHECK(gives(program, rows[0], rows[1]));
  nsps_program_free(program);
  nsps_synthesizer_free(synthesizer);

  OK(nsps_options_set_strategy(options, NSPS_STRATEGY_GUIDED, &error));
  REFUSED(nsps_synthesizer_new(options, &synthesizer, &error), NSPS_UNSUPPORTED, "needs a model of the grammar");
  nsps_options_free(options);
  nsps_model_free(model);
}

static void refuses_bad_input_and_goes_on(void) {
  nsps_str cells[] = {{"a-1", 3}, {"\xff", 1}}, missing = {NULL, 3}, empty = {NULL, 0}, huge = {"x", (size_t)-1};
  nsps_synthesizer *synthesizer;
  nsps_program *program = (nsps_program *)&program;
  nsps_model *model;
  nsps_string *text;

  REFUSED(nsps_synthesizer_new(NULL, NULL, &error), NSPS_INVALID_ARGUMENT, "out is NULL");
  REFUSED(nsps_synthesize(NULL, NULL, &program, &error), NSPS_INVALID_ARGUMENT, "synthesizer is NULL");
  CHECK(program == NULL && nsps_program_run(NULL, cells, 1, &text, NULL) == NSPS_INVALID_ARGUMENT);
  REFUSED(nsps_options_set_strategy(patient, -1, &error), NSPS_INVALID_ARGUMENT, "not a strategy");
  REFUSED(nsps_options_set_model(patient, NULL, &error), NSPS_INVALID_ARGUMENT, "model is NULL");
  REFUSED(nsps_model_load("tests/c/api.c", NSPS_DEVICE_CPU, &model, &error), NSPS_BAD_MODEL, "damaged");
  REFUSED(nsps_model_load("tests", NSPS_DEVICE_CPU, &model, &error), NSPS_IO_ERROR, "not a regular file");
  REFUSED(nsps_program_from_text(str("Cell(0)"), &program, &error), NSPS_INVALID_ARGUMENT, "header");

  OK(nsps_synthesizer_new(patient, &synthesizer, &error));
  REFUSED(nsps_synthesize(synthesizer, NULL, &program, &error), NSPS_INVALID_ARGUMENT, "no examples");
  REFUSED(nsps_synthesizer_add_input(synthesizer, NULL, 1, &error), NSPS_INVALID_ARGUMENT, "cells is NULL");
  REFUSED(nsps_synthesizer_add_input(synthesizer, &missing, 1, &error), NSPS_INVALID_ARGUMENT, "cell 1 is NULL");
  REFUSED(nsps_synthesizer_add_input(synthesizer, cells, 2, &error), NSPS_INVALID_ARGUMENT,
          "cell 2 is not valid UTF-8");
  REFUSED(nsps_synthesizer_add_input(synthesizer, &huge, 1, &error), NSPS_LIMIT_EXCEEDED, "the limit is");
  REFUSED(nsps_synthesizer_add_input(synthesizer, cells, (size_t)-1, &error), NSPS_LIMIT_EXCEEDED, "the limit is");
  OK(nsps_synthesizer_add_example(synthesizer, cells, 1, str("1"), &error));
  OK(nsps_synthesizer_add_example(synthesizer, cells, 1, empty, &error));
  CHECK(nsps_synthesize(synthesizer, NULL, &program, &error) == NSPS_NO_PROGRAM && nsps_error_example(error) == 1);
  CHECK(says("examples 1 and 2 contradict"));
  cells[1] = str("bcd-23");
  OK(nsps_synthesizer_replace_example(synthesizer, 1, cells + 1, 1, str("23"), &error));
  OK(nsps_synthesize(synthesizer, NULL, &program, &error));
  CHECK(gives(program, "ef-456", "456"));
  nsps_program_free(program);
  nsps_synthesizer_free(synthesizer);

  CHECK(*nsps_error_message(NULL) == '\0' && nsps_string_view(NULL).len == 0 && nsps_program_columns(NULL) == 0);
  CHECK(nsps_ranking_count(NULL) == 0 && nsps_batch_statuses(NULL) == NULL && nsps_batch_column(NULL).offsets == NULL);
  nsps_cancel_request(NULL), nsps_cancel_free(NULL), nsps_model_free(NULL), nsps_options_free(NULL);
  nsps_synthesizer_free(NULL), nsps_program_free(NULL), nsps_ranking_free(NULL), nsps_batch_free(NULL);
}

static void ranks_and_doubts_with_handles_freed_early(void) {
  nsps_str rows[] = {{"Mira Holt", 9}, {"Jon Pike", 8}, {"Ana Maria Reyes", 15}};
  nsps_options *options = nsps_options_new();
  nsps_model *model;
  nsps_synthesizer *synthesizer;
  nsps_ranking *ranking;
  nsps_program *program;
  nsps_doubt doubts[4];
  size_t count;

  OK(nsps_model_load(NULL, NSPS_DEVICE_CPU, &model, &error));
  OK(nsps_options_set_model(options, model, &error));
  OK(nsps_options_set_timeout_ms(options, 600000, &error));
  nsps_model_free(model);
  OK(nsps_synthesizer_new(options, &synthesizer, &error));
  nsps_options_free(options);
  OK(nsps_synthesizer_add_example(synthesizer, rows, 1, str("Holt"), &error));
  OK(nsps_synthesizer_add_input(synthesizer, rows + 1, 1, &error));
  OK(nsps_synthesizer_add_input(synthesizer, rows + 2, 1, &error));
  OK(nsps_synthesizer_rank(synthesizer, 2, NULL, &ranking, &error));
  OK(nsps_synthesizer_doubts(synthesizer, ranking, NULL, doubts, 4, &count, &error));
  CHECK(count >= 1 && doubts[0].row == 1 && doubts[0].reason == NSPS_REASON_DISAGREEMENT);
  nsps_synthesizer_free(synthesizer);
  CHECK(nsps_ranking_count(ranking) == 2 &&
        nsps_ranking_probability(ranking, 0) >= nsps_ranking_probability(ranking, 1));
  REFUSED(nsps_ranking_program(ranking, 2, &program, &error), NSPS_INVALID_ARGUMENT, "no program at index 2");
  OK(nsps_ranking_program(ranking, 0, &program, &error));
  nsps_ranking_free(ranking);
  CHECK(gives(program, "Jon Pike", "Pike"));
  nsps_program_free(program);
}

static void runs_a_batch_in_arrows_layout(void) {
  /* A slice that does not start at 0, with a row that has no output, one that is not UTF-8, and a null. */
  int32_t offsets[] = {2, 5, 7, 9, 12, 16};
  const uint8_t validity = 0x17;
  const nsps_status expected[] = {NSPS_OK, NSPS_NO_OUTPUT, NSPS_INVALID_ARGUMENT, NSPS_NO_OUTPUT, NSPS_OK};
  nsps_column column = {offsets, "..a-1no-\xffx-yb-22", 16, &validity}, outputs;
  nsps_program *program;
  nsps_batch *batch;

  OK(nsps_program_from_text(str("nsps 1 columns 1\nSubStr(Cell(0), End(Literal(\"-\"), 1), ConstPos(-1))"), &program,
                            &error));
  OK(nsps_program_run_batch(program, &column, 1, 5, &batch, &error));
  outputs = nsps_batch_column(batch);
  CHECK(memcmp(nsps_batch_statuses(batch), expected, sizeof expected) == 0 && *outputs.validity == 0x11);
  CHECK(outputs.bytes_len == 3 && memcmp(outputs.bytes, "122", 3) == 0 && outputs.offsets[4] == 1 &&
        outputs.offsets[5] == 3);
  nsps_batch_free(batch);
  offsets[5] = 17;
  REFUSED(nsps_program_run_batch(program, &column, 1, 5, &batch, &error), NSPS_INVALID_ARGUMENT, "offsets of column 1");
  nsps_program_free(program);
}

static void names_a_slip_and_explains_a_row(void) {
  static const char *const ROWS[][2] = {
      {"oak:12", "12 oak"}, {"elm:7", "7 elm"}, {"birch:340", "340 brch"}, {"yew:58", "58 yew"}};
  nsps_synthesizer *synthesizer;
  nsps_ranking *ranking;
  nsps_program *program;
  nsps_string *text;
  nsps_origin origin;
  nsps_str cell;
  size_t example, total;
  OK(nsps_synthesizer_new(patient, &synthesizer, &error));
  for (size_t row = 0; row < 4; ++row) {
    cell = str(ROWS[row][0]);
    OK(nsps_synthesizer_add_example(synthesizer, &cell, 1, str(ROWS[row][1]), &error));
  }
  cell = str("larch:9");
  OK(nsps_synthesizer_add_input(synthesizer, &cell, 1, &error));
  OK(nsps_synthesizer_rank(synthesizer, 1, NULL, &ranking, &error));
  CHECK(nsps_ranking_confidence(ranking) > 0.5 && nsps_ranking_confidence(NULL) == 0);
  CHECK(nsps_ranking_exceptions(ranking, &example, 1) == 1 && example == 2 &&
        nsps_ranking_exceptions(ranking, NULL, 0) == 0);
  REFUSED(nsps_ranking_expected(ranking, 0, &text, &error), NSPS_INVALID_ARGUMENT, "no exception");
  OK(nsps_ranking_expected(ranking, 2, &text, &error));
  CHECK(strcmp(nsps_string_view(text).ptr, "340 birch") == 0);
  nsps_string_free(text);

  OK(nsps_ranking_program(ranking, 0, &program, &error));
  OK(nsps_program_origins(program, &cell, 1, &origin, 1, &total, &error));
  CHECK(total == 2 && origin.output_end == 1 && origin.cell_start == 6 && origin.cell_end == 7);
  cell = str("B2");
  OK(nsps_synthesizer_formula(synthesizer, program, &cell, 1, NULL, &text, &error));
  CHECK(strstr(nsps_string_view(text).ptr, "FIND(\":\",B2)") != NULL);
  REFUSED(nsps_synthesizer_add_arrow(synthesizer, NULL, NULL, &error), NSPS_INVALID_ARGUMENT, "schema is NULL");
  nsps_string_free(text);
  nsps_program_free(program);
  nsps_ranking_free(ranking);
  nsps_synthesizer_free(synthesizer);
}

/* As the header advises for threads: a part begins at a multiple of 8 rows, and both pointers are advanced. */
static void runs_a_part_of_a_batch_with_nulls(void) {
  const int32_t offsets[] = {0, 0, 1, 2, 3, 4, 5, 5, 6, 7, 7, 8};
  const uint8_t validity[] = {0xbe, 0x05};
  const nsps_column part = {offsets + 8, "abcdefgh", 8, validity + 1};
  nsps_program *program;
  nsps_batch *batch;
  OK(nsps_program_from_text(str("nsps 1 columns 1\nCell(0)"), &program, &error));
  OK(nsps_program_run_batch(program, &part, 1, 3, &batch, &error));
  CHECK(nsps_batch_column(batch).bytes_len == 2 && memcmp(nsps_batch_column(batch).bytes, "gh", 2) == 0);
  nsps_batch_free(batch);
  nsps_program_free(program);
}

static void fills_from_another_table_with_handles_freed_early(void) {
  const nsps_str names[] = {str("Part"), str("Shelf")}, name = str("Stock");
  const nsps_str parts[] = {str("p7"), str("p3"), str("p9"), str("p3")};
  const nsps_str shelves[] = {str("p3"), str("Basement"), str("p9"), str("Dock"), str("p7"), str("Cellar")};
  nsps_table *own, *other;
  nsps_filler *filler;
  nsps_program *program;
  nsps_batch *batch;
  nsps_string *output;
  size_t rows[1], total;
  REFUSED(nsps_table_new(names, 1, NULL, 4, &own, &error), NSPS_INVALID_ARGUMENT, "cells");
  REFUSED(nsps_table_new(names, 2, parts, SIZE_MAX, &own, &error), NSPS_LIMIT_EXCEEDED, "rows");
  REFUSED(nsps_filler_new(patient, NULL, &filler, &error), NSPS_INVALID_ARGUMENT, "table");
  CHECK(filler == NULL && nsps_filler_question(NULL) == -1 && nsps_filler_confidence(NULL) == 0);
  OK(nsps_table_new(names, 1, parts, 4, &own, &error));
  OK(nsps_table_new(names, 2, shelves, 3, &other, &error));
  OK(nsps_filler_new(patient, own, &filler, &error));
  OK(nsps_filler_add_table(filler, name, other, &error));
  nsps_table_free(own);

  OK(nsps_filler_set_output(filler, 0, str("Cellar"), &error));
  OK(nsps_filler_set_output(filler, 1, str("Basement"), &error));
  OK(nsps_filler_learn(filler, NULL, &error));
  OK(nsps_filler_complete(filler, 2, str("D"), NULL, &output, &error));
  CHECK(strcmp(nsps_string_view(output).ptr, "Dock") == 0);
  nsps_string_free(output);
  OK(nsps_filler_changed_rows(filler, rows, 1, &total, &error));
  CHECK(total == 2 && rows[0] == 2);
  OK(nsps_filler_program(filler, &program, &error));
  nsps_filler_free(filler);

  OK(nsps_table_new(names, 1, parts + 2, 2, &own, &error));
  const nsps_table *others[] = {other};
  REFUSED(nsps_program_run(program, parts, 1, &output, &error), NSPS_UNSUPPORTED, "whole table");
  OK(nsps_program_run_table(program, own, &name, others, 1, NULL, &batch, &error));
  CHECK(nsps_batch_column(batch).bytes_len == 12 && memcmp(nsps_batch_column(batch).bytes, "DockBasement", 12) == 0);
  nsps_batch_free(batch);
  nsps_program_free(program);
  nsps_table_free(own);
  nsps_table_free(other);
}

static void *request(void *cancel) {
  nsps_cancel_request(cancel);
  return NULL;
}

static void is_cancelled_from_another_thread(void) {
  nsps_cancel *cancel = nsps_cancel_new();
  nsps_str cell = str("one two three");
  nsps_synthesizer *synthesizer;
  nsps_program *program = NULL;
  nsps_status status;
  pthread_t thread;

  OK(nsps_synthesizer_new(patient, &synthesizer, &error));
  OK(nsps_synthesizer_add_example(synthesizer, &cell, 1, str("three-two-one"), &error));
  CHECK(pthread_create(&thread, NULL, request, cancel) == 0);
  while ((status = nsps_synthesize(synthesizer, cancel, &program, &error)) == NSPS_OK) nsps_program_free(program);
  REFUSED(status, NSPS_CANCELLED, "cancelled");
  pthread_join(thread, NULL);
  nsps_cancel_free(cancel);
  nsps_synthesizer_free(synthesizer);
}

/* Where the system can tell: this thread and the main one are all that there are. */
static void started_no_threads(void) {
  int count = 0;
#ifdef _WIN32
  HANDLE threads = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
  THREADENTRY32 entry = {.dwSize = sizeof entry};
  for (BOOL found = Thread32First(threads, &entry); found; found = Thread32Next(threads, &entry)) {
    count += entry.th32OwnerProcessID == GetCurrentProcessId();
  }
  CloseHandle(threads);
#else
  DIR *tasks = opendir("/proc/self/task");
  if (tasks == NULL) return;
  for (struct dirent *entry; (entry = readdir(tasks)) != NULL;) count += entry->d_name[0] != '.';
  closedir(tasks);
#endif
  CHECK(count == 2);
}

static void fills_a_sheet_whose_list_outlives_it(void) {
  const char *texts[] = {"Crop", "Loud", "leek", "LEEK", "kale", "KALE", "pea", ""};
  nsps_cell cells[8];
  nsps_sheet *sheet;
  nsps_list *list;
  nsps_report report;
  int32_t is_done;
  memset(cells, 0, sizeof cells);
  for (uint32_t at = 0; at < 8; at++) {
    cells[at].row = at / 2;
    cells[at].column = at % 2;
    cells[at].kind = NSPS_CELL_TEXT;
    cells[at].text = str(texts[at]);
  }
  OK(nsps_sheet_new(patient, 0, &sheet, &error));
  OK(nsps_sheet_set_cells(sheet, str("Beds"), NULL, cells, 8, &error));
  REFUSED(nsps_sheet_set_cells(sheet, str("Beds"), NULL, NULL, 8, &error), NSPS_INVALID_ARGUMENT, "NULL");
  OK(nsps_sheet_add_column(sheet, str("Beds"), 3, 1, &error));
  REFUSED(nsps_sheet_report(sheet, 1, &report, &error), NSPS_INVALID_ARGUMENT, "not been learned");
  OK(nsps_sheet_learn(sheet, NULL, &error));
  OK(nsps_sheet_report(sheet, 1, &report, &error));
  OK(nsps_sheet_redo(sheet, &is_done, &error));
  CHECK(report.examples == 2 && is_done == 0);
  OK(nsps_sheet_changes(sheet, NULL, &list, &error));
  nsps_sheet_free(sheet);
  const nsps_cell *filled = nsps_list_cells(list);
  CHECK(nsps_list_count(list) == 1 && nsps_list_marks(list) == NULL && filled->row == 3);
  CHECK(filled->author == NSPS_AUTHOR_RULE && filled->text.len == 3 && memcmp(filled->text.ptr, "PEA", 3) == 0);
  nsps_list_free(list);
}

static void *run_all(void *unused) {
  patient = nsps_options_new();
  OK(nsps_options_set_timeout_ms(patient, 600000, &error));
  CHECK(nsps_version_number() == NSPS_VERSION_NUMBER && nsps_device_available(NSPS_DEVICE_CPU));
  solves_the_papers_tables();
  samples_from_the_papers_model();
  refuses_bad_input_and_goes_on();
  ranks_and_doubts_with_handles_freed_early();
  runs_a_batch_in_arrows_layout();
  runs_a_part_of_a_batch_with_nulls();
  names_a_slip_and_explains_a_row();
  fills_from_another_table_with_handles_freed_early();
  fills_a_sheet_whose_list_outlives_it();
  started_no_threads();
  is_cancelled_from_another_thread();
  nsps_options_free(patient);
  return unused;
}

int main(void) {
  pthread_attr_t small;
  pthread_t thread;
  CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 256 * 1024) == 0);
  CHECK(pthread_create(&thread, &small, run_all, NULL) == 0 && pthread_join(thread, NULL) == 0);
  return EXIT_SUCCESS;
}
