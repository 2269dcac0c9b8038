// SPDX-License-Identifier: GPL-2.0-only

#include "spec.h"

#define LIGHT_DELAY_US		200000
#define LED_STEP_US		10000
#define VIDEO_WINDOW_US		50000

const struct auo_spec auo_specs[AUO_MODELS] = {
	[B170PW03] = {
		"B170PW03", "auo,b170pw03", 1440, 900, 367, 230,
		40000, 170000, 1720, 2048, 911, 2048, 0, 96300, 1760, 912,
		false, 10000, 0, 0, 0, 410000,
	},
	[B170PW04] = {
		"B170PW04", "auo,b170pw04", 1440, 900, 367, 230,
		0, 120400, 1520, 2048, 904, 2048, 0, 96300, 1760, 912,
		false, 10000, 0, 0, 0, 410000,
	},
	[B170UW01] = {
		"B170UW01", "auo,b170uw01", 1920, 1200, 367, 230,
		0, 157500, 2000, 4096, 1208, 2048, 50, 157000, 2100, 1246,
		false, 10000, 0, 0, 0, 410000,
	},
	[B173HW01] = {
		"B173HW01", "auo,b173hw01", 1920, 1080, 382, 215,
		129260, 170000, 1980, 0, 1088, 0, 50, 142400, 2100, 1130,
		true, 15000, 10000, 0, 500, 410000,
	},
	[B173HW02] = {
		"B173HW02", "auo,b173hw02", 1920, 1080, 382, 215,
		100000, 170000, 1980, 0, 1088, 1680, 50, 140000, 2100, 1102,
		true, 10000, 20000, 180000, 0, 510000,
	},
};

static bool between(s64 value, u32 min, u32 max)
{
	return value >= min && (!max || value <= max);
}

bool auo_mode_is_legal(const struct auo_spec *spec, const struct drm_display_mode *mode)
{
	return mode->hdisplay == spec->width && mode->vdisplay == spec->height &&
	       between(mode->clock, max(spec->min_khz, 1U), spec->max_khz) &&
	       between(mode->htotal, spec->min_htotal, spec->max_htotal) &&
	       between(mode->vtotal, spec->min_vtotal, spec->max_vtotal) &&
	       mode->clock * 1000ULL >= (u64)spec->min_hz * mode->htotal * mode->vtotal &&
	       mode->hdisplay <= mode->hsync_start && mode->hsync_start <= mode->hsync_end &&
	       mode->hsync_end <= mode->htotal &&
	       !((mode->hsync_start | mode->hsync_end | mode->htotal) & 1) &&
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
	return pins->light == OWN_LIGHT ? PIN_PWM : auo_light_pin(pins);
}

/* A PWM may take a period to obey, so that is added to the intervals next to it. */
static void judge_rise(struct auo_pins *pins, enum auo_pin pin)
{
	const struct auo_spec *spec = pins->spec;

	if (pin == PIN_VDD)
		demand(pins, "VDD off time", PIN_VDD, false, spec->off_time, 0);
	if (pin == PIN_VIDEO)
		demand(pins, "VDD to video", PIN_VDD, true, spec->vdd_to_video,
		       pins->loose_video ? 0 : VIDEO_WINDOW_US);
	if (pin == PIN_VLED || pin == PIN_PWM || pin == PIN_LED_EN)
		demand(pins, "VDD first", PIN_VDD, true, 0, 0);
	if (pin == first_led_pin(pins) && pins->has_vled)
		demand(pins, "VLED to PWM", PIN_VLED, true, spec->vled_to_pwm, 0);
	if (pin == auo_light_pin(pins))
		demand(pins, "video to light", PIN_VIDEO, true, LIGHT_DELAY_US, 0);
	if (pin == PIN_LED_EN && pins->light == OWN_LIGHT)
		demand(pins, "PWM to light", PIN_PWM, true, LED_STEP_US + pins->pwm_period_us,
		       spec->max_pwm_lead);
}

static void judge_fall(struct auo_pins *pins, enum auo_pin pin)
{
	bool was_lit = ktime_after(pins->fell[PIN_LED_EN], pins->rose[PIN_PWM]);
	u32 led_step_us = LED_STEP_US + pins->pwm_period_us;
	const struct auo_spec *spec = pins->spec;

	if (pin == PIN_PWM && pins->light == OWN_LIGHT)
		demand(pins, "light to PWM off", PIN_LED_EN, false, led_step_us,
		       was_lit ? spec->max_pwm_lead : 0);
	if (pin == PIN_VLED)
		demand(pins, "PWM to VLED off", first_led_pin(pins), false, led_step_us, 0);
	if (pin == PIN_VIDEO || pin == PIN_VDD)
		demand(pins, "light to video off", auo_light_pin(pins), false,
		       LIGHT_DELAY_US + (pins->light == PWM_ALONE ? pins->pwm_period_us : 0), 0);
	if (pin == PIN_VDD)
		demand(pins, "PWM before VDD", PIN_PWM, false, 0, 0);
	if (pin == PIN_VDD && !pins->lasting_video &&
	    ktime_after(pins->rose[PIN_VIDEO], pins->rose[PIN_VDD]))
		demand(pins, "video to VDD off", PIN_VIDEO, false, spec->video_to_vdd_off,
		       pins->loose_video ? 0 : VIDEO_WINDOW_US);
}

void auo_pin_set(struct auo_pins *pins, enum auo_pin pin, bool level)
{
	if (pins->level[pin] == level)
		return;

	if (!pins->unjudged)
		(level ? judge_rise : judge_fall)(pins, pin);

	pins->level[pin] = level;
	(level ? pins->rose : pins->fell)[pin] = ktime_get_boottime();
	pins->edges++;
}
