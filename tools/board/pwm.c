// SPDX-License-Identifier: GPL-2.0-only
/* A PWM that records its settings; the host draws the square wave from them. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "parts.h"
#include "wires.h"

static bool suspended;
static struct pwm_state running;
module_param_named(pwm_period, running.period, ullong, 0644);
module_param_named(pwm_duty, running.duty_cycle, ullong, 0444);
module_param_named(pwm_enabled, running.enabled, bool, 0444);

static bool has_habit(struct device *dev, const char *name)
{
	return of_property_read_bool(dev->of_node, name);
}

static void record_pin(struct device *dev)
{
	u64 period = running.period, duty = running.duty_cycle;

	/* The coarsest counter that eight bits allow; both figures are rounded down. */
	if (has_habit(dev, "vboard,eight-bits")) {
		u64 step = period / 256 + 1;

		period = rounddown(period, step);
		duty = rounddown(duty, step);
	}

	/* One count long, so that whatever comes next takes effect at once. */
	if (!running.enabled && has_habit(dev, "vboard,rests-high"))
		vboard_record("pwm 1 1 1 0");
	else
		vboard_record("pwm %llu %llu %d %d", period, duty, running.enabled,
			      running.polarity == PWM_POLARITY_INVERSED);
}

static int vboard_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			    const struct pwm_state *state)
{
	int ret = vboard_fault("PWM");
	u32 delay_us;

	if (ret || WARN(suspended, "PWM set while its controller is suspended\n"))
		return ret;

	if (has_habit(pwmchip_parent(chip), "vboard,never-steady")) {
		/* As pwm-dwc; and as pwm-rcar, which refuses only the first. */
		if (state->enabled && (!state->duty_cycle || state->duty_cycle == state->period))
			return -ERANGE;
	} else if (!chip->ops->get_state && !state->enabled && !pwm_is_enabled(pwm)) {
		/* As pwm-tiecap and pwm-tegra, which believe the core. */
		return 0;
	}

	if (!of_property_read_u32(pwmchip_parent(chip)->of_node, "vboard,delay-us", &delay_us))
		fsleep(delay_us);

	running = *state;
	record_pin(pwmchip_parent(chip));

	return 0;
}

static struct pwm_state read_back(struct pwm_chip *chip)
{
	/* As the core gives it for every driver with the waveform API. */
	if (!running.enabled && has_habit(pwmchip_parent(chip), "vboard,stopped-has-no-period"))
		return (struct pwm_state){};

	return running;
}

#ifdef HAVE_PWM_GET_STATE_VOID
static void vboard_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				 struct pwm_state *state)
{
	*state = read_back(chip);
}
#else
static int vboard_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				struct pwm_state *state)
{
	*state = read_back(chip);

	return 0;
}
#endif

static const struct pwm_ops vboard_pwm_ops = {
	.apply = vboard_pwm_apply,
	.get_state = vboard_pwm_get_state,
};

static const struct pwm_ops unreadable_ops = {
	.apply = vboard_pwm_apply,
};

static int vboard_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = has_habit(&pdev->dev, "vboard,no-get-state") ? &unreadable_ops :
								   &vboard_pwm_ops;
	if (!running.enabled && has_habit(&pdev->dev, "vboard,rests-high"))
		record_pin(&pdev->dev);

	return devm_pwmchip_add(&pdev->dev, chip);
}

/* pwm-imx-tpm and pwm-stm32 refuse while a channel is enabled. */
static int vboard_pwm_suspend(struct device *dev)
{
	if (running.enabled && has_habit(dev, "vboard,busy-suspend"))
		return -EBUSY;

	suspended = true;

	return 0;
}

static int vboard_pwm_resume(struct device *dev)
{
	suspended = false;

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vboard_pwm_pm_ops, vboard_pwm_suspend, vboard_pwm_resume);

struct platform_driver vboard_pwm_driver = {
	.probe = vboard_pwm_probe,
	.driver = {
		.name = "vboard-pwm",
		.of_match_table = VBOARD_MATCH("pwm"),
		.pm = &vboard_pwm_pm_ops,
	},
};
