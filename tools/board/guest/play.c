// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's init, or a service of systemd's. It plays /script, one command a
 * line, and records when each began and ended, what it printed, and what the
 * kernel logged meanwhile.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../semihosting.h"
#include "play.h"

void record(const char *kind, const char *text)
{
	static char line[MAX_LINE + 64];

	snprintf(line, sizeof(line), "%lu %s %.*s\n", board_time(), kind,
		 (int)strcspn(text, "\n"), text);
	host_write(line);
}

static int run_shell(char *command)
{
	char *joined, line[4096];
	FILE *output;
	int status;

	if (asprintf(&joined, "exec 2>&1; %s", command) < 0)
		return -ENOMEM;

	output = popen(joined, "r");
	free(joined);
	if (!output)
		return -errno;

	while (fgets(line, sizeof(line), output))
		record("output", line);
	status = pclose(output);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -EINTR;
}

/* "PATTERN VALUE": writes to the first file that matches. */
static int write_file(char *value)
{
	glob_t found;
	int file, ret;

	if (glob(strsep(&value, " "), 0, NULL, &found))
		return -ENOENT;

	file = open(found.gl_pathv[0], O_WRONLY);
	ret = file < 0 || write(file, value, strlen(value)) < 0 ? -errno : 0;
	close(file);
	globfree(&found);

	return ret;
}

static int sleep_us(char *us)
{
	return usleep(atoi(us)) ? -errno : 0;
}

/* Does nothing, and leaves its time in the recording. */
static int mark(char *unused)
{
	return 0;
}

static int restart(char *unused)
{
	return reboot(RB_AUTOBOOT);
}

static int power_off(char *unused)
{
	return reboot(RB_POWER_OFF);
}

static const struct {
	const char *name;
	int (*run)(char *arguments);
} commands[] = {
	{ "on", kms_on },
	{ "modeline", kms_modeline },
	{ "off", kms_off },
	{ "dpms", kms_dpms },
	{ "commit", kms_commit },
	{ "probe", kms_probe },
	{ "closefb", kms_leave_picture },
	{ "close", kms_close },
	{ "keyboard", keyboard_plug_in },
	{ "key", keyboard_press },
	{ "graphics", console_graphics },
	{ "write", write_file },
	{ "sleep", sleep_us },
	{ "sh", run_shell },
	{ "mark", mark },
	{ "start", background_start },
	{ "repeat", background_repeat },
	{ "join", background_join },
	{ "cpu", load_pin },
	{ "load", load_set },
	{ "bursts", load_bursts },
	{ "fifo", load_go_real_time },
	{ "rttime", load_limit_real_time },
	{ "reboot", restart },
	{ "poweroff", power_off },
	{}
};

int run(char *arguments)
{
	const char *name = strsep(&arguments, " ");
	unsigned int i;

	for (i = 0; commands[i].name; i++)
		if (!strcmp(name, commands[i].name))
			return commands[i].run(arguments ?: "0");

	return -EINVAL;
}

static long times_slept(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);

	return usage.ru_nvcsw;
}

static void record_kernel_log(int kmsg)
{
	char message[4096];
	ssize_t length;

	while ((length = read(kmsg, message, sizeof(message) - 1)) > 0 || errno == EPIPE) {
		message[length > 0 ? length : 0] = '\0';
		record(length > 0 ? "kernel" : "overrun", message);
	}
}

static int mount_file_systems(void)
{
	if (mount("dev", "/dev", "devtmpfs", 0, NULL) || mount("proc", "/proc", "proc", 0, NULL) ||
	    mount("sys", "/sys", "sysfs", 0, NULL))
		return -1;

	/* A product's kernel has no debugfs. */
	if (access("/sys/kernel/debug", F_OK))
		return 0;

	return mount("debug", "/sys/kernel/debug", "debugfs", 0, NULL);
}

int main(void)
{
	FILE *script = fopen("/script", "re");
	static char line[MAX_LINE];
	int kmsg;

	if (!script || (getpid() == 1 && mount_file_systems()))
		return 1;

	kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	lseek(kmsg, 0, SEEK_END);

	while (fgets(line, sizeof(line), script)) {
		long slept = times_slept();
		int status;

		line[strcspn(line, "\n")] = '\0';
		record("begin", line);
		status = run(line);
		snprintf(line, sizeof(line), "%d %ld", status, times_slept() - slept);
		record("end", line);
		record_kernel_log(kmsg);
	}

	return 1;
}
