// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight's back end for the panel's own PWM and LED_EN pins. A board may
 * tie one of them to VDD, and the other then switches the backlight.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "backlight.h"
#include "extras.h"

/*
 * PWM drivers round the period and the duty cycle down. Stay inside the panel's
 * limits by a little more than one step of an 8-bit PWM.
 */
#define AUO_LVDS_MARGIN_PERMILLE	5

/* In a period of the coarsest PWM that is served. */
#define AUO_LVDS_FEWEST_PWM_TICKS	256

/**
 * struct auo_lvds_led - the pins of the panel's LED driver
 * @backend: what backlight.c sees
 * @pwm: the PWM pin, or NULL
 * @state: what it was last asked for
 * @levels: the duty cycle of each brightness
 * @least_lit_duty: the least that the panel takes, in ns
 * @cache_is_stale: the state that the PWM core has cached may not be the hardware's
 * @off_is_disabled: the PWM cannot give zero duty, and is disabled instead
 * @least_duty: the least duty cycle that it has not refused, in ns
 * @most_duty: the greatest
 * @enable: the LED_EN pin, or NULL
 */
struct auo_lvds_led {
	struct auo_lvds_backend backend;
	struct pwm_device *pwm;
	struct pwm_state state;
	const struct auo_lvds_levels *levels;
	u32 least_lit_duty;
	bool cache_is_stale;
	bool off_is_disabled;
	u32 least_duty;
	u32 most_duty;
	struct gpio_desc *enable;
};

static inline struct auo_lvds_led *to_auo_lvds_led(struct auo_lvds_backend *backend)
{
	return container_of(backend, struct auo_lvds_led, backend);
}

/*
 * A PWM may finish its period before it obeys. So we wait one more next to each of
 * its steps, and it may take another: a window must have room for two.
 */
struct auo_lvds_range auo_lvds_pwm_periods(const struct auo_lvds_model *model)
{
	struct auo_lvds_range periods = { .min = 1, .max = NSEC_PER_SEC / model->pwm_hz.min };
	unsigned int i;

	if (model->pwm_hz.max)
		periods.min = DIV_ROUND_UP_ULL(USEC_PER_SEC * (1000ULL + AUO_LVDS_MARGIN_PERMILLE),
					       model->pwm_hz.max);

	for (i = AUO_LVDS_VLED_TO_PWM; i <= AUO_LVDS_PWM_TO_VLED_OFF; i++) {
		const struct auo_lvds_delay *delay = &model->delays[i];
		u64 room_us;

		if (!auo_lvds_has_maximum(delay))
			continue;

		room_us = delay->max_us - auo_lvds_least_us(delay) - AUO_LVDS_NARROWEST_WINDOW_US;
		periods.max = min_t(u64, periods.max, room_us * NSEC_PER_USEC / 2);
	}

	return periods;
}

/* Of a PWM that is found in @state. Returns 0 if the panel sees no pulses. */
static unsigned int auo_lvds_led_brightness(struct auo_lvds_led *led, const struct pwm_state *state)
{
	u32 period = led->backend.pwm_period_ns;
	u64 high = min(state->duty_cycle, state->period);

	if (state->polarity != led->state.polarity)
		high = state->period - high;
	if (!state->enabled || !high)
		return 0;

	return auo_lvds_nearest_level(led->levels, mul_u64_u64_div_u64(high, period, state->period),
				      led->least_lit_duty, period);
}

static int auo_lvds_led_write_pwm(struct auo_lvds_led *led)
{
	int ret;

	/*
	 * pwm_apply_might_sleep() skips a state that equals the cached one. If
	 * the cache may be stale, first toggle usage_power to force a write.
	 */
	if (led->cache_is_stale && pwm_is_enabled(led->pwm)) {
		struct pwm_state toggled = led->state;

		toggled.usage_power = true;
		ret = pwm_apply_might_sleep(led->pwm, &toggled);
		if (ret)
			return ret;
	}
	led->cache_is_stale = false;

	return pwm_apply_might_sleep(led->pwm, &led->state);
}

/*
 * Some counters cannot give a steady level: pwm-rcar refuses zero duty, and
 * pwm-dwc the whole period too. Change the state to the nearest one that may
 * work, and remember that. Returns false if there is none.
 */
static bool auo_lvds_led_try_nearest_duty(struct auo_lvds_led *led)
{
	struct pwm_state *state = &led->state;
	u32 period = state->period;
	u32 duty = state->duty_cycle;
	u32 gap = min(duty, period - duty);

	if (!state->enabled || gap > period / AUO_LVDS_FEWEST_PWM_TICKS)
		return false;

	/* Not an inverted one: the board's inverter would turn its resting low into a high. */
	if (!duty && state->polarity == PWM_POLARITY_NORMAL) {
		led->off_is_disabled = true;
		state->enabled = false;
		return true;
	}

	/* No call tells the length of the counter's tick, so double the gap until it is one. */
	gap = max(2 * gap, 1U);
	if (duty < period / 2)
		led->least_duty = gap;
	else
		led->most_duty = period - gap;
	state->duty_cycle = clamp(duty, led->least_duty, led->most_duty);

	return true;
}

static int auo_lvds_led_apply_pwm(void *data, bool on)
{
	struct auo_lvds_led *led = data;
	int ret;

	/* Any other error is a fault of the bus, and says nothing of the counter. */
	do
		ret = auo_lvds_led_write_pwm(led);
	while ((ret == -EINVAL || ret == -ERANGE) && auo_lvds_led_try_nearest_duty(led));

	return ret;
}

/*
 * For "off" the PWM stays enabled at zero duty, if it can. A disabled one may rest at
 * either level, and some drivers ignore a disable of one that they did not start.
 */
static int auo_lvds_led_set_pwm(struct auo_lvds_backend *backend, unsigned int brightness)
{
	struct auo_lvds_led *led = to_auo_lvds_led(backend);
	u32 duty = auo_lvds_level_duty(led->levels, brightness, led->least_lit_duty,
				       backend->pwm_period_ns);

	led->state.duty_cycle = clamp(duty, led->least_duty, led->most_duty);
	led->state.enabled = brightness || !led->off_is_disabled;

	return auo_lvds_switch_with_retry(backend->dev, "PWM", auo_lvds_led_apply_pwm, led,
					  brightness > 0);
}

/*
 * Some PWM drivers refuse to suspend while a channel is enabled, so disable it.
 * Not an inverted one: the board's inverter would turn its resting low into a
 * high at the panel.
 */
static void auo_lvds_led_suspend(struct auo_lvds_backend *backend)
{
	struct auo_lvds_led *led = to_auo_lvds_led(backend);

	if (led->state.polarity == PWM_POLARITY_NORMAL) {
		led->state.duty_cycle = 0;
		led->state.enabled = false;
		auo_lvds_switch_with_retry(backend->dev, "PWM", auo_lvds_led_apply_pwm, led, false);
	}
	led->cache_is_stale = true;
}

static void auo_lvds_led_resume(struct auo_lvds_backend *backend)
{
	auo_lvds_led_set_pwm(backend, 0);
	to_auo_lvds_led(backend)->cache_is_stale = false;
}

static int auo_lvds_led_set_enable(struct auo_lvds_backend *backend, unsigned int brightness)
{
	return auo_lvds_gpio_switch(backend->dev, "LED_EN", to_auo_lvds_led(backend)->enable,
				    brightness > 0);
}

static void auo_lvds_led_read_pwm(struct auo_lvds_led *led, struct auo_lvds_boot_state *boot)
{
	struct pwm_state found = {};

	/* Not the core's cache: a stopped PWM may have no period there, as an unread one has. */
	if (pwm_get_state_hw(led->pwm, &found)) {
		boot->pwm = AUO_LVDS_UNKNOWN;
	} else {
		boot->brightness = auo_lvds_led_brightness(led, &found);
		boot->pwm = boot->brightness ? AUO_LVDS_UP : AUO_LVDS_DOWN;
	}

	if (auo_lvds_extras.adopt_pwm && auo_lvds_extras.adopt_pwm(led->backend.dev, led->pwm))
		led->off_is_disabled = true;
}

static void auo_lvds_led_read_state(struct auo_lvds_backend *backend,
				    struct auo_lvds_boot_state *state)
{
	struct auo_lvds_led *led = to_auo_lvds_led(backend);
	int value;

	if (led->pwm)
		auo_lvds_led_read_pwm(led, state);

	if (!led->enable) {
		state->backlight = state->pwm;
		return;
	}

	value = gpiod_get_value_cansleep(led->enable);
	if (value < 0) {
		dev_warn(backend->dev, "cannot read LED_EN: %pe\n", ERR_PTR(value));
		auo_lvds_supplier_failed(backend->dev);
		state->backlight = AUO_LVDS_UNKNOWN;
	} else if (value) {
		state->backlight = AUO_LVDS_UP;
	}
}

static const struct auo_lvds_backend_ops auo_lvds_led_both_pins_ops = {
	.set_pwm = auo_lvds_led_set_pwm,
	.set_backlight = auo_lvds_led_set_enable,
	.read_state = auo_lvds_led_read_state,
	.suspend = auo_lvds_led_suspend,
	.resume = auo_lvds_led_resume,
};

static const struct auo_lvds_backend_ops auo_lvds_led_pwm_only_ops = {
	.set_backlight = auo_lvds_led_set_pwm,
	.read_state = auo_lvds_led_read_state,
	.suspend = auo_lvds_led_suspend,
	.resume = auo_lvds_led_resume,
};

static const struct auo_lvds_backend_ops auo_lvds_led_enable_only_ops = {
	.set_backlight = auo_lvds_led_set_enable,
	.read_state = auo_lvds_led_read_state,
};

static int auo_lvds_led_get_pwm(struct auo_lvds_led *led, struct device *dev,
				const struct auo_lvds_model *model)
{
	u32 least_permille = min(model->pwm_min_percent * 10 + AUO_LVDS_MARGIN_PERMILLE, 1000U);
	struct auo_lvds_range periods = auo_lvds_pwm_periods(model);
	u32 shortest = periods.min;
	u64 period;

	if (!of_property_present(dev->of_node, "pwms"))
		return 0;

	led->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(led->pwm))
		return dev_err_probe(dev, PTR_ERR(led->pwm), "pwms: expected a free PWM\n");

	pwm_init_state(led->pwm, &led->state);
	period = led->state.period;
	led->state.period = clamp_t(u64, period, periods.min, periods.max);
	led->most_duty = led->state.period;
	led->least_lit_duty = DIV_ROUND_UP_ULL(led->state.period * least_permille, 1000);

	/* A period that lacks only our margin is no mistake. */
	if (model->pwm_hz.max)
		shortest = DIV_ROUND_UP_ULL(NSEC_PER_SEC, model->pwm_hz.max);
	if (period < shortest || period > periods.max)
		dev_warn(dev, "PWM period %llu ns is outside %u-%u ns; using %llu ns\n", period,
			 shortest, periods.max, led->state.period);

	return 0;
}

static int auo_lvds_led_get_enable(struct auo_lvds_led *led, struct device *dev)
{
	if (!of_property_present(dev->of_node, "backlight-enable-gpios"))
		return 0;

	led->enable = devm_gpiod_get(dev, "backlight-enable", GPIOD_ASIS);
	if (IS_ERR(led->enable))
		return dev_err_probe(dev, PTR_ERR(led->enable),
				     "backlight-enable-gpios: expected a free GPIO\n");

	return 0;
}

struct auo_lvds_backend *auo_lvds_led_get(struct device *dev, const struct auo_lvds_model *model,
					  const struct auo_lvds_levels *levels)
{
	struct auo_lvds_backend *backend;
	struct auo_lvds_led *led;
	int ret;

	led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return ERR_PTR(-ENOMEM);

	/* The PWM first: if it defers, LED_EN has not been requested, and so cannot fall. */
	ret = auo_lvds_led_get_pwm(led, dev, model);
	if (ret)
		return ERR_PTR(ret);

	ret = auo_lvds_led_get_enable(led, dev);
	if (ret)
		return ERR_PTR(ret);

	led->levels = levels;
	backend = &led->backend;
	backend->dev = dev;
	backend->pwm_period_ns = led->state.period;

	if (led->pwm && led->enable) {
		backend->ops = &auo_lvds_led_both_pins_ops;
	} else if (led->pwm) {
		backend->ops = &auo_lvds_led_pwm_only_ops;
		backend->off_lag_ns = led->state.period;
	} else {
		backend->ops = &auo_lvds_led_enable_only_ops;
	}

	return backend;
}
