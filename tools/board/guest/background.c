// SPDX-License-Identifier: GPL-2.0-only
/*
 * Other processes, which go on beside the script. Each plays a list of commands
 * with commas between them, and records the status of each as a "did" event.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "play.h"

#define MAX_PROCESSES 16

static pid_t processes[MAX_PROCESSES];
static int running;
static atomic_bool *joining;

static void play_list(const char *commands)
{
	static char copy[MAX_LINE];
	char *rest = copy, *command;
	char result[256], name[200];

	snprintf(copy, sizeof(copy), "%s", commands);
	while ((command = strsep(&rest, ","))) {
		snprintf(name, sizeof(name), "%s", command);
		snprintf(result, sizeof(result), "%d %s", run(command), name);
		record("did", result);
	}
}

static int start(const char *commands, bool repeats)
{
	pid_t process;

	if (!joining)
		joining = mmap(NULL, sizeof(*joining), PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (joining == MAP_FAILED || running == MAX_PROCESSES)
		return -ENOMEM;

	process = fork();
	if (process < 0)
		return -errno;

	if (process) {
		processes[running++] = process;
		return 0;
	}

	do
		play_list(commands);
	while (repeats && !*joining);

	_exit(0);
}

int background_start(char *commands)
{
	return start(commands, false);
}

int background_repeat(char *commands)
{
	return start(commands, true);
}

/* Waits until each process has come to the end of its list. */
int background_join(char *unused)
{
	int status, ret = 0;

	if (!running)
		return -ECHILD;

	*joining = true;
	while (running)
		if (waitpid(processes[--running], &status, 0) < 0 || status)
			ret = -ECHILD;
	*joining = false;

	return ret;
}
