/* Threads, a mutex and conditions, atomics and thread-local storage: workers drain a bounded queue. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum { WORKERS = 4, SLOTS = 64, JOBS = 2000 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int slots[SLOTS], added, taken;
static atomic_long total;
static _Thread_local long done = 1000;

static void put(int job) {
  pthread_mutex_lock(&lock);
  while (added - taken == SLOTS)
    pthread_cond_wait(&changed, &lock);
  slots[added++ % SLOTS] = job;
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
}

static int take(void) {
  pthread_mutex_lock(&lock);
  while (added == taken)
    pthread_cond_wait(&changed, &lock);
  int job = slots[taken++ % SLOTS];
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
  return job;
}

static void *work(void *result) {
  for (int job; (job = take()) != 0; done++) {
    long divisors = 0;
    for (int d = 1; d <= job * 5; d++)
      divisors += job * 5 % d == 0;
    atomic_fetch_add(&total, divisors);
  }
  *(long *)result = done;
  return NULL;
}

int main(void) {
  pthread_t threads[WORKERS];
  long results[WORKERS], sum = 0;
  for (int i = 0; i < WORKERS; i++)
    if (pthread_create(&threads[i], NULL, work, &results[i]))
      return 1;
  for (int job = 1; job <= JOBS + WORKERS; job++)
    put(job <= JOBS ? job : 0);
  for (int i = 0; i < WORKERS; i++) {
    pthread_join(threads[i], NULL);
    sum += results[i];
  }
  printf("%ld divisors; the workers counted %ld and main %ld\n", atomic_load(&total), sum, done);
  return 0;
}
