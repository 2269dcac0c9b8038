// SPDX-License-Identifier: GPL-2.0-only
/* What else a product's CPU is doing, and the client's own priority and CPU. */

#define _GNU_SOURCE
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "play.h"

#define MAX_TASKS		16
#define BURST_PAUSE_US		2000

/* Long runs of instructions are what QEMU gets through fastest. */
static void compute(void)
{
	asm volatile(".rept 256; nop; .endr");
}

static void end_task(pid_t task)
{
	kill(task, SIGKILL);
	waitpid(task, NULL, 0);
}

static long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int load_go_real_time(char *priority)
{
	struct sched_param parameters = { .sched_priority = atoi(priority) };

	return sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &parameters) ? -errno : 0;
}

int load_limit_real_time(char *us)
{
	struct rlimit limit = { .rlim_cur = atoi(us), .rlim_max = atoi(us) };

	return setrlimit(RLIMIT_RTTIME, &limit) ? -errno : 0;
}

int load_pin(char *cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(atoi(cpu), &set);

	return sched_setaffinity(0, sizeof(set), &set) ? -errno : 0;
}

/* Start this many tasks that never sleep; 0 ends them. */
int load_set(char *count)
{
	static pid_t tasks[MAX_TASKS];
	static int running;

	while (running < atoi(count) && running < MAX_TASKS) {
		tasks[running] = fork();
		if (tasks[running] < 0)
			return -errno;
		while (!tasks[running])
			compute();
		running++;
	}
	while (running > atoi(count))
		end_task(tasks[--running]);

	return 0;
}

static void compute_in_bursts(int ms)
{
	unsigned int i;
	long end;

	for (;;) {
		for (end = now_ms() + ms; now_ms() < end;)
			for (i = 0; i < 1000; i++)
				compute();
		usleep(BURST_PAUSE_US);
	}
}

/* "MS PRIORITY" starts a SCHED_FIFO task that computes for so long at a time; "0" ends it. */
int load_bursts(char *arguments)
{
	struct sched_param parameters;
	static pid_t task;
	char *priority;
	int ms;

	ms = strtol(arguments, &priority, 10);
	if (!ms) {
		if (task > 0)
			end_task(task);
		task = 0;
		return 0;
	}

	task = fork();
	if (task < 0)
		return -errno;
	if (!task)
		compute_in_bursts(ms);

	parameters.sched_priority = atoi(priority);

	return sched_setscheduler(task, SCHED_FIFO, &parameters) ? -errno : 0;
}
