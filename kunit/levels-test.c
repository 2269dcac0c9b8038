// SPDX-License-Identifier: GPL-2.0-only
/* The levels of the driver's own backlight: tables, caps and defaults. */

#include "fixture.h"

#define ABSENT		U32_MAX
#define PERIOD		1000000
#define LEAST_DUTY	55000
#define SPLASH		(BIT(PIN_VDD) | BIT(PIN_VIDEO) | BIT(PIN_PWM) | BIT(PIN_LED_EN))

struct levels {
	u32 table[4];
	size_t count;
	u32 steps, cap, level;
};

static struct auo_rig *describe(struct kunit *test, enum auo_backlight light,
				const struct levels *levels)
{
	struct auo_rig *rig = test->priv;

	auo_describe(rig, &auo_specs[B173HW01], NULL, light);
	if (levels->count)
		auo_set_cells(rig, NULL, "brightness-levels", levels->table, levels->count);
	if (levels->steps != ABSENT)
		auo_set(rig, "num-interpolated-steps", levels->steps);
	if (levels->cap != ABSENT)
		auo_set(rig, "max-brightness", levels->cap);
	if (levels->level != ABSENT)
		auo_set(rig, "default-brightness-level", levels->level);

	return rig;
}

static const struct curve {
	const char *name;
	struct levels levels;
	unsigned int greatest, first;
	enum backlight_scale scale;
	u32 first_duty, greatest_duty;
} curves[] = {
	{ "no table", { {}, 0, ABSENT, ABSENT, ABSENT },
	  255, 200, BACKLIGHT_SCALE_LINEAR, 795374, PERIOD },
	{ "a cap alone", { {}, 0, ABSENT, 128, ABSENT },
	  128, 128, BACKLIGHT_SCALE_LINEAR, 527500, 527500 },
	{ "a level alone", { {}, 0, ABSENT, ABSENT, 128 },
	  255, 128, BACKLIGHT_SCALE_LINEAR, 527500, PERIOD },
	{ "a curve", { { 0, 1, 10, 100 }, 4, ABSENT, ABSENT, 2 },
	  3, 2, BACKLIGHT_SCALE_NON_LINEAR, 100000, PERIOD },
	{ "interpolated", { { 0, 100, 1000 }, 3, 10, ABSENT, ABSENT },
	  20, 16, BACKLIGHT_SCALE_NON_LINEAR, 640000, PERIOD },
	{ "capped below its bend", { { 0, 100, 1000 }, 3, 10, 9, 15 },
	  9, 9, BACKLIGHT_SCALE_LINEAR, 90000, 90000 },
	{ "a line", { { 0, 50, 100 }, 3, 25, 40, 1 },
	  40, 1, BACKLIGHT_SCALE_LINEAR, LEAST_DUTY, 800000 },
	{ "zeros are lit", { { 0, 0, 0, U32_MAX }, 4, 0, ABSENT, 2 },
	  3, 2, BACKLIGHT_SCALE_NON_LINEAR, LEAST_DUTY, PERIOD },
	{ "the most levels", { { 0, U32_MAX }, 2, INT_MAX, ABSENT, 1 << 30 },
	  INT_MAX, 1 << 30, BACKLIGHT_SCALE_LINEAR, 500000, PERIOD },
};

KUNIT_ARRAY_PARAM_DESC(curve, curves, name);

static void levels_follow_the_node(struct kunit *test)
{
	const struct curve *curve = test->param_value;
	struct auo_rig *rig = describe(test, BOTH_PINS, &curve->levels);

	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.max_brightness, curve->greatest);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, curve->first);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.scale, curve->scale);

	auo_turn_on(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, curve->first_duty);
	backlight_device_set_brightness(rig->backlight, curve->greatest);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, curve->greatest_duty);
	backlight_device_set_brightness(rig->backlight, 1);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, LEAST_DUTY);
	KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
	auo_expect_log(rig, 0, "");
}

/* The bootloader's duty cycle is 527500. */
static const struct splash {
	const char *name;
	enum auo_backlight light;
	struct levels levels;
	unsigned int level;
	u32 duty;
} splashes[] = {
	{ "the nearest level", BOTH_PINS, { { 0, 50, 60, 100 }, 4, ABSENT, ABSENT, 3 }, 1, 527500 },
	{ "under the cap", BOTH_PINS, { {}, 0, ABSENT, 129, ABSENT }, 128, 527500 },
	{ "over the cap", BOTH_PINS, { {}, 0, ABSENT, 1, ABSENT }, 1, LEAST_DUTY },
	{ "over a table's cap", PWM_ALONE, { { 0, 100 }, 2, 10, 3, ABSENT }, 3, 300000 },
	{ "nearest to the cap", BOTH_PINS, { { 0, 100 }, 2, 10, 5, ABSENT }, 5, 500000 },
};

KUNIT_ARRAY_PARAM_DESC(splash, splashes, name);

static void splash_keeps_its_brightness_or_the_cap(struct kunit *test)
{
	const struct splash *splash = test->param_value;
	struct auo_rig *rig = test->priv;

	rig->boot_on = true;
	describe(test, splash->light, &splash->levels);
	auo_leave_on(rig, splash->light == PWM_ALONE ? SPLASH & ~BIT(PIN_LED_EN) : SPLASH);
	auo_probe(rig);

	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, splash->level);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, splash->duty);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	auo_expect_cycle(rig);
}

static const struct mistake {
	const char *name;
	enum auo_backlight light;
	struct levels levels;
	const char *message;
} mistakes[] = {
	{ "one value", BOTH_PINS, { { 255 }, 1, ABSENT, ABSENT, ABSENT },
	  "-EINVAL: brightness-levels: expected two" },
	{ "falling", BOTH_PINS, { { 0, 9, 8, 255 }, 4, ABSENT, ABSENT, ABSENT },
	  "-EINVAL: brightness-levels: expected values that never fall" },
	{ "all zero", PWM_ALONE, { { 0, 0 }, 2, ABSENT, ABSENT, ABSENT },
	  "-EINVAL: brightness-levels: expected values that never fall" },
	{ "too many steps", BOTH_PINS, { { 0, 1, 2 }, 3, 1 << 30, ABSENT, ABSENT },
	  "-EINVAL: num-interpolated-steps: expected 0 to 1073741823" },
	{ "a cap of 0", BOTH_PINS, { {}, 0, ABSENT, 0, ABSENT },
	  "-EINVAL: max-brightness: expected a level, 1 to 255" },
	{ "a cap past the table", BOTH_PINS, { { 0, 100, 255 }, 3, ABSENT, 3, ABSENT },
	  "-EINVAL: max-brightness: expected a level, 1 to 2" },
	{ "a level past the table", BOTH_PINS, { { 0, 100, 255 }, 3, ABSENT, ABSENT, 3 },
	  "default-brightness-level: expected 0 to 2; ignored" },
	{ "steps alone", BOTH_PINS, { {}, 0, 4, ABSENT, ABSENT },
	  "num-interpolated-steps: expected brightness-levels with it; ignored" },
	{ "a table without a PWM", LED_EN_ALONE, { { 0, 255 }, 2, ABSENT, ABSENT, ABSENT },
	  "brightness-levels: expected pwms with it; ignored" },
	{ "a cap on another's backlight", EXTERNAL, { {}, 0, ABSENT, 9, ABSENT },
	  "max-brightness: expected pwms with it; ignored" },
};

KUNIT_ARRAY_PARAM_DESC(mistake, mistakes, name);

static void mistake_is_named(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	struct auo_rig *rig = describe(test, mistake->light, &mistake->levels);

	KUNIT_EXPECT_EQ(test, auo_try_probe(rig), !!strstr(mistake->message, "ignored"));
	auo_expect_log(rig, 1, mistake->message);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
}

static struct kunit_case levels_cases[] = {
	AUO_SLOW_PARAM(levels_follow_the_node, curve_gen_params),
	AUO_SLOW_PARAM(splash_keeps_its_brightness_or_the_cap, splash_gen_params),
	KUNIT_CASE_PARAM(mistake_is_named, mistake_gen_params),
	{}
};

static struct kunit_suite levels_suite = {
	.name = "auo-lvds-levels",
	.init = auo_rig_init,
	.test_cases = levels_cases,
};

kunit_test_suite(levels_suite);
