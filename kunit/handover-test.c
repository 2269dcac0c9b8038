// SPDX-License-Identifier: GPL-2.0-only
/* Taking the panel over: from the bootloader, and after hibernation. */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "fixture.h"

#define VDD	BIT(PIN_VDD)
#define VLED	BIT(PIN_VLED)
#define PWM	BIT(PIN_PWM)
#define LED_EN	BIT(PIN_LED_EN)
#define POWERED	(VDD | BIT(PIN_VIDEO))
#define SPLASH	(POWERED | VLED | PWM | LED_EN)

static const struct wiring {
	const char *name;
	enum auo_backlight light;
	bool vled, boot_on, pwm_unreadable;
} wirings[] = {
	{ "both pins", BOTH_PINS, .vled = true },
	{ "both pins, boot-on", BOTH_PINS, .vled = true, .boot_on = true },
	{ "both pins, unreadable", BOTH_PINS, .vled = true, .pwm_unreadable = true },
	{ "both pins, boot-on, unreadable", BOTH_PINS,
	  .vled = true, .boot_on = true, .pwm_unreadable = true },
	{ "both pins, no VLED", BOTH_PINS },
	{ "both pins, no VLED, unreadable", BOTH_PINS, .pwm_unreadable = true },
	{ "PWM alone", PWM_ALONE, .vled = true },
	{ "PWM alone, boot-on", PWM_ALONE, .vled = true, .boot_on = true },
	{ "PWM alone, unreadable", PWM_ALONE, .vled = true, .pwm_unreadable = true },
	{ "PWM alone, boot-on, unreadable", PWM_ALONE,
	  .vled = true, .boot_on = true, .pwm_unreadable = true },
	{ "LED_EN alone", LED_EN_ALONE, .vled = true },
	{ "LED_EN alone, boot-on", LED_EN_ALONE, .vled = true, .boot_on = true },
	{ "external", EXTERNAL, .vled = true },
	{ "external, boot-on", EXTERNAL, .vled = true, .boot_on = true },
	{ "external, no VLED", EXTERNAL },
	{ "no light", NO_BACKLIGHT },
	{ "no light, boot-on", NO_BACKLIGHT, .boot_on = true },
};

KUNIT_ARRAY_PARAM_DESC(wiring, wirings, name);

static struct auo_rig *describe(struct kunit *test, const struct wiring *wiring)
{
	struct auo_rig *rig = test->priv;

	rig->pins.has_vled = wiring->vled;
	rig->boot_on = wiring->boot_on;
	rig->fakes.pwm_unreadable = wiring->pwm_unreadable;
	auo_describe(rig, &auo_specs[B173HW02], NULL, wiring->light);

	return rig;
}

static unsigned long wired_pins(const struct wiring *wiring)
{
	unsigned long pins = VDD;

	if (wiring->vled)
		pins |= VLED;
	if (wiring->light == BOTH_PINS || wiring->light == PWM_ALONE)
		pins |= PWM;
	if (wiring->light != NO_BACKLIGHT && wiring->light != PWM_ALONE)
		pins |= LED_EN;

	return pins;
}

static struct auo_rig *leave_on(struct kunit *test, const struct wiring *wiring, unsigned long high)
{
	struct auo_rig *rig = describe(test, wiring);

	auo_fake_remove_pwm(&rig->fakes);
	auo_leave_on(rig, high & VDD ? high | POWERED : high);
	KUNIT_ASSERT_EQ(test, auo_fake_add(&rig->fakes, FAKE_PWM), 0);

	return rig;
}

/* What holds whatever the driver makes of the pins. */
static void start_from(struct kunit *test, const struct wiring *wiring, unsigned long high)
{
	struct auo_rig *rig = leave_on(test, wiring, high);
	struct auo_pins *pins = &rig->pins;

	auo_probe(rig);
	KUNIT_EXPECT_EQ_MSG(test, pins->level[PIN_VDD], !!(high & VDD), "from %#lx", high);
	KUNIT_EXPECT_FALSE_MSG(test, pins->rose[PIN_VLED] > 0, "from %#lx", high);
	KUNIT_EXPECT_FALSE_MSG(test, pins->rose[PIN_LED_EN] > 0, "from %#lx", high);
	KUNIT_EXPECT_FALSE_MSG(test, auo_is_lit(pins) && !pins->level[PIN_VDD], "from %#lx", high);
	KUNIT_EXPECT_FALSE_MSG(test, pins->level[PIN_PWM] && !auo_is_lit(pins), "from %#lx", high);

	auo_expect_cycle(rig);
	auo_remove(rig);
}

/* A breach that is there at probe is ended; the pins' judge sees that no other begins. */
static void every_start_ends_in_order(struct kunit *test)
{
	const struct wiring *wiring = test->param_value;
	unsigned long high;

	auo_needs_virtual_clock(test, "it is a long search");
	/* Past the off time that counts from boot. */
	msleep(520);

	for (high = 0; high < BIT(AUO_PINS); high++)
		if (!(high & ~wired_pins(wiring)))
			start_from(test, wiring, high);
}

static const struct start {
	const char *name;
	struct wiring wiring;
	unsigned long high;
	enum { RESTED, JUST_CUT, KEPT_DARK, FOREIGN, KEPT_LIT } verdict;
} starts[] = {
	{ "cold", { .light = BOTH_PINS, .vled = true }, 0, RESTED },
	{ "cold, and the PWM cannot be read",
	  { .light = PWM_ALONE, .vled = true, .pwm_unreadable = true }, 0, RESTED },
	{ "down, though it is boot-on", { .light = NO_BACKLIGHT, .boot_on = true }, 0, JUST_CUT },
	{ "only VLED is left", { .light = BOTH_PINS, .vled = true }, VLED, JUST_CUT },
	{ "only the PWM is left", { .light = BOTH_PINS, .vled = true }, PWM, JUST_CUT },
	{ "only LED_EN is left", { .light = BOTH_PINS, .vled = true }, LED_EN, JUST_CUT },
	{ "an external backlight is left", { .light = EXTERNAL }, LED_EN, JUST_CUT },
	{ "boot-on and dark", { .light = BOTH_PINS, .boot_on = true }, VDD, KEPT_DARK },
	{ "a PWM without LED_EN", { .light = BOTH_PINS }, VDD | PWM, KEPT_DARK },
	{ "both pins without VLED",
	  { .light = BOTH_PINS, .vled = true }, VDD | PWM | LED_EN, KEPT_DARK },
	{ "VLED, and a PWM that cannot be read",
	  { .light = BOTH_PINS, .vled = true, .pwm_unreadable = true },
	  VDD | VLED | PWM, KEPT_DARK },
	{ "that PWM as the only pin",
	  { .light = PWM_ALONE, .vled = true, .pwm_unreadable = true },
	  VDD | VLED | PWM, KEPT_DARK },
	{ "another consumer's VDD", { .light = BOTH_PINS, .vled = true }, VDD, FOREIGN },
	{ "another consumer's rails", { .light = BOTH_PINS, .vled = true }, VDD | VLED, FOREIGN },
	{ "a splash", { .light = BOTH_PINS, .vled = true }, VDD | VLED | PWM | LED_EN, KEPT_LIT },
	{ "a splash with no VLED switch", { .light = BOTH_PINS }, VDD | PWM | LED_EN, KEPT_LIT },
	{ "a splash on the PWM alone",
	  { .light = PWM_ALONE, .vled = true }, VDD | VLED | PWM, KEPT_LIT },
	{ "a splash on LED_EN alone",
	  { .light = LED_EN_ALONE, .vled = true }, VDD | VLED | LED_EN, KEPT_LIT },
	{ "a splash on an external backlight", { .light = EXTERNAL }, VDD | LED_EN, KEPT_LIT },
};

KUNIT_ARRAY_PARAM_DESC(start, starts, name);

static void start_gets_its_verdict(struct kunit *test)
{
	const struct start *start = test->param_value;
	bool foreign = start->verdict == FOREIGN;
	struct auo_pins *pins;
	struct auo_rig *rig;
	ktime_t probed;

	/* Past the off time that counts from boot. */
	msleep(520);
	rig = leave_on(test, &start->wiring, start->high);
	pins = &rig->pins;
	if (start->verdict == JUST_CUT)
		pins->fell[PIN_VDD] = ktime_get_boottime();

	auo_probe(rig);
	probed = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, auo_is_lit(pins), start->verdict == KEPT_LIT);
	if (start->verdict == KEPT_LIT)
		KUNIT_EXPECT_EQ(test, pins->edges, 0);

	auo_expect_cycle(rig);
	if (start->verdict == RESTED && !pins->minima_only)
		KUNIT_EXPECT_LT(test, ktime_ms_delta(pins->rose[PIN_VDD], probed), 5);
	auo_expect_log(rig, foreign, foreign ? "VDD is up and is not ours" : "");
}

static void splash_can_be_dimmed_but_not_relit(struct kunit *test)
{
	struct auo_rig *rig = leave_on(test, &wirings[0], SPLASH);

	auo_set(rig, "default-brightness", 64);
	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 128);

	backlight_device_set_brightness(rig->backlight, 1);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, 55000);

	backlight_device_set_brightness(rig->backlight, 0);
	backlight_device_set_brightness(rig->backlight, 1);
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
}

static void unreadable_splash_stays_at_the_default_level(struct kunit *test)
{
	struct auo_rig *rig = describe(test, &(struct wiring){ .light = BOTH_PINS, .vled = true,
							       .pwm_unreadable = true });

	auo_leave_on(rig, SPLASH);
	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 200);
	KUNIT_EXPECT_GT(test, rig->fakes.pwm.duty_cycle, 750000);
	auo_expect_cycle(rig);
}

static void unreadable_led_en_goes_out_in_order(struct kunit *test)
{
	struct auo_rig *rig = describe(test, &wirings[0]);

	rig->fakes.gpio_unreadable = true;
	auo_leave_on(rig, SPLASH);
	auo_probe(rig);
	auo_expect_log(rig, 1, "cannot read LED_EN");
	KUNIT_EXPECT_FALSE(test, auo_is_lit(&rig->pins));
	auo_expect_cycle(rig);
}

/* pwm-backlight does that in its own probe, if its PWM cannot be read. */
static void light_just_put_out_gets_its_time(struct kunit *test)
{
	struct auo_rig *rig = describe(test, &(struct wiring){ .light = EXTERNAL,
							       .boot_on = true });

	auo_leave_on(rig, POWERED);
	rig->pins.fell[PIN_LED_EN] = ktime_get_boottime();
	auo_probe(rig);
	auo_expect_cycle(rig);
}

static const struct hibernation {
	const char *name;
	unsigned long left_on;
	bool inverter, never_off, controller_first;
} hibernations[] = {
	{ "VDD has just been cut" },
	{ "the same, and the controller comes first", .controller_first = true },
	{ "the same, and it never switched us off", .never_off = true },
	{ "a splash", SPLASH },
	{ "a splash on an inverted PWM", SPLASH, .inverter = true },
	{ "pins high, rails down", PWM | LED_EN },
};

KUNIT_ARRAY_PARAM_DESC(hibernation, hibernations, name);

static void restore_trusts_nothing(struct kunit *test)
{
	const struct hibernation *how = test->param_value;
	struct auo_rig *rig = test->priv;
	const struct dev_pm_ops *pm;
	struct device *dev;

	rig->fakes.pwm_inverter = how->inverter;
	auo_probe(describe(test, &wirings[0]));
	dev = &rig->pdev->dev;
	pm = dev->driver->pm;
	if (!pm)
		kunit_skip(test, "the kernel cannot suspend");

	auo_turn_on(rig);
	if (!how->never_off)
		auo_turn_off(rig);
	KUNIT_EXPECT_EQ(test, pm->freeze(dev), 0);

	/* Every stamp in the image has run out, and the pins have been in other hands. */
	msleep(520);
	auo_leave_on(rig, how->left_on);
	rig->pins.fell[PIN_VDD] = ktime_get_boottime();

	KUNIT_EXPECT_EQ(test, pm->restore_early(dev), 0);
	if (how->controller_first)
		auo_turn_on(rig);
	/* That video is on the pins again as soon as there is VDD. */
	rig->pins.level[PIN_VIDEO] |= how->never_off;
	KUNIT_EXPECT_EQ(test, pm->restore(dev), 0);

	if (how->controller_first || how->never_off) {
		KUNIT_EXPECT_TRUE(test, auo_is_lit(&rig->pins));
		KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->pins.rose[PIN_LED_EN],
						     rig->pins.rose[PIN_VDD]), 210);
		return;
	}

	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_LED_EN] || rig->pins.level[PIN_PWM] ||
			   rig->pins.level[PIN_VLED]);
	auo_pin_set(&rig->pins, PIN_VIDEO, false);
	auo_expect_cycle(rig);
}

static void a_blank_panel_lets_go_after_a_restore(struct kunit *test)
{
	struct auo_rig *rig = describe(test, &wirings[1]);
	const struct dev_pm_ops *pm;
	struct regulator *other;
	struct device *dev;

	auo_probe(rig);
	dev = &rig->pdev->dev;
	pm = dev->driver->pm;
	if (!pm)
		kunit_skip(test, "the kernel cannot suspend");

	msleep(520);
	other = devm_regulator_get(dev, "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_ASSERT_EQ(test, regulator_enable(other), 0);

	KUNIT_EXPECT_EQ(test, pm->freeze(dev), 0);
	KUNIT_EXPECT_EQ(test, pm->restore_early(dev), 0);
	KUNIT_EXPECT_EQ(test, pm->restore(dev), 0);
	if (pm->complete)
		pm->complete(dev);

	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_VDD]);
	auo_expect_cycle(rig);
}

static struct kunit_case handover_cases[] = {
	AUO_SLOW_PARAM(every_start_ends_in_order, wiring_gen_params),
	AUO_SLOW_PARAM(start_gets_its_verdict, start_gen_params),
	KUNIT_CASE_SLOW(splash_can_be_dimmed_but_not_relit),
	KUNIT_CASE_SLOW(unreadable_splash_stays_at_the_default_level),
	KUNIT_CASE_SLOW(unreadable_led_en_goes_out_in_order),
	KUNIT_CASE_SLOW(light_just_put_out_gets_its_time),
	AUO_SLOW_PARAM(restore_trusts_nothing, hibernation_gen_params),
	KUNIT_CASE_SLOW(a_blank_panel_lets_go_after_a_restore),
	{}
};

static struct kunit_suite handover_suite = {
	.name = "auo-lvds-handover",
	.init = auo_rig_init,
	.test_cases = handover_cases,
};

kunit_test_suite(handover_suite);
