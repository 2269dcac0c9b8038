// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "levels.h"

/* Of AUO_LVDS_PWM_LEVELS. Other tables start at the same share of theirs. */
#define AUO_LVDS_USUAL_LEVEL		200

/* A table is linear if it strays from a line by no more than this share of its rise. */
#define AUO_LVDS_LINEAR_PERCENT		5

/* Interpolated in whole numbers, as pwm-backlight does, so that a table keeps its duty cycles. */
static u32 auo_lvds_table_value(const struct auo_lvds_levels *levels, unsigned int level)
{
	const u32 *entry = &levels->table[level / levels->steps];
	u32 step = level % levels->steps;

	if (!step)
		return entry[0];

	return entry[0] + mul_u64_u32_div(entry[1] - entry[0], step, levels->steps);
}

u32 auo_lvds_level_duty(const struct auo_lvds_levels *levels, unsigned int level, u32 least,
			u32 period)
{
	u32 duty;

	if (!level)
		return 0;

	if (!levels->table)
		return least + mul_u64_u32_div(period - least, level - 1, levels->full - 1);

	duty = mul_u64_u32_div(period, auo_lvds_table_value(levels, level),
			       auo_lvds_table_value(levels, levels->full));

	return max(duty, least);
}

unsigned int auo_lvds_nearest_level(const struct auo_lvds_levels *levels, u32 duty, u32 least,
				    u32 period)
{
	unsigned int below = 0, above = levels->full;

	while (above - below > 1) {
		unsigned int middle = below + (above - below) / 2;

		if (auo_lvds_level_duty(levels, middle, least, period) < duty)
			below = middle;
		else
			above = middle;
	}

	if (below && duty - auo_lvds_level_duty(levels, below, least, period) <
		     auo_lvds_level_duty(levels, above, least, period) - duty)
		return below;

	return above;
}

/* The table is straight between its entries, so it strays most at one of them. */
bool auo_lvds_levels_are_linear(const struct auo_lvds_levels *levels)
{
	unsigned int level;
	u32 first, rise;

	if (!levels->table)
		return true;

	first = auo_lvds_table_value(levels, 1);
	rise = auo_lvds_table_value(levels, levels->max) - first;

	for (level = levels->steps; level < levels->max; level += levels->steps) {
		s64 on_line = first + mul_u64_u32_div(rise, level - 1, levels->max - 1);
		s64 astray = on_line - auo_lvds_table_value(levels, level);

		if (abs(astray) > mul_u64_u32_div(rise, AUO_LVDS_LINEAR_PERCENT, 100))
			return false;
	}

	return true;
}

static bool auo_lvds_table_rises(const u32 *table, unsigned int count)
{
	unsigned int i;

	for (i = 1; i < count; i++)
		if (table[i] < table[i - 1])
			return false;

	return table[count - 1] > 0;
}

static int auo_lvds_parse_table(struct auo_lvds_levels *levels, struct device *dev)
{
	int count = device_property_count_u32(dev, "brightness-levels");
	int ret;

	if (count < 2)
		return dev_err_probe(dev, -EINVAL,
				     "brightness-levels: expected two values or more\n");

	levels->table = devm_kcalloc(dev, count, sizeof(*levels->table), GFP_KERNEL);
	if (!levels->table)
		return -ENOMEM;

	ret = device_property_read_u32_array(dev, "brightness-levels", levels->table, count);
	if (ret)
		return ret;

	/* A falling table stands for an inverter, behind which our "off" would be full on. */
	if (!auo_lvds_table_rises(levels->table, count))
		return dev_err_probe(dev, -EINVAL,
				     "brightness-levels: expected values that never fall, and end above 0\n");

	if (device_property_present(dev, "num-interpolated-steps"))
		ret = device_property_read_u32(dev, "num-interpolated-steps", &levels->steps);
	if (ret || levels->steps > INT_MAX / (count - 1))
		return dev_err_probe(dev, -EINVAL, "num-interpolated-steps: expected 0 to %d\n",
				     INT_MAX / (count - 1));

	levels->steps = max(levels->steps, 1U);
	levels->full = (count - 1) * levels->steps;

	return 0;
}

/* A cap guards against heat, so one that is not understood is not passed over. */
static int auo_lvds_parse_cap(struct auo_lvds_levels *levels, struct device *dev)
{
	levels->max = levels->full;
	if (!device_property_present(dev, "max-brightness"))
		return 0;

	if (device_property_read_u32(dev, "max-brightness", &levels->max) || !levels->max ||
	    levels->max > levels->full)
		return dev_err_probe(dev, -EINVAL, "max-brightness: expected a level, 1 to %u\n",
				     levels->full);

	return 0;
}

static void auo_lvds_parse_default(struct auo_lvds_levels *levels, struct device *dev,
				   const char *name)
{
	u32 level;

	if (!device_property_present(dev, name))
		return;

	if (device_property_read_u32(dev, name, &level) || level > levels->full)
		dev_warn(dev, "%s: expected 0 to %u; ignored\n", name, levels->full);
	else
		levels->initial = min(level, levels->max);
}

static void auo_lvds_warn_if_unused(struct device *dev, const char *name, const char *needed)
{
	if (device_property_present(dev, name))
		dev_warn(dev, "%s: expected %s with it; ignored\n", name, needed);
}

int auo_lvds_levels_parse(struct auo_lvds_levels *levels, struct device *dev, unsigned int full)
{
	int ret;

	levels->full = full;
	if (full < AUO_LVDS_PWM_LEVELS) {
		auo_lvds_warn_if_unused(dev, "brightness-levels", "pwms");
	} else if (device_property_present(dev, "brightness-levels")) {
		ret = auo_lvds_parse_table(levels, dev);
		if (ret)
			return ret;
	} else {
		auo_lvds_warn_if_unused(dev, "num-interpolated-steps", "brightness-levels");
	}

	/* Any level above 0 lets another driver's backlight on. */
	if (!full) {
		auo_lvds_warn_if_unused(dev, "max-brightness", "pwms");
		levels->usual = 1;
		levels->initial = 1;
		return 0;
	}

	ret = auo_lvds_parse_cap(levels, dev);
	if (ret)
		return ret;

	levels->usual = DIV_ROUND_UP_ULL((u64)levels->full * AUO_LVDS_USUAL_LEVEL,
					 AUO_LVDS_PWM_LEVELS);
	levels->usual = min(levels->usual, levels->max);
	levels->initial = levels->usual;
	auo_lvds_parse_default(levels, dev, "default-brightness");
	auo_lvds_parse_default(levels, dev, "default-brightness-level");

	return 0;
}
