// SPDX-License-Identifier: GPL-2.0-only
/* The power sequence. The fakes judge each edge; the cases check that the edges come. */

#include <linux/delay.h>
#include <linux/platform_device.h>
#include <linux/prandom.h>

#include "auo-lvds-test.h"

struct board {
	const char *name;
	int model;
	enum auo_light light;
	bool vled;
};

static const struct board boards[] = {
	{ "B170PW03", B170PW03, EXTERNAL_LIGHT },
	{ "B170PW04", B170PW04, EXTERNAL_LIGHT },
	{ "B170UW01", B170UW01, EXTERNAL_LIGHT },
	{ "B173HW01, own light", B173HW01, OWN_LIGHT, true },
	{ "B173HW01, external light", B173HW01, EXTERNAL_LIGHT, true },
	{ "B173HW02, own light", B173HW02, OWN_LIGHT, true },
	{ "B173HW02, own light, no VLED", B173HW02, OWN_LIGHT },
	{ "B173HW02, external light", B173HW02, EXTERNAL_LIGHT, true },
};

KUNIT_ARRAY_PARAM_DESC(board, boards, name);

static struct auo_rig *describe(struct kunit *test, const struct board *board)
{
	struct auo_rig *rig = test->priv;

	rig->has_vled = board->vled;
	auo_describe(rig, &auo_specs[board->model], NULL, board->light);

	return rig;
}

static struct auo_rig *describe_leds(struct kunit *test, int model)
{
	return describe(test, &(struct board){ NULL, model, OWN_LIGHT, true });
}

static struct auo_rig *probe_board(struct kunit *test)
{
	auo_probe(describe(test, test->param_value));

	return test->priv;
}

static void turn_on(struct auo_rig *rig)
{
	drm_panel_prepare(rig->panel);
	auo_pin_set(rig, PIN_VIDEO, true);
	drm_panel_enable(rig->panel);
}

static void turn_off(struct auo_rig *rig)
{
	drm_panel_disable(rig->panel);
	auo_pin_set(rig, PIN_VIDEO, false);
	drm_panel_unprepare(rig->panel);
}

static void expect_cycle(struct auo_rig *rig)
{
	turn_on(rig);
	KUNIT_EXPECT_TRUE(rig->test, rig->level[PIN_LED_EN]);
	turn_off(rig);
	KUNIT_EXPECT_NULL(rig->test, memchr_inv(rig->level, 0, sizeof(rig->level)));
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

static s64 ms_since(ktime_t then)
{
	return ktime_ms_delta(ktime_get_boottime(), then);
}

static void cycles_are_legal(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	KUNIT_EXPECT_EQ(test, rig->edges, 0);
	expect_cycle(rig);
	expect_cycle(rig);
	auo_expect_log(rig, 0, "");
}

/* Through the hooks themselves: older kernels pass every repeated call on. */
static void any_order_is_legal(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);
	const struct drm_panel_funcs *funcs = rig->panel->funcs;
	struct rnd_state random;
	unsigned int step;

	prandom_seed_state(&random, 17);
	rig->loose_video = true;

	for (step = 0; step < 80; step++) {
		switch (prandom_u32_state(&random) % 6) {
		case 0:
			KUNIT_EXPECT_EQ(test, funcs->prepare(rig->panel), 0);
			break;
		case 1:
		case 2:
			auo_pin_set(rig, PIN_VIDEO, rig->level[PIN_VDD]);
			KUNIT_EXPECT_EQ(test, funcs->enable(rig->panel),
					rig->level[PIN_VDD] ? 0 : -EPERM);
			break;
		case 3:
			KUNIT_EXPECT_EQ(test, funcs->disable(rig->panel), 0);
			auo_pin_set(rig, PIN_VIDEO, false);
			break;
		case 4:
			KUNIT_EXPECT_EQ(test, funcs->unprepare(rig->panel), 0);
			KUNIT_EXPECT_FALSE(test, rig->level[PIN_VDD]);
			auo_pin_set(rig, PIN_VIDEO, false);
			break;
		default:
			set_brightness(rig, 0);
			set_brightness(rig, 9);
		}
		KUNIT_ASSERT_EQ_MSG(test, rig->level[PIN_LED_EN], rig->level[PIN_VIDEO],
				    "at step %u", step);
	}
}

static void poke_backlight(struct auo_rig *rig)
{
	unsigned int edges = rig->edges;

	set_brightness(rig, 255);
	set_power(rig, BACKLIGHT_POWER_ON);
	/* What an unblanking framebuffer does. */
	rig->backlight->props.state &= ~BL_CORE_FBBLANK;
	set_brightness(rig, 1);
	msleep(300);

	KUNIT_EXPECT_EQ(rig->test, rig->edges, edges);
}

static void writes_cannot_light_a_dark_panel(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	poke_backlight(rig);
	turn_on(rig);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 1);
	if (rig->light == OWN_LIGHT)
		KUNIT_EXPECT_EQ(test, rig->pwm.duty_cycle, 50000);
	turn_off(rig);
	poke_backlight(rig);
}

static void removal_waits_out_the_off_time(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	turn_on(rig);
	auo_remove(rig);
	KUNIT_EXPECT_GE(test, ms_since(rig->fell[PIN_VDD]), rig->spec->off_time / 1000);
}

static void shutdown_before_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	turn_on(rig);
	to_platform_driver(rig->pdev->dev.driver)->shutdown(rig->pdev);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
	KUNIT_EXPECT_GE(test, ms_since(rig->fell[PIN_LED_EN]), 200);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_VDD]);

	turn_off(rig);
	KUNIT_EXPECT_GE(test, ms_since(rig->fell[PIN_VDD]), rig->spec->off_time / 1000);

	turn_on(rig);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
}

static void shutdown_after_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	expect_cycle(rig);
	to_platform_driver(rig->pdev->dev.driver)->shutdown(rig->pdev);
	KUNIT_EXPECT_GE(test, ms_since(rig->fell[PIN_VDD]), rig->spec->off_time / 1000);
}

static void suspend_before_the_controller(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);
	struct device *dev = &rig->pdev->dev;

	if (!dev->driver->pm)
		kunit_skip(test, "the kernel cannot suspend");

	turn_on(rig);
	KUNIT_EXPECT_EQ(test, dev->driver->pm->suspend(dev), 0);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
	turn_off(rig);

	turn_on(rig);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
	KUNIT_EXPECT_EQ(test, dev->driver->pm->resume(dev), 0);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
}

static void every_level_is_legal(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW02);
	unsigned int level;
	u64 previous = 0;

	auo_set(rig, "pwms", AUO_CHIP, 0, 9999999, 0);
	auo_probe(rig);
	turn_on(rig);
	KUNIT_EXPECT_GT(test, rig->pwm.duty_cycle * 2, rig->pwm.period);

	for (level = 1; level <= rig->backlight->props.max_brightness; level++) {
		KUNIT_ASSERT_EQ(test, set_brightness(rig, level), 0);
		KUNIT_EXPECT_GE(test, rig->pwm.duty_cycle * 20, rig->pwm.period);
		KUNIT_EXPECT_GT(test, rig->pwm.duty_cycle, previous);
		previous = rig->pwm.duty_cycle;
	}
	KUNIT_EXPECT_EQ(test, previous, rig->pwm.period);
}

static void zero_is_dark(struct kunit *test)
{
	struct auo_rig *rig = probe_board(test);

	turn_on(rig);
	set_brightness(rig, 0);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN] || rig->level[PIN_PWM]);
	if (rig->light == OWN_LIGHT)
		KUNIT_EXPECT_FALSE(test, rig->level[PIN_VLED]);

	set_brightness(rig, 1);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
	if (rig->light == OWN_LIGHT)
		KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->rose[PIN_PWM], rig->fell[PIN_PWM]), 10);

	set_power(rig, BACKLIGHT_POWER_OFF);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
	set_power(rig, BACKLIGHT_POWER_ON);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
	set_brightness(rig, 0);
	turn_off(rig);
}

static const struct period {
	const char *name;
	u32 asked, used;
} periods[] = {
	{ "none", 0, 50000 },
	{ "too short", 49999, 50000 },
	{ "shortest", 50000, 50000 },
	{ "longest", 10000000, 10000000 },
	{ "too long", 10000001, 10000000 },
};

KUNIT_ARRAY_PARAM_DESC(period, periods, name);

static void period_is_brought_into_range(struct kunit *test)
{
	const struct period *period = test->param_value;
	struct auo_rig *rig = describe_leds(test, B173HW01);
	bool changed = period->asked != period->used;

	auo_set(rig, "pwms", AUO_CHIP, 0, period->asked, 0);
	auo_probe(rig);
	auo_expect_log(rig, changed, changed ? "PWM period" : "");
	expect_cycle(rig);
	KUNIT_EXPECT_EQ(test, rig->pwm.period, period->used);
}

static void inverted_pwm_rests_low(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	/* The inverter makes a PWM that nobody has started high. */
	rig->pwm_inverter = true;
	rig->level[PIN_PWM] = true;
	auo_probe(describe_leds(test, B173HW01));
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_PWM]);
	expect_cycle(rig);
}

static void enable_gpio_follows_vdd(struct kunit *test)
{
	struct auo_rig *rig = describe_leds(test, B173HW01);

	auo_set(rig, "enable-gpios", AUO_CHIP, PIN_SWITCH, 0);
	auo_probe(rig);
	expect_cycle(rig);
	KUNIT_EXPECT_GE(test, rig->rose[PIN_SWITCH], rig->rose[PIN_VDD]);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->rose[PIN_VIDEO], rig->rose[PIN_SWITCH]), 15);
	KUNIT_EXPECT_LE(test, rig->fell[PIN_SWITCH], rig->fell[PIN_VDD]);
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

	rig->slow_switch_us = ramp->slow_switch_us;
	rig->ramp_us[PIN_VDD] = ramp->ramp_us;
	auo_probe(describe_leds(test, B173HW01));

	drm_panel_prepare(rig->panel);
	KUNIT_EXPECT_GE(test, ms_since(rig->rose[PIN_VDD]), ramp->min_ms);
	KUNIT_EXPECT_LE(test, ms_since(rig->rose[PIN_VDD]), ramp->max_ms);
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

	rig->failing_on = BIT(failure->pin);
	auo_pin_set(rig, PIN_VIDEO, !funcs->prepare(rig->panel));
	funcs->enable(rig->panel);
	KUNIT_EXPECT_FALSE(test,
			   rig->level[PIN_LED_EN] || rig->level[PIN_PWM] || rig->level[PIN_VLED]);
	auo_expect_log(rig, 1, failure->name);

	rig->failing_on = 0;
	funcs->disable(rig->panel);
	auo_pin_set(rig, PIN_VIDEO, false);
	funcs->unprepare(rig->panel);
	expect_cycle(rig);
}

static void lasting_failure_to_switch_off(struct kunit *test)
{
	const struct failure *failure = test->param_value;
	struct auo_rig *rig = probe_with_every_pin(test);
	unsigned int pin;

	turn_on(rig);
	rig->failing_off = BIT(failure->pin);
	rig->unjudged = true;
	turn_off(rig);
	auo_expect_log(rig, 1, failure->name);
	for (pin = 0; pin < AUO_PINS; pin++)
		KUNIT_EXPECT_EQ(test, rig->level[pin], pin == failure->pin);

	/* A stuck pin is put right before anything that could light it. */
	rig->failing_off = 0;
	turn_on(rig);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->rose[PIN_LED_EN], rig->rose[PIN_VIDEO]), 200);
	rig->unjudged = false;
	turn_off(rig);
	expect_cycle(rig);
}

static void failed_dimming_goes_dark(struct kunit *test)
{
	struct auo_rig *rig = probe_with_every_pin(test);

	turn_on(rig);
	rig->failing_on = BIT(PIN_PWM);
	KUNIT_EXPECT_EQ(test, set_brightness(rig, 10), -EIO);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);

	rig->failing_on = 0;
	KUNIT_EXPECT_EQ(test, set_brightness(rig, 10), 0);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_LED_EN]);
}

static void light_without_vdd_is_put_out(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	rig->level[PIN_LED_EN] = true;
	auo_probe(describe(test, &boards[0]));
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
	expect_cycle(rig);
}

static void splash_can_be_dimmed_but_not_relit(struct kunit *test)
{
	struct auo_rig *rig = test->priv;
	unsigned int pin;

	for (pin = 0; pin < AUO_PINS; pin++)
		rig->level[pin] = pin != PIN_EDID && pin != PIN_SWITCH;
	rig->pwm = (struct pwm_state){ .period = 1000000, .duty_cycle = 525000, .enabled = true };
	auo_probe(describe_leds(test, B173HW01));
	KUNIT_EXPECT_EQ(test, rig->edges, 0);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 128);

	set_brightness(rig, 1);
	KUNIT_EXPECT_EQ(test, rig->edges, 0);
	KUNIT_EXPECT_EQ(test, rig->pwm.duty_cycle, 50000);

	set_brightness(rig, 0);
	set_brightness(rig, 1);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_LED_EN]);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE_PARAM(cycles_are_legal, board_gen_params),
	KUNIT_CASE_PARAM(any_order_is_legal, board_gen_params),
	KUNIT_CASE_PARAM(writes_cannot_light_a_dark_panel, board_gen_params),
	KUNIT_CASE_PARAM(zero_is_dark, board_gen_params),
	KUNIT_CASE_PARAM(removal_waits_out_the_off_time, board_gen_params),
	KUNIT_CASE_PARAM(shutdown_before_the_controller, board_gen_params),
	KUNIT_CASE_PARAM(shutdown_after_the_controller, board_gen_params),
	KUNIT_CASE_PARAM(suspend_before_the_controller, board_gen_params),
	KUNIT_CASE(every_level_is_legal),
	KUNIT_CASE_PARAM(period_is_brought_into_range, period_gen_params),
	KUNIT_CASE(inverted_pwm_rests_low),
	KUNIT_CASE(enable_gpio_follows_vdd),
	KUNIT_CASE_PARAM(ramp_is_waited_once, ramp_gen_params),
	KUNIT_CASE_PARAM(lasting_failure_to_switch_on, failure_gen_params),
	KUNIT_CASE_PARAM(lasting_failure_to_switch_off, failure_gen_params),
	KUNIT_CASE(failed_dimming_goes_dark),
	KUNIT_CASE(light_without_vdd_is_put_out),
	KUNIT_CASE(splash_can_be_dimmed_but_not_relit),
	{}
};

static struct kunit_suite sequence_suite = {
	.name = "auo-lvds-sequence",
	.init = auo_rig_init,
	.test_cases = sequence_cases,
};

kunit_test_suite(sequence_suite);
