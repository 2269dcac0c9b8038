// SPDX-License-Identifier: GPL-2.0-only
/* A panel that its node describes: what is refused, and that the rest is kept at its floor. */

#include <linux/delay.h>
#include <linux/media-bus-format.h>
#include <linux/prandom.h>

#include "../edid-block.h"
#include "../fixture.h"

#define COMPATIBLE	"panel-lvds-sequenced"
#define TOLERANCE_US	1000

enum place { DATASHEET, TIMING, PANEL };

/* With a count of 0, the property is left out. */
struct figure {
	const char *name;
	u32 cells[3];
	size_t count;
	enum place place;
};

#define FIGURE(where, property, ...) { property, { __VA_ARGS__ }, COUNT_ARGS(__VA_ARGS__), where }
#define WITHOUT(where, property) { .name = property, .place = where }

/* AUO's B116XW03. */
static const struct figure b116xw03[] = {
	FIGURE(PANEL, "width-mm", 256),
	FIGURE(PANEL, "height-mm", 144),
	FIGURE(TIMING, "clock-frequency", 69300000),
	FIGURE(TIMING, "hactive", 1366),
	FIGURE(TIMING, "hfront-porch", 48),
	FIGURE(TIMING, "hsync-len", 32),
	FIGURE(TIMING, "hback-porch", 10),
	FIGURE(TIMING, "vactive", 768),
	FIGURE(TIMING, "vfront-porch", 3),
	FIGURE(TIMING, "vsync-len", 6),
	FIGURE(TIMING, "vback-porch", 16),
	FIGURE(DATASHEET, "lvds-channels", 1),
	FIGURE(DATASHEET, "clock-hz", 65000000, 80000000),
	FIGURE(DATASHEET, "htotal", 1396, 2000),
	FIGURE(DATASHEET, "vtotal", 776, 1000),
	FIGURE(DATASHEET, "vdd-rise-us", 500, 10000),
	FIGURE(DATASHEET, "vdd-to-video-us", 0, 50000),
	FIGURE(DATASHEET, "video-to-backlight-us", 200000),
	FIGURE(DATASHEET, "backlight-to-video-off-us", 200000),
	FIGURE(DATASHEET, "video-to-vdd-off-us", 0, 50000),
	FIGURE(DATASHEET, "vdd-fall-us", 0, 10000),
	FIGURE(DATASHEET, "vdd-off-time-us", 500000),
	FIGURE(DATASHEET, "pwm-hz", 900, 1100),
	FIGURE(DATASHEET, "pwm-min-percent", 5),
	FIGURE(DATASHEET, "vled-rise-us", 500, 10000),
	FIGURE(DATASHEET, "vled-to-pwm-us", 10000),
	FIGURE(DATASHEET, "pwm-to-backlight-us", 10000, 180000),
	FIGURE(DATASHEET, "backlight-to-pwm-off-us", 10000, 180000),
	FIGURE(DATASHEET, "pwm-to-vled-off-us", 10000),
};

static const struct auo_spec b116xw03_spec = {
	.name = "B116XW03",
	.compatible = COMPATIBLE,
	.width = 1366,
	.height = 768,
	.width_mm = 256,
	.height_mm = 144,
	.channels = 1,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.preferred_khz = 69300,
	.preferred_htotal = 1456,
	.preferred_vtotal = 793,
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
};

static bool is_among(const struct figure *figures, size_t count, const char *name)
{
	while (count--)
		if (figures[count].name && !strcmp(figures[count].name, name))
			return true;

	return false;
}

/* The B116XW03's node, but for the @changes. Those without a name are skipped. */
static void describe(struct auo_rig *rig, const struct auo_spec *spec, enum auo_backlight light,
		     const struct figure *changes, size_t count)
{
	struct device_node *nodes[PANEL + 1];
	const struct figure *figure;

	rig->pins.has_vled = light != NO_BACKLIGHT && spec->leds;
	auo_describe(rig, spec, NULL, light);
	auo_set_string(rig, "label", spec->name);
	auo_set_string(rig, "data-mapping", "jeida-18");
	nodes[PANEL] = rig->node;
	nodes[TIMING] = auo_add_child(rig, "panel-timing");
	nodes[DATASHEET] = auo_add_child(rig, "datasheet");

	for (figure = b116xw03; figure < b116xw03 + ARRAY_SIZE(b116xw03); figure++)
		if (!is_among(changes, count, figure->name))
			auo_set_cells(rig, nodes[figure->place], figure->name, figure->cells,
				      figure->count);

	for (figure = changes; figure < changes + count; figure++)
		if (figure->count)
			auo_set_cells(rig, nodes[figure->place], figure->name, figure->cells,
				      figure->count);
}

static const struct mistake {
	const char *name;
	struct figure changes[2];
	const char *message;
} mistakes[] = {
	{
		.name = "a missing time",
		.changes = { WITHOUT(DATASHEET, "vdd-off-time-us") },
		.message = "datasheet: vdd-off-time-us: expected <least> or <least greatest>",
	}, {
		.name = "a typical value too",
		.changes = { FIGURE(DATASHEET, "htotal", 1396, 1456, 2000) },
		.message = "datasheet: htotal: expected <least> or <least greatest>",
	}, {
		.name = "no channels",
		.changes = { WITHOUT(DATASHEET, "lvds-channels") },
		.message = "datasheet: lvds-channels: expected 1 or 2",
	}, {
		.name = "four channels",
		.changes = { FIGURE(DATASHEET, "lvds-channels", 4) },
		.message = "datasheet: lvds-channels: expected 1 or 2",
	}, {
		.name = "no size",
		.changes = { WITHOUT(PANEL, "height-mm") },
		.message = "height-mm: expected the size",
	}, {
		.name = "limits that cross",
		.changes = { FIGURE(DATASHEET, "vtotal", 1000, 776) },
		.message = "datasheet: vtotal: expected a greatest value of 1000 or more",
	}, {
		.name = "a window of nothing",
		.changes = { FIGURE(DATASHEET, "video-to-vdd-off-us", 0, 0) },
		.message = "video-to-vdd-off-us: expected a greatest value of 1 or more",
	}, {
		.name = "over 10 s",
		.changes = { FIGURE(DATASHEET, "vdd-off-time-us", 10000001) },
		.message = "datasheet: vdd-off-time-us: expected at most 10000000",
	}, {
		.name = "a ramp without an end",
		.changes = { FIGURE(DATASHEET, "vdd-fall-us", 500) },
		.message = "datasheet: vdd-fall-us: expected <least greatest>",
	}, {
		.name = "a window that the ramp closes",
		.changes = { FIGURE(DATASHEET, "vdd-to-video-us", 39001, 50000) },
		.message = "vdd-to-video-us: expected a greatest value of 50001 or more",
	}, {
		.name = "a longest time in the dark",
		.changes = { FIGURE(DATASHEET, "video-to-backlight-us", 200000, 900000) },
		.message = "datasheet: video-to-backlight-us: expected <least> alone",
	}, {
		.name = "a clock in MHz",
		.changes = { FIGURE(DATASHEET, "clock-hz", 65, 80) },
		.message = "datasheet: clock-hz: expected Hz",
	}, {
		.name = "a timing outside its ranges",
		.changes = { FIGURE(TIMING, "clock-frequency", 80001000) },
		.message = "panel-timing: clock 80001 kHz is above 80000",
	}, {
		.name = "a frame rate just too high",
		.changes = { FIGURE(DATASHEET, "frame-rate-hz", 35, 60) },
		.message = "panel-timing: frame rate 60.03 Hz is above 60",
	}, {
		.name = "no width",
		.changes = { FIGURE(TIMING, "hactive", 0) },
		.message = "panel-timing: hactive 0 is below 1",
	}, {
		.name = "no sync",
		.changes = { WITHOUT(TIMING, "vsync-len") },
		.message = "panel-timing: expected a clock",
	}, {
		.name = "an odd line on two channels",
		.changes = {
			FIGURE(DATASHEET, "lvds-channels", 2),
			FIGURE(TIMING, "hback-porch", 11),
		},
		.message = "panel-timing: htotal 1457 is odd",
	}, {
		.name = "a PWM with no room for rounding",
		.changes = { FIGURE(DATASHEET, "pwm-hz", 1000, 1000) },
		.message = "at least 1005000 ns and at most 1000000 ns",
	}, {
		.name = "a PWM too slow for its window",
		.changes = { FIGURE(DATASHEET, "pwm-to-backlight-us", 10000, 12000) },
		.message = "at least 913637 ns and at most 500000 ns",
	}, {
		.name = "a PWM from 0 Hz",
		.changes = { FIGURE(DATASHEET, "pwm-hz", 0, 1100) },
		.message = "datasheet: pwm-hz: expected a least value of 1 or more",
	}, {
		.name = "LEDs without a PWM's range",
		.changes = { WITHOUT(DATASHEET, "pwm-hz") },
		.message = "datasheet: pwm-min-percent: expected pwm-hz with it",
	}, {
		.name = "a duty of 101 percent",
		.changes = { FIGURE(DATASHEET, "pwm-min-percent", 101) },
		.message = "datasheet: pwm-min-percent: expected 0 to 100",
	}, {
		.name = "a reset pin",
		.changes = { FIGURE(PANEL, "reset-gpios", AUO_CHIP, PIN_SWITCH, 0) },
		.message = "reset-gpios: expected no such pin",
	}, {
		.name = "another rail",
		.changes = { FIGURE(PANEL, "avdd-supply", AUO_PHANDLE(PIN_EDID)) },
		.message = "avdd-supply: expected no such pin",
	}, {
		.name = "no mapping",
		.changes = { FIGURE(PANEL, "data-mapping", 0) },
		.message = "data-mapping: expected jeida-18, jeida-24 or vesa-24",
	},
};

KUNIT_ARRAY_PARAM_DESC(mistake, mistakes, name);

static void mistake_is_named(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	struct auo_rig *rig = test->priv;

	describe(rig, &b116xw03_spec, BOTH_PINS, mistake->changes, ARRAY_SIZE(mistake->changes));

	KUNIT_EXPECT_FALSE(test, auo_try_probe(rig));
	auo_expect_log(rig, 1, mistake->message);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
}

static void one_channel_takes_odd_figures_and_any_ports(struct kunit *test)
{
	static const struct figure odd[] = { FIGURE(TIMING, "hfront-porch", 47) };
	struct auo_rig *rig = test->priv;
	struct drm_display_mode *mode;
	u32 id;

	describe(rig, &b116xw03_spec, BOTH_PINS, odd, ARRAY_SIZE(odd));
	for (id = 0; id < 2; id++)
		auo_set_cells(rig, auo_add_child(rig, id ? "port@1" : "port@0"), "reg", &id, 1);
	auo_probe(rig);

	mode = auo_first_mode(auo_expect_legal_modes(rig));
	KUNIT_EXPECT_EQ(test, mode->hsync_start - mode->hdisplay, 47);
	KUNIT_EXPECT_EQ(test, mode->htotal, 1455);
	auo_expect_log(rig, 0, "");
}

static void the_connector_follows_the_node(struct kunit *test)
{
	static const struct figure de_low[] = { FIGURE(TIMING, "de-active", 0) };
	struct auo_rig *rig = test->priv;
	struct drm_display_info *info;

	describe(rig, &b116xw03_spec, NO_BACKLIGHT, de_low, ARRAY_SIZE(de_low));
	auo_set_string(rig, "data-mapping", "vesa-24");
	auo_set_cells(rig, NULL, "data-mirror", NULL, 0);
	auo_probe(rig);

	info = &auo_get_modes(rig)->display_info;
	KUNIT_EXPECT_EQ(test, info->bpc, 8);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_LOW | DRM_BUS_FLAG_DATA_LSB_TO_MSB);
	auo_expect_log(rig, 0, "");
}

/* Not even one of the built-in models takes its place. */
static void an_edid_of_its_size_is_its_own(struct kunit *test)
{
	const struct auo_spec *fitted[] = { &b116xw03_spec, &auo_specs[B173HW02] };
	struct auo_rig *rig = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fitted); i++) {
		auo_write_own_edid(rig->fakes.eeprom, fitted[i]);
		describe(rig, &b116xw03_spec, NO_BACKLIGHT, NULL, 0);
		auo_set(rig, "ddc-i2c-bus", AUO_CHIP);
		auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_EDID));
		auo_probe(rig);

		KUNIT_EXPECT_EQ(test, !!auo_expect_legal_modes(rig)->edid_blob_ptr, i == 0);
		auo_expect_log(rig, i, i ? "assuming a B116XW03" : "");
		auo_remove(rig);
	}
}

/* At 50 Hz, a duty cycle in ns times a level is beyond 32 bits. */
static void a_slow_pwm_has_every_level(struct kunit *test)
{
	static const struct figure slow[] = {
		FIGURE(DATASHEET, "pwm-hz", 50, 60),
		FIGURE(DATASHEET, "pwm-min-percent", 20),
	};
	struct auo_rig *rig = test->priv;
	unsigned int level;

	describe(rig, &b116xw03_spec, BOTH_PINS, slow, ARRAY_SIZE(slow));
	auo_set(rig, "pwms", AUO_CHIP, 0, 20000000, 0);
	auo_probe(rig);
	auo_turn_on(rig);

	for (level = 1; level <= 255; level++) {
		KUNIT_ASSERT_EQ(test, backlight_device_set_brightness(rig->backlight, level), 0);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle,
				4100000 + div_u64(15900000ULL * (level - 1), 254));
	}

	auo_turn_off(rig);
	auo_expect_log(rig, 0, "");
}

/* A description in the making. */
struct draw {
	struct rnd_state random;
	struct auo_spec spec;
	struct figure figures[16];
	size_t count;
	enum auo_backlight light;
	u32 period_us;
	bool is_valid;
};

static u32 below(struct draw *draw, u32 limit)
{
	return prandom_u32_state(&draw->random) % limit;
}

/* Nothing, or any length up to 3, 30 or 300 ms. */
static u32 draw_time(struct draw *draw)
{
	static const u32 limits[] = { 1, 3000, 30000, 300000 };

	return below(draw, limits[below(draw, ARRAY_SIZE(limits))]);
}

static void add_figure(struct draw *draw, const char *name, u32 least, u32 greatest)
{
	draw->figures[draw->count++] = (struct figure) {
		.name = name,
		.cells = { least, greatest },
		.count = greatest ? 2 : 1,
	};
}

static u32 draw_ramp(struct draw *draw, const char *name)
{
	u32 slowest = 1 + draw_time(draw);

	add_figure(draw, name, below(draw, slowest), slowest);

	return slowest;
}

static u32 draw_minimum(struct draw *draw, const char *name)
{
	u32 least = draw_time(draw);

	add_figure(draw, name, least, 0);

	return least;
}

/* Half of them have a maximum. A few of those are narrower than the @room that they need. */
static struct auo_window draw_window(struct draw *draw, const char *name, u32 ramp, u32 room)
{
	struct auo_window window = { .min = ramp + draw_time(draw) };

	if (below(draw, 2))
		window.max = window.min + room + draw_time(draw);
	if (window.max && !below(draw, 12)) {
		window.max = window.min + 1 + below(draw, 999);
		draw->is_valid = false;
	}
	add_figure(draw, name, window.min - ramp, window.max);

	return window;
}

static void draw_leds(struct draw *draw)
{
	static const u32 frequencies[] = { 50, 200, 1000, 20000 };
	u32 hz = frequencies[below(draw, ARRAY_SIZE(frequencies))];
	u32 room = 1000 + 2 * USEC_PER_SEC / hz;
	struct auo_spec *spec = &draw->spec;

	draw->period_us = USEC_PER_SEC / hz;
	add_figure(draw, "pwm-hz", hz, below(draw, 2) ? 2 * hz : 0);
	add_figure(draw, "pwm-min-percent", below(draw, 101), 0);

	spec->vled_to_pwm = draw_window(draw, "vled-to-pwm-us", draw_ramp(draw, "vled-rise-us"),
					room);
	spec->pwm_to_light = draw_window(draw, "pwm-to-backlight-us", 0, room);
	spec->light_to_pwm_off = draw_window(draw, "backlight-to-pwm-off-us", 0, room);
	spec->pwm_to_vled_off = draw_window(draw, "pwm-to-vled-off-us", 0, room);
}

static void draw_description(struct draw *draw)
{
	static const enum auo_backlight lights[] = {
		BOTH_PINS, BOTH_PINS, BOTH_PINS, PWM_ALONE, LED_EN_ALONE, EXTERNAL,
	};
	struct auo_spec *spec = &draw->spec;

	*spec = b116xw03_spec;
	draw->count = 0;
	draw->is_valid = true;
	draw->light = lights[below(draw, ARRAY_SIZE(lights))];

	spec->vdd_to_video = draw_window(draw, "vdd-to-video-us", draw_ramp(draw, "vdd-rise-us"),
					 1000);
	spec->video_to_light = draw_minimum(draw, "video-to-backlight-us");
	spec->light_to_video_off = draw_minimum(draw, "backlight-to-video-off-us");
	spec->video_to_vdd_off = draw_window(draw, "video-to-vdd-off-us", 0, 1000);
	spec->off_time = draw_ramp(draw, "vdd-fall-us");
	spec->off_time += draw_minimum(draw, "vdd-off-time-us");
	draw_leds(draw);
}

/* The LEDs' steps run inside the two waits next to the backlight, unless they take longer. */
static void expect_floors(struct auo_rig *rig, const struct draw *draw)
{
	u32 period_us = draw->light == LED_EN_ALONE ? 0 : draw->period_us;
	const struct auo_spec *spec = &draw->spec;
	enum auo_pin light = auo_backlight_pin(&rig->pins);
	u32 steps_up = spec->vled_to_pwm.min;
	u32 steps_down = period_us + spec->pwm_to_vled_off.min;
	u32 wait_down = spec->light_to_video_off;
	const struct auo_pins *pins = &rig->pins;
	unsigned int tries = 20;

	if (draw->light == BOTH_PINS) {
		steps_up += period_us + spec->pwm_to_light.min;
		steps_down += period_us + spec->light_to_pwm_off.min;
	} else {
		wait_down += period_us;
	}

	auo_turn_on(rig);
	while (!auo_is_lit(pins) && --tries)
		msleep(100);
	KUNIT_ASSERT_TRUE(rig->test, auo_is_lit(pins));
	KUNIT_EXPECT_LE(rig->test, ktime_us_delta(pins->rose[light], pins->rose[PIN_VDD]),
			spec->vdd_to_video.min + max(spec->video_to_light, steps_up) +
			TOLERANCE_US);

	auo_turn_off(rig);
	KUNIT_EXPECT_LE(rig->test, ktime_us_delta(pins->fell[PIN_VDD], pins->fell[light]),
			max(wait_down, steps_down) + spec->video_to_vdd_off.min + TOLERANCE_US);
}

/* This minimum is longer than the lead that the PWM usually gets. */
static void a_long_pwm_lead_does_not_delay_the_light(struct kunit *test)
{
	struct draw *draw = kunit_kzalloc(test, sizeof(*draw), GFP_KERNEL);
	struct auo_rig *rig = test->priv;

	auo_needs_virtual_clock(test, "it checks a floor");
	KUNIT_ASSERT_NOT_NULL(test, draw);
	draw->light = BOTH_PINS;
	draw->period_us = 1000;
	draw->spec = b116xw03_spec;
	draw->spec.pwm_to_light.min = 100000;
	add_figure(draw, "pwm-to-backlight-us", 100000, 180000);

	describe(rig, &draw->spec, draw->light, draw->figures, draw->count);
	auo_set(rig, "pwms", AUO_CHIP, 0, draw->period_us * NSEC_PER_USEC, 0);
	KUNIT_ASSERT_TRUE(test, auo_try_probe(rig));
	expect_floors(rig, draw);
}

/* The fakes judge every edge by the figures that were drawn. */
static void any_description_is_refused_or_kept(struct kunit *test)
{
	struct draw *draw = kunit_kzalloc(test, sizeof(*draw), GFP_KERNEL);
	struct auo_rig *rig = test->priv;
	unsigned int round, kept = 0;

	auo_needs_virtual_clock(test, "it is a long search");
	KUNIT_ASSERT_NOT_NULL(test, draw);
	prandom_seed_state(&draw->random, 1366);

	for (round = 0; round < 100; round++) {
		ktime_t fell;

		draw_description(draw);
		describe(rig, &draw->spec, draw->light, draw->figures, draw->count);
		if (draw->light == BOTH_PINS || draw->light == PWM_ALONE)
			auo_set(rig, "pwms", AUO_CHIP, 0, draw->period_us * NSEC_PER_USEC, 0);
		auo_leave_on(rig, 0);
		rig->pins.pwm_period_us = 0;

		KUNIT_ASSERT_EQ_MSG(test, auo_try_probe(rig), draw->is_valid, "round %u", round);
		if (draw->is_valid) {
			expect_floors(rig, draw);
			fell = rig->pins.fell[PIN_VDD];
			expect_floors(rig, draw);
			KUNIT_EXPECT_LE(test, ktime_us_delta(rig->pins.rose[PIN_VDD], fell),
					draw->spec.off_time + TOLERANCE_US);
			kept++;
		} else {
			KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
		}
		auo_expect_log(rig, !draw->is_valid, draw->is_valid ? "" : "to leave a window");
		auo_remove(rig);
	}

	/* Both outcomes were tried. */
	KUNIT_EXPECT_GT(test, kept, 50);
	KUNIT_EXPECT_LT(test, kept, round - 10);
}

static struct kunit_case description_cases[] = {
	KUNIT_CASE_PARAM(mistake_is_named, mistake_gen_params),
	KUNIT_CASE(one_channel_takes_odd_figures_and_any_ports),
	KUNIT_CASE(the_connector_follows_the_node),
	KUNIT_CASE_SLOW(an_edid_of_its_size_is_its_own),
	KUNIT_CASE_SLOW(a_slow_pwm_has_every_level),
	KUNIT_CASE_SLOW(a_long_pwm_lead_does_not_delay_the_light),
	KUNIT_CASE_SLOW(any_description_is_refused_or_kept),
	{}
};

static struct kunit_suite description_suite = {
	.name = "auo-lvds-description",
	.init = auo_rig_init,
	.test_cases = description_cases,
};

kunit_test_suite(description_suite);
