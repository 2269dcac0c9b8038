// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bitops.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/reboot.h>

#include "semihosting.h"
#include "wires.h"

static unsigned long wires;
module_param(wires, ulong, 0444);
MODULE_PARM_DESC(wires, "The wires that the bootloader left high, as a bit mask");

static void (*on_fall[WIRE_COUNT])(void);

/* Counts down to the call that fails. */
static atomic_t fail_at;

struct vboard_picture vboard_picture;
EXPORT_SYMBOL_GPL(vboard_picture);

unsigned int vboard_dsi_lanes;
EXPORT_SYMBOL_GPL(vboard_dsi_lanes);

struct dentry *vboard_debugfs;
static struct sys_off_handler *on_restart, *on_power_off;

void vboard_record(const char *format, ...)
{
	struct va_format text = { .fmt = format };
	char line[160];
	va_list args;

	va_start(args, format);
	text.va = &args;
	snprintf(line, sizeof(line), "%lu %pV\n", board_time(), &text);
	va_end(args);

	host_write(line);
}
EXPORT_SYMBOL_GPL(vboard_record);

bool vboard_get(unsigned int wire)
{
	return test_bit(wire, &wires);
}
EXPORT_SYMBOL_GPL(vboard_get);

void vboard_set(unsigned int wire, bool level)
{
	if (level ? test_and_set_bit(wire, &wires) : !test_and_clear_bit(wire, &wires))
		return;

	vboard_record("wire %u %d", wire, level);
	if (!level && on_fall[wire])
		on_fall[wire]();
}
EXPORT_SYMBOL_GPL(vboard_set);

void vboard_on_fall(unsigned int wire, void (*action)(void))
{
	on_fall[wire] = action;
}
EXPORT_SYMBOL_GPL(vboard_on_fall);

int vboard_fault(const char *call)
{
	if (atomic_dec_if_positive(&fail_at))
		return 0;

	vboard_record("fault %s", call);

	return -EIO;
}

static int record_reset(struct sys_off_data *data)
{
	vboard_record("reset");

	return NOTIFY_DONE;
}

int vboard_wires_init(void)
{
	vboard_debugfs = debugfs_create_dir("vboard", NULL);
	debugfs_create_atomic_t("fail_at", 0600, vboard_debugfs, &fail_at);

	/* These run after every device's shutdown hook. */
	on_restart = register_sys_off_handler(SYS_OFF_MODE_RESTART_PREPARE, SYS_OFF_PRIO_DEFAULT,
					      record_reset, NULL);
	if (IS_ERR(on_restart))
		return PTR_ERR(on_restart);

	on_power_off = register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE,
						SYS_OFF_PRIO_DEFAULT, record_reset, NULL);

	return PTR_ERR_OR_ZERO(on_power_off);
}
