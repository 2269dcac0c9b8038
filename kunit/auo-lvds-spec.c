// SPDX-License-Identifier: GPL-2.0-only
/* What the panels demand, and the judge of every edge. */

#include <linux/media-bus-format.h>

#include "auo-lvds-test.h"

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

static bool is_legal(const struct auo_spec *spec, const struct drm_display_mode *mode)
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

/* What holds for every connector: legal modes, each once, the first preferred. */
struct drm_connector *auo_expect_legal_modes(struct auo_rig *rig)
{
	struct drm_connector *connector = auo_get_modes(rig);
	const struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *mode, *other;
	struct kunit *test = rig->test;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		KUNIT_EXPECT_TRUE_MSG(test, is_legal(rig->spec, mode), DRM_MODE_FMT,
				      DRM_MODE_ARG(mode));
		KUNIT_EXPECT_EQ(test, !!(mode->type & DRM_MODE_TYPE_PREFERRED),
				mode == auo_first_mode(connector));
		list_for_each_entry(other, &connector->probed_modes, head)
			KUNIT_EXPECT_EQ(test, drm_mode_match(mode, other, DRM_MODE_MATCH_TIMINGS |
							     DRM_MODE_MATCH_CLOCK), mode == other);
	}

	KUNIT_EXPECT_EQ(test, connector->connector_type, DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, info->bpc, 6);
	KUNIT_EXPECT_EQ(test, info->width_mm, rig->spec->width_mm);
	KUNIT_EXPECT_EQ(test, info->height_mm, rig->spec->height_mm);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);

	return connector;
}

/* @pin has been at @level for between @min_us and @max_us. */
static void demand(struct auo_rig *rig, const char *rule, enum auo_pin pin, bool level, u32 min_us,
		   u32 max_us)
{
	s64 us = ktime_us_delta(ktime_get_boottime(), level ? rig->rose[pin] : rig->fell[pin]);

	KUNIT_EXPECT_EQ_MSG(rig->test, rig->level[pin], level, "%s: out of order", rule);
	KUNIT_EXPECT_TRUE_MSG(rig->test, between(us, min_us, max_us), "%s: %lld us", rule, us);
}

static void judge_rise(struct auo_rig *rig, enum auo_pin pin)
{
	const struct auo_spec *spec = rig->spec;
	bool own = rig->light == OWN_LIGHT;

	if (pin == PIN_VDD)
		demand(rig, "VDD off time", PIN_VDD, false, spec->off_time, 0);
	if (pin == PIN_VIDEO)
		demand(rig, "VDD to video", PIN_VDD, true, spec->vdd_to_video,
		       rig->loose_video ? 0 : VIDEO_WINDOW_US);
	if (pin == PIN_PWM || pin == PIN_LED_EN)
		demand(rig, "VDD first", PIN_VDD, true, 0, 0);
	if (pin == (own ? PIN_PWM : PIN_LED_EN) && rig->has_vled)
		demand(rig, "VLED to PWM", PIN_VLED, true, spec->vled_to_pwm, 0);
	if (pin == PIN_LED_EN)
		demand(rig, "video to light", PIN_VIDEO, true, LIGHT_DELAY_US, 0);
	/* The PWM may take a period to obey. */
	if (pin == PIN_LED_EN && own)
		demand(rig, "PWM to light", PIN_PWM, true,
		       LED_STEP_US + (u32)rig->pwm.period / 1000, spec->max_pwm_lead);
}

static void judge_fall(struct auo_rig *rig, enum auo_pin pin)
{
	const struct auo_spec *spec = rig->spec;
	u32 led_step_us = LED_STEP_US + (u32)rig->pwm.period / 1000;
	bool was_lit = ktime_after(rig->fell[PIN_LED_EN], rig->rose[PIN_PWM]);

	if (pin == PIN_PWM)
		demand(rig, "light to PWM off", PIN_LED_EN, false, led_step_us,
		       was_lit ? spec->max_pwm_lead : 0);
	if (pin == PIN_VLED)
		demand(rig, "PWM to VLED off", rig->light == OWN_LIGHT ? PIN_PWM : PIN_LED_EN,
		       false, led_step_us, 0);
	if (pin == PIN_VIDEO || pin == PIN_VDD)
		demand(rig, "light to video off", PIN_LED_EN, false, LIGHT_DELAY_US, 0);
	if (pin == PIN_VDD)
		demand(rig, "PWM before VDD", PIN_PWM, false, 0, 0);
	if (pin == PIN_VDD && !rig->loose_video &&
	    ktime_after(rig->rose[PIN_VIDEO], rig->rose[PIN_VDD]))
		demand(rig, "video to VDD off", PIN_VIDEO, false, spec->video_to_vdd_off,
		       VIDEO_WINDOW_US);
}

void auo_pin_set(struct auo_rig *rig, enum auo_pin pin, bool level)
{
	if (rig->level[pin] == level)
		return;

	if (!rig->unjudged)
		(level ? judge_rise : judge_fall)(rig, pin);

	rig->level[pin] = level;
	(level ? rig->rose : rig->fell)[pin] = ktime_get_boottime();
	rig->edges++;
}
