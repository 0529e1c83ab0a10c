/* Prints the milliseconds of one warm learning. Arguments: the width, the number of typed rows, their outputs, and the
 * cells. */

#define _POSIX_C_SOURCE 199309L
#include <nsps.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LEARNINGS = 5 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(int count, char **words) {
  size_t width = atoi(words[1]), typed = atoi(words[2]), texts = count - 3;
  nsps_str *outputs = malloc(texts * sizeof *outputs);
  for (size_t at = 0; at < texts; at++) outputs[at] = (nsps_str){words[3 + at], strlen(words[3 + at])};

  nsps_table *table;
  if (nsps_table_new(NULL, width, outputs + typed, (texts - typed) / width, &table, NULL)) return 1;
  double best = 1e9;
  for (int round = 0; round < LEARNINGS; round++) {
    nsps_filler *filler;
    if (nsps_filler_new(NULL, table, &filler, NULL)) return 1;
    for (size_t row = 0; row < typed; row++) nsps_filler_set_output(filler, row, outputs[row], NULL);
    double start = now();
    if (nsps_filler_learn(filler, NULL, NULL)) return 1;
    double time = now() - start;
    best = time < best ? time : best;
    nsps_filler_free(filler);
  }
  printf("%f\n", best);
  nsps_table_free(table);
  free(outputs);
  return 0;
}
