// SPDX-License-Identifier: GPL-2.0-only

#include <linux/media-bus-format.h>

#include "spec.h"

const struct auo_spec auo_specs[AUO_MODELS] = {
	[B170PW03] = {
		.name = "B170PW03",
		.compatible = "auo,b170pw03",
		.is_b17 = true,
		.width = 1440,
		.height = 900,
		.width_mm = 367,
		.height_mm = 230,
		.channels = 2,
		.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
		.bpc = 6,
		.min_khz = 40000,
		.max_khz = 170000,
		.min_htotal = 1720,
		.max_htotal = 2048,
		.min_vtotal = 911,
		.max_vtotal = 2048,
		.preferred_khz = 96300,
		.preferred_htotal = 1760,
		.preferred_vtotal = 912,
		.num_modes = 1,
		.vdd_to_video = { .min = 10000, .max = 50000 },
		.video_to_light = 200000,
		.light_to_video_off = 200000,
		.video_to_vdd_off = { .max = 50000 },
		.off_time = 410000,
	},
	[B170PW04] = {
		.name = "B170PW04",
		.compatible = "auo,b170pw04",
		.is_b17 = true,
		.width = 1440,
		.height = 900,
		.width_mm = 367,
		.height_mm = 230,
		.channels = 2,
		.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
		.bpc = 6,
		.max_khz = 120400,
		.min_htotal = 1520,
		.max_htotal = 2048,
		.min_vtotal = 904,
		.max_vtotal = 2048,
		.preferred_khz = 96300,
		.preferred_htotal = 1760,
		.preferred_vtotal = 912,
		.num_modes = 1,
		.vdd_to_video = { .min = 10000, .max = 50000 },
		.video_to_light = 200000,
		.light_to_video_off = 200000,
		.video_to_vdd_off = { .max = 50000 },
		.off_time = 410000,
	},
	[B170UW01] = {
		.name = "B170UW01",
		.compatible = "auo,b170uw01",
		.is_b17 = true,
		.width = 1920,
		.height = 1200,
		.width_mm = 367,
		.height_mm = 230,
		.channels = 2,
		.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
		.bpc = 6,
		.max_khz = 157500,
		.min_htotal = 2000,
		.max_htotal = 4096,
		.min_vtotal = 1208,
		.max_vtotal = 2048,
		.min_hz = 50,
		.preferred_khz = 157000,
		.preferred_htotal = 2100,
		.preferred_vtotal = 1246,
		.num_modes = 3,
		.vdd_to_video = { .min = 10000, .max = 50000 },
		.video_to_light = 200000,
		.light_to_video_off = 200000,
		.video_to_vdd_off = { .max = 50000 },
		.off_time = 410000,
	},
	[B173HW01] = {
		.name = "B173HW01",
		.compatible = "auo,b173hw01",
		.is_b17 = true,
		.width = 1920,
		.height = 1080,
		.width_mm = 382,
		.height_mm = 215,
		.channels = 2,
		.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
		.bpc = 6,
		.min_khz = 129260,
		.max_khz = 170000,
		.min_htotal = 1980,
		.min_vtotal = 1088,
		.min_hz = 50,
		.preferred_khz = 142400,
		.preferred_htotal = 2100,
		.preferred_vtotal = 1130,
		.num_modes = 3,
		.leds = true,
		.vdd_to_video = { .min = 15000, .max = 50000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_light = { .min = 10000 },
		.light_to_pwm_off = { .min = 10000 },
		.pwm_to_vled_off = { .min = 10000 },
		.video_to_light = 200000,
		.light_to_video_off = 200000,
		.video_to_vdd_off = { .min = 500, .max = 50000 },
		.off_time = 410000,
	},
	[B173HW02] = {
		.name = "B173HW02",
		.compatible = "auo,b173hw02",
		.is_b17 = true,
		.width = 1920,
		.height = 1080,
		.width_mm = 382,
		.height_mm = 215,
		.channels = 2,
		.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
		.bpc = 6,
		.min_khz = 100000,
		.max_khz = 170000,
		.min_htotal = 1980,
		.min_vtotal = 1088,
		.max_vtotal = 1680,
		.min_hz = 50,
		.preferred_khz = 140000,
		.preferred_htotal = 2100,
		.preferred_vtotal = 1102,
		.num_modes = 3,
		.leds = true,
		.vdd_to_video = { .min = 10000, .max = 50000 },
		.vled_to_pwm = { .min = 20000 },
		.pwm_to_light = { .min = 10000, .max = 180000 },
		.light_to_pwm_off = { .min = 10000, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000 },
		.video_to_light = 200000,
		.light_to_video_off = 200000,
		.video_to_vdd_off = { .max = 50000 },
		.off_time = 510000,
	},
};

static bool between(s64 value, u32 min, u32 max)
{
	return value >= min && (!max || value <= max);
}

bool auo_mode_is_legal(const struct auo_spec *spec, const struct drm_display_mode *mode)
{
	u64 pixels = (u64)mode->htotal * mode->vtotal;

	return mode->hdisplay == spec->width && mode->vdisplay == spec->height &&
	       between(mode->clock, max(spec->min_khz, 1U), spec->max_khz) &&
	       between(mode->htotal, spec->min_htotal, spec->max_htotal) &&
	       between(mode->vtotal, spec->min_vtotal, spec->max_vtotal) &&
	       mode->clock * 1000ULL >= spec->min_hz * pixels &&
	       (!spec->max_hz || mode->clock * 1000ULL <= spec->max_hz * pixels) &&
	       mode->hdisplay <= mode->hsync_start && mode->hsync_start <= mode->hsync_end &&
	       mode->hsync_end <= mode->htotal &&
	       !((mode->hsync_start | mode->hsync_end | mode->htotal) % spec->channels) &&
	       !(mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN));
}

/* @pin has been at @level for between @min_us and @max_us. */
static void demand(struct auo_pins *pins, const char *rule, enum auo_pin pin, bool level,
		   u32 min_us, u32 max_us)
{
	s64 us = ktime_us_delta(ktime_get_boottime(), level ? pins->rose[pin] : pins->fell[pin]);

	KUNIT_EXPECT_EQ_MSG(pins->test, pins->level[pin], level, "%s: out of order", rule);
	KUNIT_EXPECT_TRUE_MSG(pins->test, between(us, min_us, pins->minima_only ? 0 : max_us),
			      "%s: %lld us", rule, us);
}

/* The LED pin that is next to VLED in the sequence. */
static enum auo_pin first_led_pin(const struct auo_pins *pins)
{
	return pins->light == BOTH_PINS ? PIN_PWM : auo_backlight_pin(pins);
}

/* A PWM may take a period to obey, so that is added to the intervals next to it. */
static void judge_rise(struct auo_pins *pins, enum auo_pin pin)
{
	const struct auo_spec *spec = pins->spec;

	if (pin == PIN_VDD)
		demand(pins, "VDD off time", PIN_VDD, false, spec->off_time, 0);
	if (pin == PIN_VIDEO)
		demand(pins, "VDD to video", PIN_VDD, true, spec->vdd_to_video.min,
		       pins->loose_video ? 0 : spec->vdd_to_video.max);
	if (pin == PIN_VLED || pin == PIN_PWM || pin == PIN_LED_EN)
		demand(pins, "VDD first", PIN_VDD, true, 0, 0);
	if (pin == first_led_pin(pins) && pins->has_vled)
		demand(pins, "VLED to PWM", PIN_VLED, true, spec->vled_to_pwm.min,
		       spec->vled_to_pwm.max);
	if (pin == auo_backlight_pin(pins))
		demand(pins, "video to light", PIN_VIDEO, true, spec->video_to_light, 0);
	if (pin == PIN_LED_EN && pins->light == BOTH_PINS)
		demand(pins, "PWM to light", PIN_PWM, true,
		       spec->pwm_to_light.min + pins->pwm_period_us, spec->pwm_to_light.max);
}

static void judge_fall(struct auo_pins *pins, enum auo_pin pin)
{
	bool was_lit = ktime_after(pins->fell[PIN_LED_EN], pins->rose[PIN_PWM]);
	bool pwm_ran = ktime_after(pins->rose[first_led_pin(pins)], pins->rose[PIN_VLED]);
	u32 off_lag_us = pins->light == PWM_ALONE ? pins->pwm_period_us : 0;
	const struct auo_spec *spec = pins->spec;

	if (pin == PIN_PWM && pins->light == BOTH_PINS)
		demand(pins, "light to PWM off", PIN_LED_EN, false,
		       spec->light_to_pwm_off.min + pins->pwm_period_us,
		       was_lit ? spec->light_to_pwm_off.max : 0);
	if (pin == PIN_VLED)
		demand(pins, "PWM to VLED off", first_led_pin(pins), false,
		       spec->pwm_to_vled_off.min + pins->pwm_period_us,
		       pwm_ran ? spec->pwm_to_vled_off.max : 0);
	if (pin == PIN_VIDEO || pin == PIN_VDD)
		demand(pins, "light to video off", auo_backlight_pin(pins), false,
		       spec->light_to_video_off + off_lag_us, 0);
	if (pin == PIN_VDD)
		demand(pins, "PWM before VDD", PIN_PWM, false, 0, 0);
	if (pin == PIN_VDD && !pins->lasting_video &&
	    ktime_after(pins->rose[PIN_VIDEO], pins->rose[PIN_VDD]))
		demand(pins, "video to VDD off", PIN_VIDEO, false, spec->video_to_vdd_off.min,
		       pins->loose_video ? 0 : spec->video_to_vdd_off.max);
}

void auo_pin_set(struct auo_pins *pins, enum auo_pin pin, bool level)
{
	if (pins->level[pin] == level)
		return;

	if (level) {
		if (!pins->unjudged)
			judge_rise(pins, pin);
		pins->rose[pin] = ktime_get_boottime();
	} else {
		if (!pins->unjudged)
			judge_fall(pins, pin);
		pins->fell[pin] = ktime_get_boottime();
	}

	pins->level[pin] = level;
	pins->edges++;
}
