// SPDX-License-Identifier: GPL-2.0-only
/*
 * The datasheets' figures.
 *
 * The datasheets count per channel and DRM counts the whole line, so clocks and
 * horizontal figures are doubled here. The meaning of each T symbol is inferred
 * from the datasheets' tables, as their timing diagrams were not available.
 */

#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/module.h>

#include "model.h"

#define MS 1000

static const struct auo_lvds_delay ccfl_delays[AUO_LVDS_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO]		= { .max = 50 * MS, .ramp = 10 * MS },	/* T2, T1 */
	[AUO_LVDS_VIDEO_TO_LIGHT]	= { .min = 200 * MS },			/* T5 */
	[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { .min = 200 * MS },			/* T6 */
	[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { .max = 50 * MS },			/* T3 */
	[AUO_LVDS_VDD_OFF_TIME]		= { .min = 400 * MS, .ramp = 10 * MS },	/* T4, T7 */
};

static const struct auo_lvds_delay b173hw01_delays[AUO_LVDS_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO]		= { .min = 5 * MS, .max = 50 * MS,	/* T2 */
					    .ramp = 10 * MS },			/* T1 */
	[AUO_LVDS_VIDEO_TO_LIGHT]	= { .min = 200 * MS },			/* T5 */
	[AUO_LVDS_VLED_TO_PWM]		= { .min = 10 * MS },			/* T8 */
	[AUO_LVDS_PWM_TO_LIGHT]		= { .min = 10 * MS },			/* T9 */
	[AUO_LVDS_DARK_TO_PWM_OFF]	= { .min = 10 * MS },			/* T10 */
	[AUO_LVDS_PWM_TO_VLED_OFF]	= { .min = 10 * MS },			/* T11 */
	[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { .min = 200 * MS },			/* T6 */
	[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { .min = MS / 2, .max = 50 * MS },	/* T3 */
	[AUO_LVDS_VDD_OFF_TIME]		= { .min = 400 * MS, .ramp = 10 * MS },	/* T4, T7 */
};

static const struct auo_lvds_delay b173hw02_delays[AUO_LVDS_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO]		= { .max = 50 * MS, .ramp = 10 * MS },	/* T2, T1 */
	[AUO_LVDS_VIDEO_TO_LIGHT]	= { .min = 200 * MS },			/* T3 */
	[AUO_LVDS_VLED_TO_PWM]		= { .min = 10 * MS, .ramp = 10 * MS },	/* T8, T12 */
	[AUO_LVDS_PWM_TO_LIGHT]		= { .min = 10 * MS, .max = 180 * MS },	/* T9 */
	[AUO_LVDS_DARK_TO_PWM_OFF]	= { .min = 10 * MS, .max = 180 * MS },	/* T10 */
	[AUO_LVDS_PWM_TO_VLED_OFF]	= { .min = 10 * MS },			/* T11 */
	[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { .min = 200 * MS },			/* T4 */
	[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { .max = 50 * MS },			/* T5 */
	[AUO_LVDS_VDD_OFF_TIME]		= { .min = 500 * MS, .ramp = 10 * MS },	/* T7, T6 */
};

static const struct auo_lvds_model b170pw03 = {
	.name = "B170PW03",
	.short_name = "B170PW3",
	.products = { 0x3187, 0x3287, 0x3387, 0x3487, 0x3587 },
	.hactive = 1440,
	.vactive = 900,
	.width_mm = 367,
	.height_mm = 230,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.clock = { 40000, 170000 },
	/* The datasheet's least line, 1680, is too short for its own least blanking. */
	.htotal = { 1720, 2048 },
	.vtotal = { 911, 2048 },
	.modes = {
		{ 96300, { 64, 32, 224 }, { 3, 3, 6 } },
	},
	.delays = ccfl_delays,
};

static const struct auo_lvds_model b170pw04 = {
	.name = "B170PW04",
	.short_name = "B170PW4",
	.products = { 0x4087 },
	.hactive = 1440,
	.vactive = 900,
	.width_mm = 367,
	.height_mm = 230,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.clock = { 0, 120400 },
	.htotal = { 1520, 2048 },
	.vtotal = { 904, 2048 },
	.modes = {
		{ 96300, { 64, 32, 224 }, { 3, 3, 6 } },
	},
	.delays = ccfl_delays,
};

static const struct auo_lvds_model b170uw01 = {
	.name = "B170UW01",
	.short_name = "B170UW1",
	.products = { 0x1088, 0x1188 },
	.hactive = 1920,
	.vactive = 1200,
	.width_mm = 367,
	.height_mm = 230,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	/* The limits are TBD, so nothing above the typical clock is allowed. */
	.clock = { 0, 157500 },
	.htotal = { 2000, 4096 },
	.vtotal = { 1208, 2048 },
	.min_hz = 50,
	.modes = {
		/* From real units: the datasheet's EDID gives 61.7 Hz. */
		{ 157000, { 48, 32, 100 }, { 3, 6, 37 } },
		{ 148500, { 32, 32, 48 }, { 3, 6, 9 } },
		{ 131000, { 48, 32, 100 }, { 3, 6, 37 } },
	},
	.delays = ccfl_delays,
};

static const struct auo_lvds_model b173hw01 = {
	.name = "B173HW01",
	.short_name = "B173HW1",
	/* Not 0x119d: that is the eDP B173HTN01. */
	.products = { 0x109d, 0x149d, 0x159d },
	.hactive = 1920,
	.vactive = 1080,
	.width_mm = 382,
	.height_mm = 215,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.clock = { 129260, 170000 },
	.htotal = { 1980, 0 },
	.vtotal = { 1088, 0 },
	.min_hz = 50,
	.has_leds = true,
	.modes = {
		{ 142400, { 108, 48, 24 }, { 10, 10, 30 } },
		{ 148500, { 88, 44, 148 }, { 4, 5, 36 } },
		{ 130000, { 88, 44, 148 }, { 4, 5, 91 } },
	},
	.delays = b173hw01_delays,
};

static const struct auo_lvds_model b173hw02 = {
	.name = "B173HW02",
	.short_name = "B173HW0",
	.products = { 0x209d, 0x219d },
	.hactive = 1920,
	.vactive = 1080,
	.width_mm = 382,
	.height_mm = 215,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.clock = { 100000, 170000 },
	.htotal = { 1980, 0 },
	.vtotal = { 1088, 1680 },
	.min_hz = 50,
	.has_leds = true,
	.modes = {
		/* From real units: the datasheet's typical figures give 63.1 Hz. */
		{ 140000, { 48, 32, 100 }, { 3, 1, 18 } },
		{ 148500, { 88, 44, 148 }, { 4, 5, 36 } },
		{ 116000, { 48, 32, 100 }, { 3, 1, 18 } },
	},
	.delays = b173hw02_delays,
};

const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b170pw03", .data = &b170pw03 },
	{ .compatible = "auo,b170pw04", .data = &b170pw04 },
	{ .compatible = "auo,b170uw01", .data = &b170uw01 },
	{ .compatible = "auo,b173hw01", .data = &b173hw01 },
	{ .compatible = "auo,b173hw02", .data = &b173hw02 },
	/* Whichever the EDID names. Stays last, as it ends the list of models. */
	{ .compatible = "auo,b17-lvds" },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);

/* Count up from 0 until this returns NULL. */
const struct auo_lvds_model *auo_lvds_model(unsigned int index)
{
	return auo_lvds_of_match[index].data;
}

/* Tighten zeroed @delays to a sequence that suits every model. */
void auo_lvds_strictest_delays(struct auo_lvds_delay *delays)
{
	const struct auo_lvds_model *model;
	unsigned int index, i;

	for (index = 0; (model = auo_lvds_model(index)); index++) {
		for (i = 0; i < AUO_LVDS_INTERVALS; i++) {
			delays[i].min = max(delays[i].min, model->delays[i].min);
			delays[i].max = min_not_zero(delays[i].max, model->delays[i].max);
			delays[i].ramp = max(delays[i].ramp, model->delays[i].ramp);
		}
	}
}
