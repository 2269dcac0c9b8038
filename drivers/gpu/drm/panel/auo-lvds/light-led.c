// SPDX-License-Identifier: GPL-2.0-only
/*
 * The light's back end for the panel's own PWM and LED_EN pins. A board may tie
 * one of them to VDD, and the other is then the light.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "lamp.h"
#include "model.h"
#include "rail.h"

/* Drivers round down. Keep clear of the limits by one step of an 8-bit PWM, and a little. */
#define MARGIN_PERMILLE	5
#define MIN_PERMILLE	(AUO_LVDS_PWM_MIN_PERCENT * 10 + MARGIN_PERMILLE)
#define MIN_PERIOD_NS	(AUO_LVDS_PWM_MIN_PERIOD_NS * (1000 + MARGIN_PERMILLE) / 1000)

/**
 * struct led - the pins
 * @lamp: what the sequencer sees
 * @pwm: the PWM pin, or NULL
 * @state: what it was last asked for
 * @stale: the PWM core's idea of it may be wrong
 * @enable: the LED_EN pin, or NULL
 */
struct led {
	struct auo_lvds_lamp lamp;
	struct pwm_device *pwm;
	struct pwm_state state;
	bool stale;
	struct gpio_desc *enable;
};

#define to_led(pointer) container_of(pointer, struct led, lamp)

static u32 min_duty(u32 period)
{
	return DIV_ROUND_UP(period * MIN_PERMILLE, 1000);
}

static int apply_state(void *data, bool on)
{
	struct led *led = data;
	struct pwm_state detour = led->state;
	int ret = 0;

	/* The core drops a request that matches its memory, and has no way to forget. */
	detour.usage_power = true;
	if (led->stale && pwm_is_enabled(led->pwm))
		ret = pwm_apply_might_sleep(led->pwm, &detour);
	led->stale = ret;

	return ret ?: pwm_apply_might_sleep(led->pwm, &led->state);
}

/*
 * Off is enabled at zero duty. A disabled PWM may rest at either level, and some
 * drivers ignore a disable of one that they did not start themselves.
 */
static int set_pwm(struct auo_lvds_lamp *lamp, unsigned int level)
{
	u32 least = min_duty(lamp->period_ns), span = lamp->period_ns - least;
	struct led *led = to_led(lamp);

	led->state.duty_cycle = level ? least + span * (level - 1) / (AUO_LVDS_MAX_LEVEL - 1) : 0;
	led->state.enabled = true;

	return auo_lvds_switch(lamp->dev, "PWM", apply_state, led, level);
}

/* Some drivers refuse to suspend while enabled. But an inverter would turn a resting low high. */
static void suspend_pwm(struct auo_lvds_lamp *lamp, bool asleep)
{
	struct led *led = to_led(lamp);

	if (!asleep) {
		set_pwm(lamp, 0);
	} else if (led->state.polarity == PWM_POLARITY_NORMAL) {
		led->state.duty_cycle = 0;
		led->state.enabled = false;
		auo_lvds_switch(lamp->dev, "PWM", apply_state, led, false);
	}
	led->stale = asleep;
}

static int set_enable(struct auo_lvds_lamp *lamp, unsigned int level)
{
	return auo_lvds_gpio_switch(lamp->dev, "LED_EN", to_led(lamp)->enable, level);
}

/* The level nearest to what the PWM is doing, or 0 if the panel sees no pulses. */
static unsigned int running_level(struct led *led)
{
	const u32 scale = 10000, least = min_duty(scale);
	struct pwm_state state;
	u32 duty;

	pwm_get_state(led->pwm, &state);
	if (!state.enabled || !state.period)
		return 0;

	duty = min_t(u64, div64_u64(state.duty_cycle * scale, state.period), scale);
	if (state.polarity != led->state.polarity)
		duty = scale - duty;
	if (!duty)
		return 0;

	return 1 + DIV_ROUND_CLOSEST((max(duty, least) - least) * (AUO_LVDS_MAX_LEVEL - 1),
				     scale - least);
}

static void inspect(struct auo_lvds_lamp *lamp, struct auo_lvds_found *found)
{
	struct led *led = to_led(lamp);
	int high = gpiod_get_value_cansleep(led->enable);

	if (high < 0)
		dev_warn(lamp->dev, "cannot read LED_EN: %pe\n", ERR_PTR(high));

	if (led->pwm) {
		found->pwm_level = running_level(led);
		/* Without .get_state, the core knows no period until one is applied. */
		found->pwm_unread = !pwm_get_period(led->pwm);
	}
	found->lit = led->enable ? high > 0 : found->pwm_level;
	found->unsure = led->enable ? high < 0 : found->pwm_unread;
}

static const struct auo_lvds_lamp_ops both_pins_ops = {
	.set_pwm = set_pwm,
	.set_light = set_enable,
	.inspect = inspect,
	.suspend = suspend_pwm,
};

static const struct auo_lvds_lamp_ops pwm_alone_ops = {
	.set_light = set_pwm,
	.inspect = inspect,
	.suspend = suspend_pwm,
};

static const struct auo_lvds_lamp_ops enable_alone_ops = {
	.set_light = set_enable,
	.inspect = inspect,
};

static int get_pwm(struct led *led, struct device *dev)
{
	u64 asked;

	led->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(led->pwm))
		return dev_err_probe(dev, PTR_ERR(led->pwm), "pwms: expected a free PWM\n");

	pwm_init_state(led->pwm, &led->state);
	asked = led->state.period;
	led->state.period = clamp_t(u64, asked, MIN_PERIOD_NS, AUO_LVDS_PWM_MAX_PERIOD_NS);
	if (asked < AUO_LVDS_PWM_MIN_PERIOD_NS || asked > AUO_LVDS_PWM_MAX_PERIOD_NS)
		dev_warn(dev, "PWM period %llu ns is outside 100 Hz-20 kHz; using %llu ns\n",
			 asked, led->state.period);

	return 0;
}

struct auo_lvds_lamp *auo_lvds_led_get(struct device *dev)
{
	struct led *led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);
	int ret;

	if (!led)
		return ERR_PTR(-ENOMEM);

	/* The PWM first: if it defers, LED_EN has not been requested, and so cannot fall. */
	ret = of_property_present(dev->of_node, "pwms") ? get_pwm(led, dev) : 0;
	if (ret)
		return ERR_PTR(ret);

	if (of_property_present(dev->of_node, "backlight-enable-gpios"))
		led->enable = devm_gpiod_get(dev, "backlight-enable", GPIOD_ASIS);
	if (IS_ERR(led->enable))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(led->enable),
					     "backlight-enable-gpios: expected a free GPIO\n"));

	led->lamp = (struct auo_lvds_lamp) {
		.ops = !led->pwm ? &enable_alone_ops :
		       !led->enable ? &pwm_alone_ops : &both_pins_ops,
		.dev = dev,
		.period_ns = led->state.period,
		.lag_ns = led->enable ? 0 : led->state.period,
		.max_level = led->pwm ? AUO_LVDS_MAX_LEVEL : 1,
	};

	return &led->lamp;
}
