// SPDX-License-Identifier: GPL-2.0-only
/*
 * Callers only change the goal. One work item moves the light towards it, a
 * stage at a time, and a caller that needs the result waits for that work.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "light.h"

#define DEFAULT_LEVEL	200U

/* How long before the light the PWM starts: well inside every model's window. */
#define PWM_LEAD_US	50000

static unsigned int usual_level(const struct auo_lvds_lamp *lamp)
{
	return min_not_zero(lamp->max_level, DEFAULT_LEVEL);
}

static int set_pwm(struct auo_lvds_lamp *lamp, unsigned int level)
{
	return lamp->ops->set_pwm ? lamp->ops->set_pwm(lamp, level) : 0;
}

static int dim(struct auo_lvds_lamp *lamp, unsigned int level)
{
	return lamp->ops->set_pwm ? set_pwm(lamp, level) : lamp->ops->set_light(lamp, level);
}

static int force_dark(struct auo_lvds_lamp *lamp)
{
	return lamp->ops->set_light(lamp, 0) ?: set_pwm(lamp, 0);
}

/* A PWM may finish its period before it obeys, so intervals next to it get one more. */
static ktime_t pwm_deadline(struct auo_lvds_light *light, enum auo_lvds_interval interval)
{
	return ktime_add_ns(auo_lvds_deadline(light->timeline, interval), light->lamp->period_ns);
}

static ktime_t ascent_deadline(struct auo_lvds_light *light)
{
	ktime_t light_at = auo_lvds_deadline(light->timeline, AUO_LVDS_VIDEO_TO_LIGHT);

	if (light->stage == AUO_LVDS_SUPPLIED)
		return max(auo_lvds_deadline(light->timeline, AUO_LVDS_VLED_TO_PWM),
			   ktime_sub_us(light_at, PWM_LEAD_US));
	if (light->stage == AUO_LVDS_PULSING)
		return max(pwm_deadline(light, AUO_LVDS_PWM_TO_LIGHT), light_at);

	return 0;
}

static ktime_t descent_deadline(struct auo_lvds_light *light)
{
	if (light->stage == AUO_LVDS_PULSING && light->lamp->ops->set_pwm)
		return pwm_deadline(light, AUO_LVDS_DARK_TO_PWM_OFF);
	/* Also without a VLED switch: the panel must see the PWM stop before it restarts. */
	if (light->stage == AUO_LVDS_SUPPLIED)
		return pwm_deadline(light, AUO_LVDS_PWM_TO_VLED_OFF);

	return 0;
}

/* A step that fails counts as taken, so that the descent undoes whatever it did. */
static int ascend(struct auo_lvds_light *light)
{
	u32 allowance_us = auo_lvds_limits(light->timeline, AUO_LVDS_VLED_TO_PWM)->ramp;
	struct auo_lvds_lamp *lamp = light->lamp;
	ktime_t switched_at;
	int ret;

	switch (++light->stage) {
	case AUO_LVDS_SUPPLIED:
		/* The last descent may have left a pin stuck. */
		ret = force_dark(lamp);
		if (ret || !auo_lvds_rail_exists(&light->vled))
			return ret;

		ret = auo_lvds_rail_raise(&light->vled, allowance_us, &switched_at);
		auo_lvds_stamp_at(light->timeline, AUO_LVDS_VLED_ON, switched_at);
		return ret;
	case AUO_LVDS_PULSING:
		ret = set_pwm(lamp, light->level);
		if (lamp->ops->set_pwm)
			auo_lvds_stamp(light->timeline, AUO_LVDS_PWM_ON);
		return ret;
	default:
		/* The level may have changed since the PWM started. */
		ret = set_pwm(lamp, light->level) ?: lamp->ops->set_light(lamp, light->level);
		auo_lvds_stamp(light->timeline, AUO_LVDS_LIGHT_ON);
		return ret;
	}
}

/* Goes on past a failure: each further step is another way to put the light out. */
static void descend(struct auo_lvds_light *light)
{
	bool has_vled = auo_lvds_rail_exists(&light->vled);
	struct auo_lvds_lamp *lamp = light->lamp;

	switch (light->stage--) {
	case AUO_LVDS_LIT:
		lamp->ops->set_light(lamp, 0);
		auo_lvds_stamp_at(light->timeline, AUO_LVDS_LIGHT_OFF,
				  ktime_add_ns(ktime_get_boottime(), lamp->lag_ns));
		break;
	case AUO_LVDS_PULSING:
		set_pwm(lamp, 0);
		/* A PWM that is no step of its own has stopped with the light. */
		if (lamp->ops->set_pwm || has_vled)
			auo_lvds_stamp(light->timeline, AUO_LVDS_PWM_OFF);
		break;
	default:
		auo_lvds_rail_switch(&light->vled, false);
		if (has_vled)
			auo_lvds_stamp(light->timeline, AUO_LVDS_VLED_OFF);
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
	struct auo_lvds_light *light = container_of(work, struct auo_lvds_light, work);

	mutex_lock(&light->lock);
	for (;;) {
		bool up = wants_light(light);
		ktime_t left;

		if (light->stage == (up ? AUO_LVDS_LIT : AUO_LVDS_DARK))
			break;

		left = ktime_sub(up ? ascent_deadline(light) : descent_deadline(light),
				 ktime_get_boottime());
		if (left > 0) {
			light->goal_changed = false;
			mutex_unlock(&light->lock);
			wait_event_hrtimeout(light->wait, READ_ONCE(light->goal_changed), left);
			mutex_lock(&light->lock);
		} else if (up) {
			light->error = ascend(light);
		} else {
			descend(light);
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

void auo_lvds_light_permit(struct auo_lvds_light *light, enum auo_lvds_permit permit)
{
	guard(mutex)(&light->lock);

	light->permit = permit;
	light->error = 0;
	pursue_goal(light);
}

/* Wait until the light has reached its goal. */
void auo_lvds_light_settle(struct auo_lvds_light *light)
{
	flush_work(&light->work);
}

/* Returns whether that was all: a light that stays on is only dimmed, at once. */
static bool set_level(struct auo_lvds_light *light, unsigned int level)
{
	guard(mutex)(&light->lock);

	light->level = level;
	light->error = 0;

	if (light->stage == AUO_LVDS_LIT && wants_light(light)) {
		light->error = dim(light->lamp, level);
		if (!light->error)
			return true;
	}
	pursue_goal(light);

	return false;
}

static int update_status(struct backlight_device *backlight)
{
	struct auo_lvds_light *light = bl_get_data(backlight);
	bool powered = backlight->props.power == BACKLIGHT_POWER_ON;

	/*
	 * Not backlight_get_brightness(): the light follows the video already,
	 * and a blanked console must not darken a later client.
	 */
	if (!set_level(light, powered ? backlight->props.brightness : 0))
		auo_lvds_light_settle(light);

	return READ_ONCE(light->error);
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
};

/* Offer the levels to user space, unless another device does. */
int auo_lvds_light_register(struct auo_lvds_light *light, struct device *dev)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = light->lamp ? light->lamp->max_level : 0,
		.brightness = light->level,
	};
	static struct lock_class_key outer_key;
	struct backlight_device *backlight;

	if (!props.max_brightness)
		return 0;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, light, &backlight_ops,
						   &props);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	/* This one is taken outside the light's lock, an external backlight's inside it. */
	lockdep_set_class(&backlight->update_lock, &outer_key);

	return 0;
}

/* Shows VLED, and returns why the light is as it is. */
const char *auo_lvds_light_show(struct auo_lvds_light *light, struct seq_file *m, bool video)
{
	struct auo_lvds_found found = { .lit = true };
	struct auo_lvds_lamp *lamp = light->lamp;

	guard(mutex)(&light->lock);

	auo_lvds_rail_show(&light->vled, m);

	if (!lamp)
		return "not controlled: no backlight or pwms property";
	if (light->error)
		return "off: a switch failed, see the kernel log";
	if (light->stage != AUO_LVDS_LIT && light->permit != AUO_LVDS_LIGHT_ALLOWED)
		return video ? "off: stopping" : "off: no video";

	/* An external backlight's level is its own. */
	if (!lamp->max_level && light->stage == AUO_LVDS_LIT)
		lamp->ops->inspect(lamp, &found);
	if (!light->level || !found.lit)
		return "off: brightness is 0, or bl_power is off";

	return light->stage == AUO_LVDS_LIT ? "on" : "off: waiting for its turn in the sequence";
}

void auo_lvds_light_inspect(struct auo_lvds_light *light, struct auo_lvds_found *found)
{
	if (light->lamp)
		light->lamp->ops->inspect(light->lamp, found);

	if (auo_lvds_rail_has_switch(&light->vled)) {
		found->vled_up = auo_lvds_rail_is_up(&light->vled);
		found->vled_down = !found->vled_up;
	}
}

/* Begin where the light was found; whatever has to go out is then on its way. */
int auo_lvds_light_adopt(struct auo_lvds_light *light, const struct auo_lvds_start *start)
{
	struct auo_lvds_lamp *lamp = light->lamp;
	int ret;

	if (!lamp)
		return 0;

	guard(mutex)(&light->lock);

	if (start->light == AUO_LVDS_STAY_DARK) {
		/* A backlight driver's probe, or a deferral of ours, may just have put it out. */
		if (start->hold_vdd)
			auo_lvds_stamp(light->timeline, AUO_LVDS_LIGHT_OFF);
		return force_dark(lamp);
	}

	light->stage = AUO_LVDS_LIT;
	if (start->light == AUO_LVDS_KEEP_SPLASH) {
		light->permit = AUO_LVDS_LIGHT_TOLERATED;
		light->level = start->level ?: light->level ?: usual_level(lamp);
	}

	/* Without our reference, the regulator core's late clean-up would cut VLED. */
	ret = auo_lvds_rail_switch(&light->vled, start->hold_vled);
	if (start->restart_pwm)
		light->error = set_pwm(lamp, light->level);
	pursue_goal(light);

	return ret;
}

void auo_lvds_light_suspend(struct auo_lvds_light *light, bool asleep)
{
	guard(mutex)(&light->lock);

	if (light->lamp && light->lamp->ops->suspend && light->stage == AUO_LVDS_DARK)
		light->lamp->ops->suspend(light->lamp, asleep);
}

/* Leave a light that has settled dark as another driver can use it. */
void auo_lvds_light_release(struct auo_lvds_light *light)
{
	if (light->lamp && light->lamp->ops->release)
		light->lamp->ops->release(light->lamp);
}

static unsigned int default_level(struct auo_lvds_lamp *lamp)
{
	u32 level;

	if (!lamp->max_level || !device_property_present(lamp->dev, "default-brightness"))
		return usual_level(lamp);

	if (!device_property_read_u32(lamp->dev, "default-brightness", &level) &&
	    level <= lamp->max_level)
		return level;

	dev_warn(lamp->dev, "default-brightness: expected 0 to %u; ignored\n", lamp->max_level);

	return usual_level(lamp);
}

/* Get the light's suppliers, without touching them. */
int auo_lvds_light_get(struct auo_lvds_light *light, struct device *dev,
		       struct auo_lvds_timeline *timeline,
		       struct auo_lvds_lamp *(*get_lamp)(struct device *dev))
{
	int ret;

	light->timeline = timeline;
	mutex_init(&light->lock);
	INIT_WORK(&light->work, light_work);
	init_waitqueue_head(&light->wait);

	ret = auo_lvds_rail_get(&light->vled, dev, "VLED", "backlight", true);
	if (ret || !get_lamp)
		return ret;

	light->lamp = get_lamp(dev);
	if (IS_ERR(light->lamp))
		return PTR_ERR(light->lamp);

	light->level = default_level(light->lamp);

	return 0;
}
