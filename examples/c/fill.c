/* Fills a column from one example, and prints the program that it learned. */
#include <nsps.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static nsps_error *error;

static void check(nsps_status status) {
  if (status == NSPS_OK) return;
  fprintf(stderr, "nsps: %s\n", nsps_error_message(error));
  exit(EXIT_FAILURE);
}

static nsps_str str(const char *text) {
  nsps_str view = {text, strlen(text)};
  return view;
}

static void print(nsps_string *text) {
  puts(nsps_string_view(text).ptr);
  nsps_string_free(text);
}

int main(void) {
  const char *column[] = {"William Henry Charles", "Michael Johnson", "Barack Rogers", "Martha D. Saunders"};
  const size_t rows = sizeof column / sizeof *column;
  nsps_synthesizer *synthesizer;
  nsps_program *program;
  nsps_string *text;
  nsps_str cell = str(column[0]);

  check(nsps_synthesizer_new(NULL, &synthesizer, &error));
  check(nsps_synthesizer_add_example(synthesizer, &cell, 1, str("Charles, W."), &error));
  for (size_t row = 1; row < rows; row++) {
    cell = str(column[row]);
    check(nsps_synthesizer_add_input(synthesizer, &cell, 1, &error));
  }
  check(nsps_synthesize(synthesizer, NULL, &program, &error));
  nsps_synthesizer_free(synthesizer);

  for (size_t row = 0; row < rows; row++) {
    cell = str(column[row]);
    printf("%-24s", column[row]);
    /* A row without an output leaves `text` NULL, which prints as a blank. */
    nsps_program_run(program, &cell, 1, &text, NULL);
    print(text);
  }
  puts("");
  check(nsps_program_describe(program, &text, &error));
  print(text);
  check(nsps_program_to_text(program, &text, &error));
  print(text);
  nsps_program_free(program);
  return EXIT_SUCCESS;
}
