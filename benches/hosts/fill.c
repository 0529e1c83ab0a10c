/* Prints the milliseconds in which the C calls fill a long column of names, the best of some runs. */
#define _POSIX_C_SOURCE 199309L
#include <nsps.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROWS = 300000, RUNS = 7, LONGEST = 32 };

static char texts[ROWS][LONGEST];
static nsps_str cells[ROWS];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static void must(nsps_status status) {
  if (status != NSPS_OK) exit(1);
}

static double fill(void) {
  const nsps_str name = {"Name", 4}, first = {"Holt0, M.", 9}, second = {"Pike1, J.", 9};
  const double start = now();
  nsps_table *table;
  nsps_filler *filler;
  nsps_batch *outputs;
  must(nsps_table_new(&name, 1, cells, ROWS, &table, NULL));
  must(nsps_filler_new(NULL, table, &filler, NULL));
  must(nsps_filler_set_output(filler, 0, first, NULL));
  must(nsps_filler_set_output(filler, 1, second, NULL));
  must(nsps_filler_learn(filler, NULL, NULL));
  must(nsps_filler_outputs(filler, &outputs, NULL));
  nsps_batch_free(outputs);
  nsps_filler_free(filler);
  nsps_table_free(table);
  return now() - start;
}

int main(void) {
  const char *names[] = {"Mira Holt", "Jon Pike", "Su Lindqvist"};
  for (int row = 0; row < ROWS; row++) {
    cells[row].ptr = texts[row];
    cells[row].len = (size_t)sprintf(texts[row], "%s%d", names[row % 3], row);
  }
  double best = fill();
  for (int run = 1; run < RUNS; run++) {
    const double time = fill();
    best = time < best ? time : best;
  }
  printf("%.0f\n", best);
  return 0;
}
