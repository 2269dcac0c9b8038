// SPDX-License-Identifier: GPL-2.0-only
/*
 * The light: our own LED pins, or an external backlight device.
 *
 * Callers only change the goal. One work item moves the light towards it, a
 * stage at a time, and a caller that needs the result waits for that work.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "panel-auo-lvds.h"

#define MAX_LEVEL	255
#define DEFAULT_LEVEL	200

/* How long before the light the PWM starts: well inside every model's window. */
#define PWM_LEAD_US	50000

static u32 min_duty(u32 period)
{
	return DIV_ROUND_UP(period * AUO_LVDS_PWM_MIN_PERCENT, 100);
}

static int set_pwm(void *data, bool on)
{
	struct auo_lvds_light *light = data;
	struct pwm_state state = light->pwm_state;
	u32 period = state.period;
	u32 least = min_duty(period);

	state.duty_cycle = on ? least + (period - least) * (light->level - 1) / (MAX_LEVEL - 1) : 0;
	/* A stopped PWM rests low, which the board's inverter would make high. */
	state.enabled = on || state.polarity == PWM_POLARITY_INVERSED;

	return pwm_apply_might_sleep(light->pwm, &state);
}

/*
 * User space can undo one half of backlight_disable() through bl_power, and an
 * unblanking framebuffer the other. Neither can clear BL_CORE_SUSPENDED.
 */
static int set_external(void *data, bool on)
{
	struct backlight_device *external = data;

	if (on) {
		external->props.state &= ~BL_CORE_SUSPENDED;
		return backlight_enable(external);
	}

	external->props.state |= BL_CORE_SUSPENDED;
	return backlight_disable(external);
}

static int switch_pwm(struct auo_lvds *auo, bool on)
{
	return auo->light.pwm ? auo_lvds_switch(auo, "PWM", set_pwm, &auo->light, on) : 0;
}

static int switch_light(struct auo_lvds *auo, bool on)
{
	struct auo_lvds_light *light = &auo->light;

	if (light->external)
		return auo_lvds_switch(auo, "backlight", set_external, light->external, on);

	return auo_lvds_gpio_switch(auo, "LED_EN", light->enable_gpio, on);
}

static int force_dark(struct auo_lvds *auo)
{
	return switch_light(auo, false) ?: switch_pwm(auo, false);
}

/* A PWM may finish its period before it obeys, so intervals next to it get one more. */
static ktime_t pwm_deadline(struct auo_lvds *auo, enum auo_lvds_interval interval)
{
	return ktime_add_ns(auo_lvds_deadline(auo, interval), auo->light.pwm_state.period);
}

static ktime_t ascent_deadline(struct auo_lvds *auo)
{
	ktime_t light_at = auo_lvds_deadline(auo, AUO_LVDS_VIDEO_TO_LIGHT);

	switch (auo->light.stage) {
	case AUO_LVDS_SUPPLIED:
		return max(auo_lvds_deadline(auo, AUO_LVDS_VLED_TO_PWM),
			   ktime_sub_us(light_at, PWM_LEAD_US));
	case AUO_LVDS_PULSING:
		return max(pwm_deadline(auo, AUO_LVDS_PWM_TO_LIGHT), light_at);
	default:
		return 0;
	}
}

static ktime_t descent_deadline(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;

	if (light->stage == AUO_LVDS_PULSING && light->pwm)
		return pwm_deadline(auo, AUO_LVDS_DARK_TO_PWM_OFF);
	/* Also without a VLED switch: the panel must see the PWM stop before it restarts. */
	if (light->stage == AUO_LVDS_SUPPLIED)
		return pwm_deadline(auo, AUO_LVDS_PWM_TO_VLED_OFF);

	return 0;
}

/* A step that fails counts as taken, so that the descent undoes whatever it did. */
static int ascend(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;
	ktime_t switched_at;
	int ret;

	switch (++light->stage) {
	case AUO_LVDS_SUPPLIED:
		/* The last descent may have left a pin stuck. */
		ret = force_dark(auo);
		if (ret || !light->vled.supply)
			return ret;

		ret = auo_lvds_rail_raise(auo, &light->vled, AUO_LVDS_VLED_TO_PWM, &switched_at);
		auo_lvds_stamp_at(auo, AUO_LVDS_VLED_ON, switched_at);
		return ret;
	case AUO_LVDS_PULSING:
		ret = switch_pwm(auo, true);
		if (light->pwm)
			auo_lvds_stamp(auo, AUO_LVDS_PWM_ON);
		return ret;
	default:
		/* The level may have changed since the PWM started. */
		ret = switch_pwm(auo, true) ?: switch_light(auo, true);
		auo_lvds_stamp(auo, AUO_LVDS_LIGHT_ON);
		return ret;
	}
}

/* Goes on past a failure: each further step is another way to put the light out. */
static void descend(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;

	switch (light->stage--) {
	case AUO_LVDS_LIT:
		switch_light(auo, false);
		auo_lvds_stamp(auo, AUO_LVDS_LIGHT_OFF);
		/* An external LED backlight has stopped its own PWM by now. */
		if (light->external && light->vled.supply)
			auo_lvds_stamp(auo, AUO_LVDS_PWM_OFF);
		break;
	case AUO_LVDS_PULSING:
		switch_pwm(auo, false);
		if (light->pwm)
			auo_lvds_stamp(auo, AUO_LVDS_PWM_OFF);
		break;
	default:
		auo_lvds_rail_switch(auo, &light->vled, false);
		if (light->vled.supply)
			auo_lvds_stamp(auo, AUO_LVDS_VLED_OFF);
		break;
	}

	light->descending = light->stage != AUO_LVDS_DARK;
}

static bool wants_light(const struct auo_lvds_light *light)
{
	lockdep_assert_held(&light->lock);

	if (!light->level || light->error || light->descending)
		return false;

	return light->permit == AUO_LVDS_LIGHT_ALLOWED ||
	       (light->permit == AUO_LVDS_LIGHT_TOLERATED && light->stage == AUO_LVDS_LIT);
}

static void light_work(struct work_struct *work)
{
	struct auo_lvds *auo = container_of(work, struct auo_lvds, light.work);
	struct auo_lvds_light *light = &auo->light;

	mutex_lock(&light->lock);
	for (;;) {
		bool up = wants_light(light);
		ktime_t left;

		if (light->stage == (up ? AUO_LVDS_LIT : AUO_LVDS_DARK))
			break;

		left = ktime_sub(up ? ascent_deadline(auo) : descent_deadline(auo),
				 ktime_get_boottime());
		if (left > 0) {
			light->goal_changed = false;
			mutex_unlock(&light->lock);
			wait_event_hrtimeout(light->wait, READ_ONCE(light->goal_changed), left);
			mutex_lock(&light->lock);
		} else if (up) {
			light->error = ascend(auo);
		} else {
			descend(auo);
		}
	}
	mutex_unlock(&light->lock);
}

static void pursue_goal(struct auo_lvds_light *light)
{
	WRITE_ONCE(light->goal_changed, true);
	wake_up(&light->wait);
	/* High priority, because some intervals have a maximum. */
	queue_work(system_highpri_wq, &light->work);
}

void auo_lvds_light_permit(struct auo_lvds *auo, enum auo_lvds_permit permit)
{
	struct auo_lvds_light *light = &auo->light;

	guard(mutex)(&light->lock);

	light->permit = permit;
	light->error = 0;
	pursue_goal(light);
}

/* Wait until the light has reached its goal. */
void auo_lvds_light_settle(struct auo_lvds *auo)
{
	flush_work(&auo->light.work);
}

static int update_status(struct backlight_device *backlight)
{
	struct auo_lvds *auo = bl_get_data(backlight);
	struct auo_lvds_light *light = &auo->light;
	bool powered = backlight->props.power == BACKLIGHT_POWER_ON;

	scoped_guard(mutex, &light->lock) {
		/*
		 * Not backlight_get_brightness(): the light follows the video
		 * already, and a blanked console must not darken a later client.
		 */
		light->level = powered ? backlight->props.brightness : 0;
		light->error = 0;

		if (light->stage == AUO_LVDS_LIT && wants_light(light)) {
			light->error = switch_pwm(auo, true);
			if (!light->error)
				return 0;
		}
		pursue_goal(light);
	}
	auo_lvds_light_settle(auo);

	return READ_ONCE(light->error);
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
};

int auo_lvds_light_register(struct auo_lvds *auo)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = MAX_LEVEL,
		.brightness = auo->light.level,
	};
	struct backlight_device *backlight;

	if (!auo->light.pwm)
		return 0;

	backlight = devm_backlight_device_register(auo->dev, dev_name(auo->dev), auo->dev, auo,
						   &backlight_ops, &props);
	if (IS_ERR(backlight))
		return dev_err_probe(auo->dev, PTR_ERR(backlight),
				     "cannot register the backlight\n");

	return 0;
}

/* The level nearest to what the PWM is doing, or 0 if the panel sees no pulses. */
static unsigned int running_level(struct auo_lvds_light *light)
{
	const u32 scale = 10000, least = min_duty(scale);
	struct pwm_state state;
	u32 duty;

	pwm_get_state(light->pwm, &state);
	if (!state.enabled || !state.period)
		return 0;

	duty = min_t(u64, div64_u64(state.duty_cycle * scale, state.period), scale);
	if (state.polarity != light->pwm_state.polarity)
		duty = scale - duty;
	if (!duty)
		return 0;

	return 1 + DIV_ROUND_CLOSEST((max(duty, least) - least) * (MAX_LEVEL - 1), scale - least);
}

/* Adopt a light that is on, and return 1; or make sure that it is off, and return 0. */
int auo_lvds_light_take_over(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;
	unsigned int level;
	int ret;

	if (light->external) {
		level = backlight_get_brightness(light->external);
	} else if (light->pwm) {
		ret = gpiod_get_value_cansleep(light->enable_gpio);
		if (ret < 0)
			return dev_err_probe(auo->dev, ret, "cannot read LED_EN\n");
		level = ret ? running_level(light) : 0;
	} else {
		return 0;
	}

	if (!level)
		return force_dark(auo);

	light->level = level;
	light->stage = AUO_LVDS_LIT;

	/* Without our reference, the regulator core's late clean-up would cut VLED. */
	return auo_lvds_rail_switch(auo, &light->vled, true) ?: 1;
}

/* Leave a light that has settled dark as another driver can use it. */
void auo_lvds_light_release(struct auo_lvds *auo)
{
	auo_lvds_rail_switch(auo, &auo->light.vled, false);
	if (auo->light.external)
		auo->light.external->props.state &= ~BL_CORE_SUSPENDED;
}

static int get_own_pins(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;
	struct pwm_state *state = &light->pwm_state;
	struct device *dev = auo->dev;
	u64 asked;

	light->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(light->pwm))
		return dev_err_probe(dev, PTR_ERR(light->pwm),
				     "pwms: expected the PWM that goes with backlight-enable-gpios\n");

	light->enable_gpio = devm_gpiod_get(dev, "backlight-enable", GPIOD_ASIS);
	if (IS_ERR(light->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(light->enable_gpio),
				     "backlight-enable-gpios: expected the LED_EN that goes with pwms\n");

	pwm_init_state(light->pwm, state);
	asked = state->period;
	state->period = clamp_t(u64, asked, AUO_LVDS_PWM_MIN_PERIOD_NS, AUO_LVDS_PWM_MAX_PERIOD_NS);
	if (state->period != asked)
		dev_warn(dev, "PWM period %llu ns is outside 100 Hz-20 kHz; using %llu ns\n",
			 asked, state->period);

	return 0;
}

/* Get the light's suppliers, without touching them. */
int auo_lvds_light_get(struct auo_lvds *auo)
{
	struct auo_lvds_light *light = &auo->light;
	struct device_node *np = auo->dev->of_node;
	bool external = of_property_present(np, "backlight");
	bool own = of_property_present(np, "pwms") ||
		   of_property_present(np, "backlight-enable-gpios");
	int ret;

	if (own && external)
		return dev_err_probe(auo->dev, -EINVAL,
				     "backlight: expected either it, or pwms and backlight-enable-gpios\n");

	ret = auo_lvds_rail_get(auo, &light->vled, "VLED", "backlight", true);
	if (ret)
		return ret;

	if (light->vled.supply && !own && !external)
		return dev_err_probe(auo->dev, -EINVAL,
				     "backlight-supply: expected backlight or pwms with it\n");

	init_waitqueue_head(&light->wait);
	light->level = own || external ? DEFAULT_LEVEL : 0;

	/*
	 * Our own backlight's update_lock is taken outside our lock and work, an
	 * external one's inside them. Two initialisers make two lockdep classes.
	 */
	if (own) {
		mutex_init(&light->lock);
		INIT_WORK(&light->work, light_work);
		return get_own_pins(auo);
	}

	mutex_init(&light->lock);
	INIT_WORK(&light->work, light_work);

	/* We cannot see an external backlight's PWM, so assume the slowest. */
	light->pwm_state.period = AUO_LVDS_PWM_MAX_PERIOD_NS;
	light->external = devm_of_find_backlight(auo->dev);
	if (external && IS_ERR_OR_NULL(light->external))
		return dev_err_probe(auo->dev, PTR_ERR(light->external) ?: -EINVAL,
				     "backlight: expected a backlight device\n");

	return 0;
}
