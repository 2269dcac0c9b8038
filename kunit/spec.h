/* SPDX-License-Identifier: GPL-2.0-only */
/* What the panels demand. Nothing here comes from the driver. */

#ifndef AUO_TEST_SPEC_H
#define AUO_TEST_SPEC_H

#include <linux/ktime.h>

#include <drm/drm_modes.h>

#include <kunit/test.h>

/* In microseconds from the switch, so with the slowest ramp added. */
struct auo_window {
	u32 min, max;
};

/* The datasheets again, so that a slip in the driver's table shows. 0 is no limit. */
struct auo_spec {
	const char *name;
	const char *compatible;
	bool is_b17;
	u32 width, height, width_mm, height_mm;
	u32 channels, bus_format, bpc;
	u32 min_khz, max_khz, min_htotal, max_htotal, min_vtotal, max_vtotal, min_hz, max_hz;
	u32 preferred_khz, preferred_htotal, preferred_vtotal, num_modes;
	bool leds;
	struct auo_window vdd_to_video, video_to_vdd_off;
	struct auo_window vled_to_pwm, pwm_to_light, light_to_pwm_off, pwm_to_vled_off;
	u32 video_to_light, light_to_video_off, off_time;
};

enum {
	B170PW03,
	B170PW04,
	B170UW01,
	B173HW01,
	B173HW02,
	AUO_MODELS
};

extern const struct auo_spec auo_specs[AUO_MODELS];

/* The rails come first. Each of these is a GPIO number too. */
enum auo_pin { PIN_VDD, PIN_VLED, PIN_EDID, PIN_SWITCH, PIN_LED_EN, PIN_PWM, PIN_VIDEO, AUO_PINS };
#define AUO_RAILS (PIN_EDID + 1)

enum auo_backlight { NO_BACKLIGHT, BOTH_PINS, PWM_ALONE, LED_EN_ALONE, EXTERNAL };

/* The panel's pins. Every edge is judged as it comes. */
struct auo_pins {
	struct kunit *test;
	const struct auo_spec *spec;
	enum auo_backlight light;
	bool has_vled;
	u32 pwm_period_us;

	bool level[AUO_PINS];
	ktime_t rose[AUO_PINS], fell[AUO_PINS];
	unsigned int edges;

	bool unjudged;		/* the case breaks the sequence on purpose */
	bool minima_only;	/* the clock is real, so any step may come late */
	bool loose_video;	/* the controller may miss VDD's windows */
	bool lasting_video;	/* it may even keep its video through an unprepare */
};

void auo_pin_set(struct auo_pins *pins, enum auo_pin pin, bool level);
bool auo_mode_is_legal(const struct auo_spec *spec, const struct drm_display_mode *mode);

static inline enum auo_pin auo_backlight_pin(const struct auo_pins *pins)
{
	return pins->light == PWM_ALONE ? PIN_PWM : PIN_LED_EN;
}

static inline bool auo_is_lit(const struct auo_pins *pins)
{
	return pins->level[auo_backlight_pin(pins)];
}

static inline bool auo_all_are_low(const struct auo_pins *pins)
{
	return !memchr_inv(pins->level, 0, sizeof(pins->level));
}

#endif
