// SPDX-License-Identifier: GPL-2.0-only
/* auo,transmitter-delay-us: VDD comes on just in time for a transmitter that is slow to start. */

#include <linux/delay.h>

#include "fixture.h"

#define DELAY		"auo,transmitter-delay-us"
#define DELAY_US	60000

/* How much sooner than it must the driver may switch VDD on, and how late a step may be. */
#define ALLOWANCE_US	5000
#define TOLERANCE_US	1000

static const struct board {
	const char *name;
	int model;
	u32 delay_us;
	u32 ramp_us;
	u32 slow_switch_us;
	bool load_switch;
} boards[] = {
	{ "CCFL", B170PW03, DELAY_US },
	{ "LEDs", B173HW01, DELAY_US },
	{ "less than VDD's minimum", B173HW01, 8000 },
	{ "within the allowance", B173HW01, 18000 },
	{ "the longest", B173HW02, 500000 },
	{ "a slow bus", B173HW01, DELAY_US, .slow_switch_us = 2000 },
	{ "a declared rise", B173HW01, DELAY_US, 8000 },
	{ "a regulator that starts late", B173HW01, DELAY_US, 18000 },
	{ "a load switch", B173HW01, DELAY_US, 18000, .load_switch = true },
};

KUNIT_ARRAY_PARAM_DESC(board, boards, name);

static void sleep_us(u32 us)
{
	usleep_range(us, us + 1);
}

static s64 us_since(ktime_t then)
{
	return ktime_us_delta(ktime_get_boottime(), then);
}

static struct auo_rig *describe(struct kunit *test, const struct board *board)
{
	const struct auo_spec *spec = &auo_specs[board->model];
	struct auo_rig *rig = test->priv;

	rig->fakes.ramp_us[PIN_VDD] = board->ramp_us;
	rig->fakes.slow_switch_us = board->slow_switch_us;
	auo_describe(rig, spec, NULL, spec->leds ? BOTH_PINS : EXTERNAL);
	auo_set(rig, DELAY, board->delay_us);
	if (board->load_switch)
		auo_set(rig, "enable-gpios", AUO_CHIP, PIN_SWITCH, 0);

	return rig;
}

static struct auo_rig *probe_rested(struct kunit *test, const struct board *board)
{
	struct auo_rig *rig = describe(test, board);

	auo_needs_virtual_clock(test, "it times the driver to a millisecond");
	auo_probe(rig);
	msleep(520);

	return rig;
}

static struct auo_rig *probe_typical(struct kunit *test)
{
	return probe_rested(test, &(struct board){ NULL, B173HW01, DELAY_US });
}

/* A transmitter that takes exactly @us. */
static void turn_on_in(struct auo_rig *rig, u32 us)
{
	drm_panel_prepare(rig->panel);
	sleep_us(us);
	auo_pin_set(&rig->pins, PIN_VIDEO, true);
	drm_panel_enable(rig->panel);
}

static void vdd_comes_just_in_time(struct kunit *test)
{
	const struct board *board = test->param_value;
	struct auo_rig *rig = probe_rested(test, board);
	enum auo_pin vdd = board->load_switch ? PIN_SWITCH : PIN_VDD;
	const struct auo_spec *spec = rig->pins.spec;
	struct auo_pins *pins = &rig->pins;
	ktime_t start = ktime_get_boottime();
	u32 least_us = spec->vdd_to_video;
	s64 vdd_to_video_us;

	/* What a regulator declares beyond the panel's 10 ms is time before the rise. */
	if (!board->load_switch && board->ramp_us > 10000)
		least_us += board->ramp_us - 10000;

	turn_on_in(rig, board->delay_us);
	msleep(250);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(pins));
	KUNIT_EXPECT_LE(test, ktime_us_delta(pins->rose[PIN_VIDEO], start),
			max(board->delay_us, least_us) + TOLERANCE_US);

	vdd_to_video_us = ktime_us_delta(pins->rose[PIN_VIDEO], pins->rose[vdd]);
	KUNIT_EXPECT_GE(test, vdd_to_video_us, least_us);
	KUNIT_EXPECT_LE(test, vdd_to_video_us, least_us + ALLOWANCE_US + TOLERANCE_US);

	auo_turn_off(rig);
	auo_expect_log(rig, 0, "");
}

static void the_off_time_passes_while_the_transmitter_starts(struct kunit *test)
{
	struct auo_rig *rig = probe_typical(test);
	struct auo_pins *pins = &rig->pins;

	turn_on_in(rig, DELAY_US);
	auo_turn_off(rig);
	turn_on_in(rig, DELAY_US);

	KUNIT_EXPECT_LE(test, ktime_us_delta(pins->rose[PIN_VIDEO], pins->fell[PIN_VDD]),
			pins->spec->off_time + pins->spec->vdd_to_video + ALLOWANCE_US +
			TOLERANCE_US);
}

static void too_long_a_delay_is_given_up(struct kunit *test)
{
	struct auo_rig *rig = probe_typical(test);
	struct auo_pins *pins = &rig->pins;

	rig->pins.unjudged = true;
	turn_on_in(rig, 10000);
	msleep(250);
	rig->pins.unjudged = false;
	auo_expect_log(rig, 1, DELAY " is 60000, but the video had started after 10");

	/* VDD comes at once, and the backlight counts from when it is good. */
	KUNIT_EXPECT_LE(test, ktime_us_delta(pins->rose[PIN_VDD], pins->rose[PIN_VIDEO]),
			TOLERANCE_US);
	KUNIT_EXPECT_GE(test, ktime_us_delta(pins->rose[PIN_LED_EN], pins->rose[PIN_VDD]),
			pins->spec->vdd_to_video + 200000);

	auo_turn_off(rig);
	auo_expect_cycle(rig);
	auo_expect_log(rig, 0, "");
}

static void unprepare(struct auo_rig *rig)
{
	drm_panel_unprepare(rig->panel);
}

static void suspend(struct auo_rig *rig)
{
	struct device *dev = &rig->pdev->dev;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(rig->test, "this kernel has no system sleep");
	dev->driver->pm->suspend(dev);
}

static void shut_down(struct auo_rig *rig)
{
	to_platform_driver(rig->pdev->dev.driver)->shutdown(rig->pdev);
}

static const struct interruption {
	const char *name;
	void (*call)(struct auo_rig *rig);
} interruptions[] = {
	{ "unprepare", unprepare },
	{ "suspend", suspend },
	{ "shutdown", shut_down },
	{ "removal", auo_remove },
};

KUNIT_ARRAY_PARAM_DESC(interruption, interruptions, name);

static void an_interruption_leaves_vdd_off(struct kunit *test)
{
	const struct interruption *interruption = test->param_value;
	struct auo_rig *rig = probe_typical(test);
	ktime_t start;

	drm_panel_prepare(rig->panel);
	sleep_us(DELAY_US / 2);
	start = ktime_get_boottime();
	interruption->call(rig);

	KUNIT_EXPECT_LT(test, us_since(start), 10000);
	msleep(100);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
}

static void a_vdd_that_fails_gives_no_light(struct kunit *test)
{
	struct auo_rig *rig = probe_typical(test);

	rig->fakes.failing_on = BIT(PIN_VDD);
	drm_panel_prepare(rig->panel);
	sleep_us(DELAY_US);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->enable(rig->panel), -EIO);
	msleep(300);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	auo_expect_log(rig, 1, "cannot switch VDD on");

	rig->fakes.failing_on = 0;
	drm_panel_unprepare(rig->panel);
	turn_on_in(rig, DELAY_US);
	msleep(250);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
}

static void an_absurd_delay_is_refused(struct kunit *test)
{
	static const struct {
		u32 cells[2];
		size_t count;
	} values[] = { { { 500001 }, 1 }, { { 1, 1 }, 2 }, { {}, 0 } };
	struct auo_rig *rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(values); i++) {
		rig = describe(test, &boards[0]);
		auo_set_cells(rig, NULL, DELAY, values[i].cells, values[i].count);
		KUNIT_EXPECT_FALSE(test, auo_try_probe(rig));
		auo_expect_log(rig, 1, DELAY ": expected one cell, of at most 500000");
		auo_remove(rig);
	}
}

static struct kunit_case transmitter_cases[] = {
	AUO_SLOW_PARAM(vdd_comes_just_in_time, board_gen_params),
	KUNIT_CASE_SLOW(the_off_time_passes_while_the_transmitter_starts),
	KUNIT_CASE_SLOW(too_long_a_delay_is_given_up),
	AUO_SLOW_PARAM(an_interruption_leaves_vdd_off, interruption_gen_params),
	KUNIT_CASE_SLOW(a_vdd_that_fails_gives_no_light),
	KUNIT_CASE(an_absurd_delay_is_refused),
	{}
};

static struct kunit_suite transmitter_suite = {
	.name = "auo-lvds-transmitter",
	.init = auo_rig_init,
	.test_cases = transmitter_cases,
};

kunit_test_suite(transmitter_suite);
