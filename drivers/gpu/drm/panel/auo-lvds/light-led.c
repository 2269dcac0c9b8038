// SPDX-License-Identifier: GPL-2.0-only
/* The light's back end for the panel's own PWM and LED_EN pins. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/pwm.h>

#include "lamp.h"
#include "model.h"
#include "rail.h"

struct led {
	struct auo_lvds_lamp lamp;
	struct pwm_device *pwm;
	struct pwm_state state;
	struct gpio_desc *enable;
};

#define to_led(pointer) container_of(pointer, struct led, lamp)

static u32 min_duty(u32 period)
{
	return DIV_ROUND_UP(period * AUO_LVDS_PWM_MIN_PERCENT, 100);
}

static int apply_state(void *data, bool on)
{
	struct led *led = data;

	return pwm_apply_might_sleep(led->pwm, &led->state);
}

static int led_set_pwm(struct auo_lvds_lamp *lamp, unsigned int level)
{
	u32 least = min_duty(lamp->period_ns), span = lamp->period_ns - least;
	struct led *led = to_led(lamp);

	led->state.duty_cycle = level ? least + span * (level - 1) / (AUO_LVDS_MAX_LEVEL - 1) : 0;
	/* A stopped PWM rests low, which the board's inverter would make high. */
	led->state.enabled = level || led->state.polarity == PWM_POLARITY_INVERSED;

	return auo_lvds_switch(lamp->dev, "PWM", apply_state, led, level);
}

static int led_set_light(struct auo_lvds_lamp *lamp, unsigned int level)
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

static int led_read_level(struct auo_lvds_lamp *lamp)
{
	int ret = gpiod_get_value_cansleep(to_led(lamp)->enable);

	if (ret < 0)
		return dev_err_probe(lamp->dev, ret, "cannot read LED_EN\n");

	return ret ? running_level(to_led(lamp)) : 0;
}

static const struct auo_lvds_lamp_ops led_ops = {
	.set_pwm = led_set_pwm,
	.set_light = led_set_light,
	.read_level = led_read_level,
};

struct auo_lvds_lamp *auo_lvds_led_get(struct device *dev)
{
	struct led *led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);
	u32 period;

	if (!led)
		return ERR_PTR(-ENOMEM);

	led->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(led->pwm))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(led->pwm),
					     "pwms: expected the PWM that goes with backlight-enable-gpios\n"));

	led->enable = devm_gpiod_get(dev, "backlight-enable", GPIOD_ASIS);
	if (IS_ERR(led->enable))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(led->enable),
					     "backlight-enable-gpios: expected the LED_EN that goes with pwms\n"));

	pwm_init_state(led->pwm, &led->state);
	period = clamp_t(u64, led->state.period, AUO_LVDS_PWM_MIN_PERIOD_NS,
			 AUO_LVDS_PWM_MAX_PERIOD_NS);
	if (period != led->state.period)
		dev_warn(dev, "PWM period %llu ns is outside 100 Hz-20 kHz; using %u ns\n",
			 led->state.period, period);
	led->state.period = period;
	led->lamp = (struct auo_lvds_lamp){ &led_ops, dev, period, AUO_LVDS_MAX_LEVEL };

	return &led->lamp;
}
