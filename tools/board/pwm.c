// SPDX-License-Identifier: GPL-2.0-only
/* A PWM that records its settings; the host draws the square wave from them. */

#include <linux/module.h>
#include <linux/pwm.h>

#include "vboard.h"

static struct pwm_state running;
module_param_named(pwm_period, running.period, ullong, 0644);
module_param_named(pwm_duty, running.duty_cycle, ullong, 0444);
module_param_named(pwm_enabled, running.enabled, bool, 0444);

static int vboard_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			    const struct pwm_state *state)
{
	int ret = vboard_fault("PWM");

	if (ret)
		return ret;

	running = *state;
	vboard_record("pwm %llu %llu %d %d", state->period, state->duty_cycle, state->enabled,
		      state->polarity == PWM_POLARITY_INVERSED);

	return 0;
}

static int vboard_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				struct pwm_state *state)
{
	*state = running;

	return 0;
}

static const struct pwm_ops vboard_pwm_ops = {
	.apply = vboard_pwm_apply,
	.get_state = vboard_pwm_get_state,
};

static int vboard_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &vboard_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

struct platform_driver vboard_pwm_driver = {
	.probe = vboard_pwm_probe,
	.driver = {
		.name = "vboard-pwm",
		.of_match_table = VBOARD_MATCH("pwm"),
	},
};
