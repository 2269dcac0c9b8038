// SPDX-License-Identifier: GPL-2.0-only
/*
 * The status file, /sys/kernel/debug/panel-auo-lvds/DEVICE. It reads the other
 * parts' fields without the locks that a modeset holds, so its lines may be a step
 * apart. Users' scripts parse them, so their wording stays as it is.
 *
 * It is not made by drm_panel_funcs.debugfs_init: only controllers that use
 * drm_bridge_connector call that, and its files outlive the panel.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/string_choices.h>

#include "hooks.h"
#include "status.h"

static struct dentry *auo_lvds_status_dir;

static const char * const auo_lvds_state_names[] = {
	[AUO_LVDS_STATE_OFF] = "off",
	[AUO_LVDS_STATE_BOOT_ON] = "left on by the boot",
	[AUO_LVDS_STATE_PREPARED] = "prepared",
	[AUO_LVDS_STATE_ENABLED] = "enabled",
};

static const enum auo_lvds_step auo_lvds_interval_ends[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = AUO_LVDS_VIDEO_ON,
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = AUO_LVDS_BACKLIGHT_ON,
	[AUO_LVDS_VLED_TO_PWM] = AUO_LVDS_PWM_ON,
	[AUO_LVDS_PWM_TO_BACKLIGHT] = AUO_LVDS_BACKLIGHT_ON,
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = AUO_LVDS_PWM_OFF,
	[AUO_LVDS_PWM_TO_VLED_OFF] = AUO_LVDS_VLED_OFF,
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = AUO_LVDS_VIDEO_OFF,
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = AUO_LVDS_VDD_OFF,
	[AUO_LVDS_VDD_OFF_TIME] = AUO_LVDS_VDD_ON,
};

void auo_lvds_status_measure(struct auo_lvds *auo, enum auo_lvds_step step, ktime_t at)
{
	ktime_t last = auo_lvds_last_stamp(&auo->timeline, step);
	unsigned int i;

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		ktime_t start;

		if (auo_lvds_interval_ends[i] != step)
			continue;

		/* A step that is repeated does not end the same interval again. */
		start = auo_lvds_last_stamp(&auo->timeline, auo_lvds_interval_starts[i]);
		if (ktime_after(start, last) && ktime_after(at, start))
			atomic64_set(&auo->extras->measured[i], ktime_sub(at, start));
	}
}

static const char *auo_lvds_status_identified_by(const struct auo_lvds *auo)
{
	if (!auo->node.has_ddc)
		return "device tree";

	if (!auo->modes.drm_edid)
		return "device tree, as the EDID was of no use";

	if (!auo->node.model)
		return "EDID";

	if (auo->model != auo->node.model)
		return "EDID, against the device tree";

	return "device tree and EDID";
}

static const char *auo_lvds_status_of_rail(const struct auo_lvds_rail *rail, bool in_modeset)
{
	bool enabled = READ_ONCE(rail->enabled);
	int ret;

	if (!auo_lvds_rail_exists(rail))
		return "not controlled";

	/* The regulator core holds a rail's lock through its delays. */
	if (in_modeset)
		return str_on_off(enabled);

	ret = auo_lvds_rail_read(rail);
	if (ret < 0)
		return "unreadable";

	if (ret && !enabled)
		return "on, but not by us";

	return str_on_off(ret);
}

static void auo_lvds_status_show_rail(struct seq_file *m, struct auo_lvds *auo,
				      const struct auo_lvds_rail *rail)
{
	bool in_modeset = mutex_is_locked(&auo->sequence.lock) ||
			  mutex_is_locked(&auo->backlight.lock);

	seq_printf(m, "%s: %s\n", rail->name, auo_lvds_status_of_rail(rail, in_modeset));
}

/* The other driver's backlight device, while we let it be on; or NULL. */
static struct backlight_device *auo_lvds_status_enabled_external(struct auo_lvds_backlight *bl)
{
	return bl->stage == AUO_LVDS_STAGE_ON ? bl->backend->external : NULL;
}

static bool auo_lvds_status_user_wants_dark(struct auo_lvds_backlight *bl)
{
	struct backlight_device *bd = auo_lvds_status_enabled_external(bl);

	/* An external backlight has a brightness and a bl_power of its own. */
	if (bd)
		return !bd->props.brightness || bd->props.power != BACKLIGHT_POWER_ON;

	return !bl->brightness;
}

/* The backlight core passes any framebuffer's blank on, even while a client has the display. */
static bool auo_lvds_status_framebuffer_is_blanked(struct auo_lvds_backlight *bl)
{
	struct backlight_device *bd = auo_lvds_status_enabled_external(bl);

	return bd && (bd->props.state & BL_CORE_FBBLANK);
}

/* Whether the backlight is on, and if not, why. */
static const char *auo_lvds_status_of_backlight(struct auo_lvds_backlight *bl,
						const struct auo_lvds_sequence *seq)
{
	if (!bl->backend)
		return "not controlled: no backlight or pwms property";

	if (bl->error)
		return "off: a switch failed, see the kernel log";

	if (bl->stage != AUO_LVDS_STAGE_ON && !bl->enabled) {
		if (seq->state != AUO_LVDS_STATE_ENABLED)
			return "off: no video";
		if (seq->suspended || seq->shut_down)
			return "off: stopping";
	}

	if (auo_lvds_vdd_has_failed(bl->vdd))
		return "off: VDD has failed, see the kernel log";

	if (auo_lvds_status_user_wants_dark(bl))
		return "off: brightness is 0, or bl_power is off";

	if (auo_lvds_status_framebuffer_is_blanked(bl))
		return "off: the framebuffer is blanked, see consoleblank";

	if (bl->stage != AUO_LVDS_STAGE_ON)
		return "off: waiting for its turn in the sequence";

	return "on";
}

static void auo_lvds_status_show_power(struct seq_file *m, struct auo_lvds *auo)
{
	struct auo_lvds_sequence *seq = &auo->sequence;
	struct auo_lvds_backlight *bl = &auo->backlight;

	seq_printf(m, "state: %s\n", auo_lvds_state_names[READ_ONCE(seq->state)]);
	auo_lvds_status_show_rail(m, auo, auo_lvds_vdd_rail(&auo->vdd));
	if (gpiod_count(auo->panel.dev, "enable") > 0)
		seq_printf(m, "enable-gpios: %s\n",
			   str_on_off(auo_lvds_vdd_is_switched_on(&auo->vdd)));

	auo_lvds_status_show_rail(m, auo, &bl->vled);
	auo_lvds_status_show_rail(m, auo, &auo->ddc.rail);
	seq_printf(m, "light: %s\n", auo_lvds_status_of_backlight(bl, seq));
}

static void auo_lvds_status_show_range(struct seq_file *m, const char *name,
				       struct auo_lvds_range range, const char *unit)
{
	if (range.max)
		seq_printf(m, "%s: %u-%u%s\n", name, range.min, range.max, unit);
	else
		seq_printf(m, "%s: %u%s or more\n", name, range.min, unit);
}

static void auo_lvds_status_show_timing(struct seq_file *m, const struct auo_lvds_modes *modes)
{
	const struct auo_lvds_model *model = modes->model;
	struct auo_lvds_range clock_khz = model->clock_khz;
	struct display_timing timing;

	auo_lvds_timing_ranges(model, &timing);
	clock_khz.min = timing.pixelclock.min / 1000;

	seq_printf(m, "panel-timing: %s\n", modes->has_override ? "in use" : "not in use");
	seq_printf(m, "active: %ux%u\n", model->hactive, model->vactive);
	auo_lvds_status_show_range(m, "clock", clock_khz, " kHz");
	auo_lvds_status_show_range(m, "htotal", model->htotal, "");
	auo_lvds_status_show_range(m, "vtotal", model->vtotal, "");
	auo_lvds_status_show_range(m, "frame rate", model->frame_rate_hz, " Hz");
}

static void auo_lvds_status_show_inputs(struct seq_file *m, const struct auo_lvds_model *model)
{
	seq_printf(m, "channels: %u\n", model->channels);
	auo_lvds_status_show_range(m, "VDD level", model->vdd_uv, " uV");
	if (!auo_lvds_has_leds(model))
		return;

	auo_lvds_status_show_range(m, "VLED level", model->vled_uv, " uV");
	auo_lvds_status_show_range(m, "PWM frequency", model->pwm_hz, " Hz");
	seq_printf(m, "PWM duty: %u-100 %%\n", model->pwm_min_percent);
}

static void auo_lvds_status_show_running_mode(struct seq_file *m,
					      struct auo_lvds_running_mode *running)
{
	const struct drm_display_mode *mode = &running->mode;
	char reason[AUO_LVDS_TIMING_REASON_SIZE];

	guard(mutex)(&running->lock);

	if (!running->is_known) {
		seq_puts(m, "running mode: none known\n");
		return;
	}

	seq_printf(m, "running mode: %ux%u, %d kHz, htotal %u, vtotal %u, %d Hz\n", mode->hdisplay,
		   mode->vdisplay, mode->clock, mode->htotal, mode->vtotal,
		   drm_mode_vrefresh(mode));

	if (auo_lvds_mode_is_legal(running->model, mode, reason))
		seq_puts(m, "mode is legal: yes\n");
	else
		seq_printf(m, "mode is legal: no, %s\n", reason);
}

/* One cell of the table of intervals: milliseconds, or a dash for a figure that is not @known. */
static void auo_lvds_status_show_ms(struct seq_file *m, u64 us, bool known)
{
	u32 fraction;
	u64 ms = div_u64_rem(us, USEC_PER_MSEC, &fraction);

	if (known)
		seq_printf(m, " %7llu.%03u", ms, fraction);
	else
		seq_printf(m, " %11s", "-");
}

static void auo_lvds_status_show_intervals(struct seq_file *m, struct auo_lvds *auo)
{
	unsigned int i;

	seq_printf(m, "%-22s %11s %11s %11s\n", "interval, ms", "last", "min", "max");

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		const struct auo_lvds_delay *delay = auo_lvds_limits(&auo->timeline, i);
		ktime_t measured = atomic64_read(&auo->extras->measured[i]);

		/* It has no limit, as the LEDs' intervals of a CCFL model. */
		if (!auo_lvds_least_us(delay) && !auo_lvds_has_maximum(delay))
			continue;

		seq_printf(m, "%-9s to %-9s", auo_lvds_step_names[auo_lvds_interval_starts[i]],
			   auo_lvds_step_names[auo_lvds_interval_ends[i]]);
		auo_lvds_status_show_ms(m, ktime_to_us(measured), measured != 0);
		auo_lvds_status_show_ms(m, auo_lvds_least_us(delay), true);
		auo_lvds_status_show_ms(m, delay->max_us, auo_lvds_has_maximum(delay));
		seq_putc(m, '\n');
	}
}

static int auo_lvds_status_show(struct seq_file *m, void *unused)
{
	struct auo_lvds *auo = m->private;

	seq_printf(m, "model: %s\n", auo->model->name);
	seq_printf(m, "identified by: %s\n", auo_lvds_status_identified_by(auo));
	auo_lvds_status_show_power(m, auo);
	seq_putc(m, '\n');
	auo_lvds_status_show_timing(m, &auo->modes);
	auo_lvds_status_show_running_mode(m, &auo->extras->running_mode);
	seq_putc(m, '\n');
	auo_lvds_status_show_inputs(m, auo->model);
	seq_putc(m, '\n');
	auo_lvds_status_show_intervals(m, auo);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_status);

void auo_lvds_status_add(struct auo_lvds *auo)
{
	debugfs_create_file(dev_name(auo->panel.dev), 0444, auo_lvds_status_dir, auo,
			    &auo_lvds_status_fops);
}

void auo_lvds_status_remove(struct auo_lvds *auo)
{
	debugfs_lookup_and_remove(dev_name(auo->panel.dev), auo_lvds_status_dir);
}

void auo_lvds_status_init(void)
{
	auo_lvds_status_dir = debugfs_create_dir(AUO_LVDS_DRIVER_NAME, NULL);
}

void auo_lvds_status_exit(void)
{
	debugfs_remove(auo_lvds_status_dir);
}
