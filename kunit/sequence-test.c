// SPDX-License-Identifier: GPL-2.0-only
/* The power sequence. The fakes judge each edge; the cases check that the edges come. */

#include <linux/delay.h>
#include <linux/prandom.h>

#include "fixture.h"

struct board {
	const char *name;
	int model;
	enum auo_backlight light;
	bool vled;
	bool typical;	/* gets every case even on a real clock */
};

static const struct board boards[] = {
	{ "B170PW03", B170PW03, EXTERNAL, false, true },
	{ "B170PW04", B170PW04, EXTERNAL },
	{ "B170UW01", B170UW01, EXTERNAL },
	{ "B173HW01, own light", B173HW01, BOTH_PINS, true, true },
	{ "B173HW01, external light", B173HW01, EXTERNAL, true },
	{ "B173HW02, own light", B173HW02, BOTH_PINS, true },
	{ "B173HW02, own light, no VLED", B173HW02, BOTH_PINS },
	{ "B173HW02, external light", B173HW02, EXTERNAL, true },
	{ "B173HW02, PWM alone", B173HW02, PWM_ALONE, true, true },
	{ "B173HW01, LED_EN alone", B173HW01, LED_EN_ALONE, true },
};

KUNIT_ARRAY_PARAM_DESC(board, boards, name);

static struct auo_rig *describe(struct kunit *test, const struct board *board)
{
	struct auo_rig *rig = test->priv;

	rig->pins.has_vled = board->vled;
	auo_describe(rig, &auo_specs[board->model], NULL, board->light);

	return rig;
}

static struct auo_rig *describe_leds(struct kunit *test, int model)
{
	return describe(test, &(struct board){ NULL, model, BOTH_PINS, true });
}

static struct auo_rig *probe_board(struct kunit *test)
{
	const struct board *board = test->param_value;

	if (!board->typical)
		auo_needs_virtual_clock(test, "every case on every board takes minutes");
	auo_probe(describe(test, board));

	return test->priv;
}

static int set_brightness(struct auo_rig *rig, unsigned int level)
{
	return backlight_device_set_brightness(rig->backlight, level);
}

static void set_power(struct auo_rig *rig, int power)
{
	rig->backlight->props.power = power;
	backlight_update_status(rig->backlight);
}

#define ms_between(then, now)	ktime_ms_delta(now, then)
#define ms_since(then)		ms_between(then, ktime_get_boottime())

static void cycles_are_legal(struct kunit *test)
{
	struct auo_rig *rig = describe(test, test->param_value);

	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	auo_expect_cycle(rig);
	auo_expect_cycle(rig);
	auo_expect_log(rig, 0, "");
}

KUNIT_ARRAY_PARAM_DESC(spec, auo_specs, name);

/* So that a new row of auo_specs needs no board. */
static void off_time_is_the_models_own(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;

	auo_needs_virtual_clock(test, "it times a wait");
	rig->pins.has_vled = spec->leds;
	auo_describe(rig, spec, NULL, spec->leds ? BOTH_PINS : EXTERNAL);
	auo_probe(rig);
	auo_expect_cycle(rig);

	auo_turn_on(rig);
	KUNIT_EXPECT_EQ(test, ms_between(rig->pins.fell[PIN_VDD], rig->pins.rose[PIN_VDD]),
			spec->off_time / 1000);
	auo_turn_off(rig);
}

/* Through the hooks themselves: older kernels pass every repeated call on. */
static void any_order_is_legal(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);
	const struct drm_panel_funcs *funcs = rig->panel->funcs;
	struct rnd_state random;
	unsigned int step;

	auo_needs_virtual_clock(test, "it is a long search");
	prandom_seed_state(&random, 17);
	rig->pins.loose_video = true;
	rig->pins.lasting_video = true;

	for (step = 0; step < 80; step++) {
		switch (prandom_u32_state(&random) % 6) {
		case 0:
			KUNIT_EXPECT_EQ(test, funcs->prepare(rig->panel), 0);
			break;
		case 1:
		case 2:
			auo_pin_set(&rig->pins, PIN_VIDEO, rig->pins.level[PIN_VDD]);
			KUNIT_EXPECT_EQ(test, funcs->enable(rig->panel),
					rig->pins.level[PIN_VDD] ? 0 : -EPERM);
			auo_await_light(rig);
			break;
		case 3:
			KUNIT_EXPECT_EQ(test, funcs->disable(rig->panel), 0);
			auo_pin_set(&rig->pins, PIN_VIDEO, false);
			break;
		case 4:
			KUNIT_EXPECT_EQ(test, funcs->unprepare(rig->panel), 0);
			KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_VDD]);
			auo_pin_set(&rig->pins, PIN_VIDEO, false);
			break;
		default:
			set_brightness(rig, 0);
			set_brightness(rig, 1);
		}
		KUNIT_ASSERT_EQ_MSG(test, auo_is_lit(&rig->pins), rig->pins.level[PIN_VIDEO],
				    "at step %u", step);
	}
}

static void poke_backlight(struct auo_rig *rig)
{
	unsigned int edges = rig->pins.edges;

	set_brightness(rig, rig->backlight->props.max_brightness);
	set_power(rig, BACKLIGHT_POWER_ON);
	/* What an unblanking framebuffer does. */
	rig->backlight->props.state &= ~BL_CORE_FBBLANK;
	set_brightness(rig, 1);
	msleep(300);

	KUNIT_EXPECT_EQ(rig->test, rig->pins.edges, edges);
}

static void writes_cannot_light_a_dark_panel(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	poke_backlight(rig);
	auo_turn_on(rig);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 1);
	if (rig->pins.light == BOTH_PINS)
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, 55000);
	auo_turn_off(rig);
	poke_backlight(rig);
}

/* A framebuffer's blank changes the same flags, under that lock. */
static void an_external_backlight_is_switched_under_its_lock(struct kunit *test)
{
	struct auo_rig *rig = describe(test, &boards[0]);

	auo_probe(rig);
	auo_expect_cycle(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.unlocked_updates, 0);
}

static void removal_waits_out_the_off_time(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	auo_turn_on(rig);
	auo_remove(rig);
	KUNIT_EXPECT_GE(test, ms_since(rig->pins.fell[PIN_VDD]), rig->pins.spec->off_time / 1000);
}

static void call_hooks(void *data)
{
	struct auo_rig *rig = data;
	const struct drm_panel_funcs *funcs = rig->panel->funcs;

	KUNIT_EXPECT_EQ(rig->test, funcs->prepare(rig->panel), -ENODEV);
	KUNIT_EXPECT_EQ(rig->test, funcs->enable(rig->panel), -ENODEV);
	KUNIT_EXPECT_EQ(rig->test, funcs->disable(rig->panel), 0);
	KUNIT_EXPECT_EQ(rig->test, funcs->unprepare(rig->panel), 0);
}

/* The newest devm action runs first after remove, when every kernel still has the panel. */
static void hooks_do_nothing_after_removal(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW01);

	auo_probe(rig);
	KUNIT_ASSERT_EQ(test, devm_add_action(&rig->pdev->dev, call_hooks, rig), 0);
	auo_remove(rig);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
}

static void shutdown_before_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	auo_turn_on(rig);
	to_platform_driver(rig->pdev->dev.driver)->shutdown(rig->pdev);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
	KUNIT_EXPECT_GE(test, ms_since(rig->pins.fell[auo_backlight_pin(&rig->pins)]), 200);
	KUNIT_EXPECT_TRUE(test, rig->pins.level[PIN_VDD]);

	auo_turn_off(rig);
	KUNIT_EXPECT_GE(test, ms_since(rig->pins.fell[PIN_VDD]), rig->pins.spec->off_time / 1000);

	/* A modeset is held back for the reset, and gets no light if that does not come. */
	auo_turn_on(rig);
	KUNIT_EXPECT_GE(test, ms_between(rig->pins.fell[PIN_VDD], rig->pins.rose[PIN_VDD]), 5000);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
}

static void shutdown_after_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	auo_expect_cycle(rig);
	to_platform_driver(rig->pdev->dev.driver)->shutdown(rig->pdev);
	KUNIT_EXPECT_GE(test, ms_since(rig->pins.fell[PIN_VDD]), rig->pins.spec->off_time / 1000);
}

static void suspend_before_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);
	struct device *dev = &rig->pdev->dev;

	if (!dev->driver->pm)
		kunit_skip(test, "the kernel cannot suspend");

	auo_turn_on(rig);
	KUNIT_EXPECT_EQ(test, dev->driver->pm->suspend(dev), 0);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
	auo_turn_off(rig);

	auo_turn_on(rig);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
	KUNIT_EXPECT_EQ(test, dev->driver->pm->resume(dev), 0);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
}

static void every_level_is_legal(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW02);
	unsigned int level;
	u64 previous = 0;

	auo_set(rig, "pwms", AUO_CHIP, 0, 9999999, 0);
	auo_probe(rig);
	auo_turn_on(rig);
	KUNIT_EXPECT_GT(test, rig->fakes.pwm.duty_cycle * 2, rig->fakes.pwm.period);

	for (level = 1; level <= rig->backlight->props.max_brightness; level++) {
		KUNIT_ASSERT_EQ(test, set_brightness(rig, level), 0);
		/* Rounded down to 255 steps, it is still 5 %. */
		KUNIT_EXPECT_GE(test, div64_u64(rig->fakes.pwm.duty_cycle * 255,
						rig->fakes.pwm.period) * 20, 255);
		KUNIT_EXPECT_GT(test, rig->fakes.pwm.duty_cycle, previous);
		previous = rig->fakes.pwm.duty_cycle;
	}
	KUNIT_EXPECT_EQ(test, previous, rig->fakes.pwm.period);
}

static void zero_is_dark(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	auo_turn_on(rig);
	set_brightness(rig, 0);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_LED_EN] || rig->pins.level[PIN_PWM]);
	if (rig->pins.light == BOTH_PINS)
		KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_VLED]);

	set_brightness(rig, 1);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
	if (rig->pins.light == BOTH_PINS)
		KUNIT_EXPECT_GE(test, ms_between(rig->pins.fell[PIN_PWM], rig->pins.rose[PIN_PWM]),
				10);

	set_power(rig, BACKLIGHT_POWER_OFF);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
	set_power(rig, BACKLIGHT_POWER_ON);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
	set_brightness(rig, 0);
	auo_turn_off(rig);
}

static const struct period {
	const char *name;
	u32 asked, used;
	bool warned;
} periods[] = {
	{ "none", 0, 50250, true },
	{ "too short", 49999, 50250, true },
	{ "shortest, which gets the margin", 50000, 50250 },
	{ "longest", 10000000, 10000000 },
	{ "too long", 10000001, 10000000, true },
};

KUNIT_ARRAY_PARAM_DESC(period, periods, name);

static void period_is_brought_into_range(struct kunit *test)
{
	const struct period *period = test->param_value;
	struct auo_rig *rig = describe_leds(test, B173HW01);

	auo_set(rig, "pwms", AUO_CHIP, 0, period->asked, 0);
	auo_probe(rig);
	auo_expect_log(rig, period->warned, period->warned ? "PWM period" : "");
	auo_expect_cycle(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, period->used);
	/* Less one step of an 8-bit PWM, it is still 20 kHz at most. */
	KUNIT_EXPECT_GE(test, rig->fakes.pwm.period * 254, 50000 * 255);
}

static void inverted_pwm_rests_low(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	/* The inverter makes a PWM that nobody has started high. */
	rig->fakes.pwm_inverter = true;
	rig->pins.level[PIN_PWM] = true;
	auo_probe(describe_leds(test, B173HW01));
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_PWM]);
	auo_expect_cycle(rig);
}

static void enable_gpio_follows_vdd(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW01);

	auo_set(rig, "enable-gpios", AUO_CHIP, PIN_SWITCH, 0);
	auo_probe(rig);
	auo_expect_cycle(rig);
	KUNIT_EXPECT_GE(test, rig->pins.rose[PIN_SWITCH], rig->pins.rose[PIN_VDD]);
	KUNIT_EXPECT_GE(test, ms_between(rig->pins.rose[PIN_SWITCH], rig->pins.rose[PIN_VIDEO]),
			15);
	KUNIT_EXPECT_LE(test, rig->pins.fell[PIN_SWITCH], rig->pins.fell[PIN_VDD]);
}

static const struct ramp {
	const char *name;
	u32 slow_switch_us, ramp_us, min_ms, max_ms;
} ramps[] = {
	{ "a slow switch earns nothing", 8000, 0, 15, 50 },
	{ "a short ramp runs inside the allowance", 0, 8000, 15, 22 },
	{ "a slow switch and a short ramp", 8000, 8000, 15, 22 },
	{ "a long ramp is counted from its end", 0, 30000, 35, 44 },
};

KUNIT_ARRAY_PARAM_DESC(ramp, ramps, name);

static void ramp_is_waited_once(struct kunit *test)
{
	const struct ramp *ramp = test->param_value;
	struct auo_rig *rig = test->priv;

	rig->fakes.slow_switch_us = ramp->slow_switch_us;
	rig->fakes.ramp_us[PIN_VDD] = ramp->ramp_us;
	auo_probe(describe_leds(test, B173HW01));

	drm_panel_prepare(rig->panel);
	KUNIT_EXPECT_GE(test, ms_since(rig->pins.rose[PIN_VDD]), ramp->min_ms);
	if (!rig->pins.minima_only)
		KUNIT_EXPECT_LE(test, ms_since(rig->pins.rose[PIN_VDD]), ramp->max_ms);
}

static const struct failure {
	const char *name;
	enum auo_pin pin;
} failures[] = {
	{ "VDD", PIN_VDD },
	{ "enable-gpios", PIN_SWITCH },
	{ "VLED", PIN_VLED },
	{ "PWM", PIN_PWM },
	{ "LED_EN", PIN_LED_EN },
};

KUNIT_ARRAY_PARAM_DESC(failure, failures, name);

static struct auo_rig *probe_with_every_pin(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW02);

	auo_set(rig, "enable-gpios", AUO_CHIP, PIN_SWITCH, 0);
	auo_probe(rig);

	return rig;
}

static void lasting_failure_to_switch_on(struct kunit *test)
{
	const struct failure *failure = test->param_value;
	struct auo_rig *rig = probe_with_every_pin(test);
	const struct drm_panel_funcs *funcs = rig->panel->funcs;

	rig->fakes.failing_on = BIT(failure->pin);
	auo_pin_set(&rig->pins, PIN_VIDEO, !funcs->prepare(rig->panel));
	funcs->enable(rig->panel);
	auo_await_light(rig);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_LED_EN] || rig->pins.level[PIN_PWM] ||
			   rig->pins.level[PIN_VLED]);
	auo_expect_log(rig, 1, failure->name);

	rig->fakes.failing_on = 0;
	funcs->disable(rig->panel);
	auo_pin_set(&rig->pins, PIN_VIDEO, false);
	funcs->unprepare(rig->panel);
	auo_expect_cycle(rig);
}

static void lasting_failure_to_switch_off(struct kunit *test)
{
	const struct failure *failure = test->param_value;
	struct auo_rig *rig = probe_with_every_pin(test);
	unsigned int pin;

	auo_turn_on(rig);
	rig->fakes.failing_off = BIT(failure->pin);
	rig->pins.unjudged = true;
	auo_turn_off(rig);
	auo_expect_log(rig, 1, failure->name);
	for (pin = 0; pin < AUO_PINS; pin++)
		KUNIT_EXPECT_EQ(test, rig->pins.level[pin], pin == failure->pin);

	/* A stuck pin is put right before anything that could light it. */
	rig->fakes.failing_off = 0;
	auo_turn_on(rig);
	KUNIT_EXPECT_TRUE(test, rig->pins.level[PIN_LED_EN]);
	KUNIT_EXPECT_GE(test, ms_between(rig->pins.rose[PIN_VIDEO], rig->pins.rose[PIN_LED_EN]),
			200);
	rig->pins.unjudged = false;
	auo_turn_off(rig);
	auo_expect_cycle(rig);
}

static void failed_dimming_goes_dark(struct kunit *test)
{
	struct auo_rig *rig = probe_with_every_pin(test);

	auo_turn_on(rig);
	rig->fakes.failing_on = BIT(PIN_PWM);
	KUNIT_EXPECT_EQ(test, set_brightness(rig, 10), -EIO);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_LED_EN]);

	rig->fakes.failing_on = 0;
	KUNIT_EXPECT_EQ(test, set_brightness(rig, 10), 0);
	KUNIT_EXPECT_TRUE(test, rig->pins.level[PIN_LED_EN]);
}

static void pwm_that_rests_high_is_held(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	rig->fakes.pwm_rests_high = true;
	rig->pins.level[PIN_PWM] = true;
	auo_probe(describe_leds(test, B173HW01));
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_PWM]);
	auo_expect_cycle(rig);
}

static const struct first_level {
	const char *name;
	enum auo_backlight light;
	u32 asked, used;
} first_levels[] = {
	{ "64", BOTH_PINS, 64, 64 },
	{ "dark", BOTH_PINS, 0, 0 },
	{ "too high", PWM_ALONE, 256, 200 },
	{ "too high for on and off", LED_EN_ALONE, 2, 1 },
};

KUNIT_ARRAY_PARAM_DESC(first_level, first_levels, name);

static void default_brightness_is_the_first_level(struct kunit *test)
{
	const struct first_level *level = test->param_value;
	struct auo_rig *rig = describe(test, &(struct board){ NULL, B173HW01, level->light });
	bool ignored = level->asked != level->used;

	auo_set(rig, "default-brightness", level->asked);
	auo_probe(rig);
	auo_expect_log(rig, ignored, ignored ? "default-brightness: expected 0 to" : "");
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, level->used);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.max_brightness,
			level->light == LED_EN_ALONE ? 1 : 255);

	auo_turn_on(rig);
	KUNIT_EXPECT_EQ(test, auo_is_lit(&rig->pins), level->used > 0);
}

static void a_late_unprepare_gets_one_warning(struct kunit *test)
{
	static const unsigned int gaps_ms[] = { 55, 65, 65 }, warnings[] = { 0, 1, 0 };
	struct auo_rig *rig = describe_leds(test, B173HW02);
	unsigned int i;

	auo_needs_virtual_clock(test, "it times the driver to a few milliseconds");
	auo_probe(rig);
	rig->pins.loose_video = true;

	for (i = 0; i < ARRAY_SIZE(gaps_ms); i++) {
		auo_turn_on(rig);
		drm_panel_disable(rig->panel);
		auo_pin_set(&rig->pins, PIN_VIDEO, false);
		usleep_range(gaps_ms[i] * USEC_PER_MSEC, gaps_ms[i] * USEC_PER_MSEC);
		drm_panel_unprepare(rig->panel);
		auo_expect_log(rig, warnings[i], warnings[i] ? "VDD went off up to 65 ms" : "");

		/* With no video, VDD has nothing to follow. */
		drm_panel_prepare(rig->panel);
		drm_panel_unprepare(rig->panel);
		auo_expect_log(rig, 0, "");
	}
}

static struct kunit_case sequence_cases[] = {
	AUO_SLOW_PARAM(cycles_are_legal, board_gen_params),
	AUO_SLOW_PARAM(off_time_is_the_models_own, spec_gen_params),
	AUO_SLOW_PARAM(any_order_is_legal, board_gen_params),
	AUO_SLOW_PARAM(writes_cannot_light_a_dark_panel, board_gen_params),
	AUO_SLOW_PARAM(zero_is_dark, board_gen_params),
	KUNIT_CASE_SLOW(an_external_backlight_is_switched_under_its_lock),
	AUO_SLOW_PARAM(removal_waits_out_the_off_time, board_gen_params),
	KUNIT_CASE_SLOW(hooks_do_nothing_after_removal),
	AUO_SLOW_PARAM(shutdown_before_the_controller, board_gen_params),
	AUO_SLOW_PARAM(shutdown_after_the_controller, board_gen_params),
	AUO_SLOW_PARAM(suspend_before_the_controller, board_gen_params),
	KUNIT_CASE_SLOW(a_late_unprepare_gets_one_warning),
	KUNIT_CASE_SLOW(every_level_is_legal),
	AUO_SLOW_PARAM(period_is_brought_into_range, period_gen_params),
	KUNIT_CASE_SLOW(inverted_pwm_rests_low),
	KUNIT_CASE_SLOW(enable_gpio_follows_vdd),
	AUO_SLOW_PARAM(ramp_is_waited_once, ramp_gen_params),
	AUO_SLOW_PARAM(lasting_failure_to_switch_on, failure_gen_params),
	AUO_SLOW_PARAM(lasting_failure_to_switch_off, failure_gen_params),
	KUNIT_CASE_SLOW(failed_dimming_goes_dark),
	KUNIT_CASE_SLOW(pwm_that_rests_high_is_held),
	AUO_SLOW_PARAM(default_brightness_is_the_first_level, first_level_gen_params),
	{}
};

static struct kunit_suite sequence_suite = {
	.name = "auo-lvds-sequence",
	.init = auo_rig_init,
	.test_cases = sequence_cases,
};

kunit_test_suite(sequence_suite);
