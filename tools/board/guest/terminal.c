// SPDX-License-Identifier: GPL-2.0-only
/* A keyboard for a compositor, and the virtual terminal's mode. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/kd.h>
#include <linux/uinput.h>

#include "play.h"

static int keyboard = -1;

int keyboard_plug_in(char *unused)
{
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "vboard keyboard" };
	int key;

	keyboard = open("/dev/uinput", O_WRONLY | O_CLOEXEC);
	if (keyboard < 0 || ioctl(keyboard, UI_SET_EVBIT, EV_KEY))
		return -errno;

	for (key = KEY_ESC; key <= KEY_BRIGHTNESSUP; key++)
		if (ioctl(keyboard, UI_SET_KEYBIT, key))
			return -errno;

	return ioctl(keyboard, UI_DEV_SETUP, &setup) || ioctl(keyboard, UI_DEV_CREATE) ? -errno : 0;
}

/* Presses and releases the key with this KEY_* number. */
int keyboard_press(char *code)
{
	struct input_event events[] = {
		{ .type = EV_KEY, .code = atoi(code), .value = 1 },
		{ .type = EV_SYN, .code = SYN_REPORT },
		{ .type = EV_KEY, .code = atoi(code), .value = 0 },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	return write(keyboard, events, sizeof(events)) < 0 ? -errno : 0;
}

/* Takes the terminal from the console, as a compositor does; or gives it back. */
int console_graphics(char *on)
{
	int terminal = open("/dev/tty0", O_RDWR | O_NOCTTY | O_CLOEXEC);
	int ret;

	if (terminal < 0)
		return -errno;

	ret = ioctl(terminal, KDSETMODE, atoi(on) ? KD_GRAPHICS : KD_TEXT) ? -errno : 0;
	close(terminal);

	return ret;
}
