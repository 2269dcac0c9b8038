// SPDX-License-Identifier: GPL-2.0-only
/*
 * The datasheets' figures.
 *
 * The datasheets count per channel and DRM counts the whole line, so clocks and
 * horizontal figures are doubled here.
 *
 * Their timing diagrams were not available. B173HW02's T symbols are those in the
 * diagram of AUO's B116XW03, which has the same table. The others are inferred.
 */

#include <linux/kernel.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_connector.h>

#include <kunit/visibility.h>

#include "extras.h"
#include "model.h"

static const struct auo_lvds_delay auo_lvds_ccfl_delays[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = {
		.max_us = 50000,	/* T2 */
		.ramp_us = 10000,	/* T1 */
	},
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = {
		.min_us = 200000,	/* T5 */
	},
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = {
		.min_us = 200000,	/* T6 */
	},
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = {
		.max_us = 50000,	/* T3 */
	},
	[AUO_LVDS_VDD_OFF_TIME] = {
		.min_us = 400000,	/* T4 */
		.ramp_us = 10000,	/* T7 */
	},
};

static const struct auo_lvds_delay auo_lvds_b173hw01_delays[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = {
		.min_us = 5000,		/* T2 */
		.max_us = 50000,	/* T2 */
		.ramp_us = 10000,	/* T1 */
	},
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = {
		.min_us = 200000,	/* T5 */
	},
	[AUO_LVDS_VLED_TO_PWM] = {
		.min_us = 10000,	/* T8 */
	},
	[AUO_LVDS_PWM_TO_BACKLIGHT] = {
		.min_us = 10000,	/* T9 */
	},
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = {
		.min_us = 10000,	/* T10 */
	},
	[AUO_LVDS_PWM_TO_VLED_OFF] = {
		.min_us = 10000,	/* T11 */
	},
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = {
		.min_us = 200000,	/* T6 */
	},
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = {
		.min_us = 500,		/* T3 */
		.max_us = 50000,	/* T3 */
	},
	[AUO_LVDS_VDD_OFF_TIME] = {
		.min_us = 400000,	/* T4 */
		.ramp_us = 10000,	/* T7 */
	},
};

static const struct auo_lvds_delay auo_lvds_b173hw02_delays[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = {
		.max_us = 50000,	/* T2 */
		.ramp_us = 10000,	/* T1 */
	},
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = {
		.min_us = 200000,	/* T3 */
	},
	[AUO_LVDS_VLED_TO_PWM] = {
		.min_us = 10000,	/* T8 */
		.ramp_us = 10000,	/* T12 */
	},
	[AUO_LVDS_PWM_TO_BACKLIGHT] = {
		.min_us = 10000,	/* T9 */
		.max_us = 180000,	/* T9 */
	},
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = {
		.min_us = 10000,	/* T10 */
		.max_us = 180000,	/* T10 */
	},
	[AUO_LVDS_PWM_TO_VLED_OFF] = {
		.min_us = 10000,	/* T11 */
	},
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = {
		.min_us = 200000,	/* T4 */
	},
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = {
		.max_us = 50000,	/* T5 */
	},
	[AUO_LVDS_VDD_OFF_TIME] = {
		.min_us = 500000,	/* T7 */
		.ramp_us = 10000,	/* T6 */
	},
};

static const struct auo_lvds_mode auo_lvds_b170pw_modes[] = {
	{
		.clock_khz = 96300,
		.h = { .front = 64, .sync = 32, .back = 224 },
		.v = { .front = 3, .sync = 3, .back = 6 },
	},
};

static const struct auo_lvds_model auo_lvds_b170pw03 = {
	.name = "B170PW03",
	.short_name = "B170PW3",
	.edid_vendor = "AUO",
	.product_codes = { 0x3187, 0x3287, 0x3387, 0x3487, 0x3587 },
	.hactive = 1440,
	.vactive = 900,
	.width_mm = 367,
	.height_mm = 230,
	.channels = 2,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.clock_khz = { .min = 40000, .max = 170000 },
	/* The datasheet's least line, 1680, is too short for its own least blanking. */
	.htotal = { .min = 1720, .max = 2048 },
	.vtotal = { .min = 911, .max = 2048 },
	.vdd_uv = { .min = 3000000, .max = 3600000 },
	.modes = auo_lvds_b170pw_modes,
	.num_modes = ARRAY_SIZE(auo_lvds_b170pw_modes),
	.delays = auo_lvds_ccfl_delays,
};

static const struct auo_lvds_model auo_lvds_b170pw04 = {
	.name = "B170PW04",
	.short_name = "B170PW4",
	.edid_vendor = "AUO",
	.product_codes = { 0x4087 },
	.hactive = 1440,
	.vactive = 900,
	.width_mm = 367,
	.height_mm = 230,
	.channels = 2,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.clock_khz = { .max = 120400 },
	.htotal = { .min = 1520, .max = 2048 },
	.vtotal = { .min = 904, .max = 2048 },
	.vdd_uv = { .min = 3000000, .max = 3600000 },
	.modes = auo_lvds_b170pw_modes,
	.num_modes = ARRAY_SIZE(auo_lvds_b170pw_modes),
	.delays = auo_lvds_ccfl_delays,
};

static const struct auo_lvds_mode auo_lvds_b170uw01_modes[] = {
	{
		/* From real units: the datasheet's EDID gives 61.7 Hz. */
		.clock_khz = 157000,
		.h = { .front = 48, .sync = 32, .back = 100 },
		.v = { .front = 3, .sync = 6, .back = 37 },
	},
	{
		.clock_khz = 148500,
		.h = { .front = 32, .sync = 32, .back = 48 },
		.v = { .front = 3, .sync = 6, .back = 9 },
	},
	{
		.clock_khz = 131000,
		.h = { .front = 48, .sync = 32, .back = 100 },
		.v = { .front = 3, .sync = 6, .back = 37 },
	},
};

static const struct auo_lvds_model auo_lvds_b170uw01 = {
	.name = "B170UW01",
	.short_name = "B170UW1",
	.edid_vendor = "AUO",
	.product_codes = { 0x1088, 0x1188 },
	.hactive = 1920,
	.vactive = 1200,
	.width_mm = 367,
	.height_mm = 230,
	.channels = 2,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	/* The limits are TBD, so nothing above the typical clock is allowed. */
	.clock_khz = { .max = 157500 },
	.htotal = { .min = 2000, .max = 4096 },
	.vtotal = { .min = 1208, .max = 2048 },
	.frame_rate_hz = { .min = 50 },
	.vdd_uv = { .min = 3000000, .max = 3600000 },
	.modes = auo_lvds_b170uw01_modes,
	.num_modes = ARRAY_SIZE(auo_lvds_b170uw01_modes),
	.delays = auo_lvds_ccfl_delays,
};

static const struct auo_lvds_mode auo_lvds_b173hw01_modes[] = {
	{
		.clock_khz = 142400,
		.h = { .front = 108, .sync = 48, .back = 24 },
		.v = { .front = 10, .sync = 10, .back = 30 },
	},
	{
		.clock_khz = 148500,
		.h = { .front = 88, .sync = 44, .back = 148 },
		.v = { .front = 4, .sync = 5, .back = 36 },
	},
	{
		.clock_khz = 130000,
		.h = { .front = 88, .sync = 44, .back = 148 },
		.v = { .front = 4, .sync = 5, .back = 91 },
	},
};

static const struct auo_lvds_model auo_lvds_b173hw01 = {
	.name = "B173HW01",
	.short_name = "B173HW1",
	.edid_vendor = "AUO",
	/* Not 0x119d: that is the eDP B173HTN01. */
	.product_codes = { 0x109d, 0x149d, 0x159d },
	.hactive = 1920,
	.vactive = 1080,
	.width_mm = 382,
	.height_mm = 215,
	.channels = 2,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.clock_khz = { .min = 129260, .max = 170000 },
	.htotal = { .min = 1980 },
	.vtotal = { .min = 1088 },
	.frame_rate_hz = { .min = 50 },
	.vdd_uv = { .min = 3000000, .max = 3600000 },
	.vled_uv = { .min = 6000000, .max = 21000000 },
	.pwm_hz = { .min = 100, .max = 20000 },
	.pwm_min_percent = 5,
	.modes = auo_lvds_b173hw01_modes,
	.num_modes = ARRAY_SIZE(auo_lvds_b173hw01_modes),
	.delays = auo_lvds_b173hw01_delays,
};

static const struct auo_lvds_mode auo_lvds_b173hw02_modes[] = {
	{
		/* From real units: the datasheet's typical figures give 63.1 Hz. */
		.clock_khz = 140000,
		.h = { .front = 48, .sync = 32, .back = 100 },
		.v = { .front = 3, .sync = 1, .back = 18 },
	},
	{
		.clock_khz = 148500,
		.h = { .front = 88, .sync = 44, .back = 148 },
		.v = { .front = 4, .sync = 5, .back = 36 },
	},
	{
		.clock_khz = 116000,
		.h = { .front = 48, .sync = 32, .back = 100 },
		.v = { .front = 3, .sync = 1, .back = 18 },
	},
};

static const struct auo_lvds_model auo_lvds_b173hw02 = {
	.name = "B173HW02",
	.short_name = "B173HW0",
	.edid_vendor = "AUO",
	.product_codes = { 0x209d, 0x219d },
	.hactive = 1920,
	.vactive = 1080,
	.width_mm = 382,
	.height_mm = 215,
	.channels = 2,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.clock_khz = { .min = 100000, .max = 170000 },
	.htotal = { .min = 1980 },
	.vtotal = { .min = 1088, .max = 1680 },
	.frame_rate_hz = { .min = 50 },
	.vdd_uv = { .min = 3000000, .max = 3600000 },
	.vled_uv = { .min = 7000000, .max = 21000000 },
	.pwm_hz = { .min = 100, .max = 20000 },
	.pwm_min_percent = 5,
	.modes = auo_lvds_b173hw02_modes,
	.num_modes = ARRAY_SIZE(auo_lvds_b173hw02_modes),
	.delays = auo_lvds_b173hw02_delays,
};

const struct auo_lvds_model * const auo_lvds_b17_family[] = {
	&auo_lvds_b170pw03,
	&auo_lvds_b170pw04,
	&auo_lvds_b170uw01,
	&auo_lvds_b173hw01,
	&auo_lvds_b173hw02,
	NULL
};
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_b17_family);

const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b170pw03", .data = &auo_lvds_b170pw03 },
	{ .compatible = "auo,b170pw04", .data = &auo_lvds_b170pw04 },
	{ .compatible = "auo,b170uw01", .data = &auo_lvds_b170uw01 },
	{ .compatible = "auo,b173hw01", .data = &auo_lvds_b173hw01 },
	{ .compatible = "auo,b173hw02", .data = &auo_lvds_b173hw02 },
	/* Whichever of its family the EDID names. */
	{ .compatible = "auo,b17-lvds" },
#ifdef AUO_LVDS_OUT_OF_TREE
	{ .compatible = AUO_LVDS_DESCRIBED },
#endif
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_of_match);
