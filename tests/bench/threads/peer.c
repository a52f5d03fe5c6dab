// The workloads of workloads.js on pthreads. Usage: peer WORKLOAD THREADS COUNT; prints the milliseconds taken.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed[2] = {PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER};
static pthread_barrier_t start;
static volatile int value;
static int count, handing_off;
static double began[8], ended[8];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static void increment(void) {
  for (int i = 0; i < count; i++) {
    pthread_mutex_lock(&mutex);
    value++;
    pthread_mutex_unlock(&mutex);
  }
}

static void hand_off(int me) {
  for (int i = 0; i < count; i++) {
    pthread_mutex_lock(&mutex);
    while (value % 2 != me) pthread_cond_wait(&changed[me], &mutex);
    value++;
    pthread_mutex_unlock(&mutex);
    pthread_cond_signal(&changed[1 - me]);
  }
}

static void *run(void *argument) {
  long me = (long)argument;
  pthread_barrier_wait(&start);
  began[me] = now();
  if (handing_off) hand_off(me);
  else increment();
  ended[me] = now();
  return NULL;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  handing_off = strcmp(argv[1], "handOff") == 0;
  long threads = atol(argv[2]);
  count = atoi(argv[3]);
  // Even one runs as a second thread: glibc drops the atomic instructions from a process that has never had one.
  pthread_t ids[8];
  pthread_barrier_init(&start, NULL, threads);
  for (long i = 0; i < threads; i++) pthread_create(&ids[i], NULL, run, (void *)i);
  for (long i = 0; i < threads; i++) pthread_join(ids[i], NULL);
  double first = began[0], last = ended[0];
  for (long i = 1; i < threads; i++) {
    if (began[i] < first) first = began[i];
    if (ended[i] > last) last = ended[i];
  }
  printf("%f\n", last - first);
  return value != threads * count;
}
