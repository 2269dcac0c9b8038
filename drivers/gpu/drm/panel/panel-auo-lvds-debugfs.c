// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's state, for whoever wonders why it is dark.
 *
 * Not .debugfs_init: only some controllers call it, and its files outlive us.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>
#include <linux/string_choices.h>

#include <video/display_timing.h>

#include "panel-auo-lvds.h"

static const char *model_source(const struct auo_lvds *auo)
{
	if (!auo->edid)
		return auo->ddc ? "device tree, as the EDID was of no use" : "device tree";
	if (!auo->named)
		return "EDID";

	return auo->named == auo->model ? "device tree and EDID" : "EDID, against the device tree";
}

static void show_rail(struct seq_file *m, const char *name, const struct auo_lvds_rail *rail)
{
	int up = rail->supply ? regulator_is_enabled(rail->supply) : 0;

	if (!rail->supply)
		seq_printf(m, "%s: not controlled\n", name);
	else
		seq_printf(m, "%s: %s%s\n", name, up < 0 ? "unreadable" : str_on_off(up),
			   up > 0 && !rail->held ? ", but not by us" : "");
}

static const char *light_state(const struct auo_lvds *auo)
{
	const struct auo_lvds_light *light = &auo->light;

	if (!light->external && !light->pwm)
		return "not controlled: no backlight or pwms property";
	if (light->error)
		return "off: a switch failed, see the kernel log";
	if (light->stage != AUO_LVDS_LIT && light->permit != AUO_LVDS_LIGHT_ALLOWED)
		return auo->power.state == AUO_LVDS_ENABLED ? "off: stopping" : "off: no video";
	if (!light->level || (light->external && light->stage == AUO_LVDS_LIT &&
			      !backlight_get_brightness(light->external)))
		return "off: brightness is 0, or bl_power is off";

	return light->stage == AUO_LVDS_LIT ? "on" : "off: waiting for its turn in the sequence";
}

static void show_total(struct seq_file *m, const char *name, const struct auo_lvds_range *range)
{
	if (range->max)
		seq_printf(m, "%s: %u-%u\n", name, range->min, range->max);
	else
		seq_printf(m, "%s: %u or more\n", name, range->min);
}

static int status_show(struct seq_file *m, void *unused)
{
	static const char states[][21] = {
		[AUO_LVDS_OFF] = "off",
		[AUO_LVDS_INHERITED] = "left on by the boot",
		[AUO_LVDS_PREPARED] = "prepared",
		[AUO_LVDS_ENABLED] = "enabled",
	};
	struct auo_lvds *auo = m->private;
	const struct auo_lvds_model *model = auo->model;
	struct display_timing timing;

	seq_printf(m, "model: %s\nidentified by: %s\n", model->name, model_source(auo));

	scoped_guard(mutex, &auo->power.lock) {
		guard(mutex)(&auo->light.lock);

		seq_printf(m, "state: %s\n", states[auo->power.state]);
		show_rail(m, "VDD", &auo->power.vdd);
		if (auo->power.enable_gpio)
			seq_printf(m, "enable-gpios: %s\n", str_on_off(auo->power.gpio_on));
		show_rail(m, "VLED", &auo->light.vled);
		show_rail(m, "EDID supply", &auo->edid_rail);
		seq_printf(m, "light: %s\n", light_state(auo));
	}

	auo_lvds_fill_timing(model, &timing);
	seq_printf(m, "\npanel-timing: %s\nactive: %ux%u\nclock: %u-%u kHz\n",
		   auo->override.pixelclock ? "in use" : "not in use", model->hactive,
		   model->vactive, timing.pixelclock.min / 1000, model->clock.max);
	show_total(m, "htotal", &model->htotal);
	show_total(m, "vtotal", &model->vtotal);
	seq_printf(m, "frame rate: %u Hz or more\n\n", model->min_hz);
	auo_lvds_timeline_show(auo, m);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

static void remove_file(void *file)
{
	debugfs_remove(file);
}

int auo_lvds_debugfs_add(struct auo_lvds *auo, struct dentry *parent)
{
	struct dentry *file;

	file = debugfs_create_file(dev_name(auo->dev), 0444, parent, auo, &status_fops);

	return devm_add_action_or_reset(auo->dev, remove_file, file);
}
