// SPDX-License-Identifier: GPL-2.0-only
/*
 * The video and user space both ask for the backlight to be on or off, at any
 * time. They only record their request. auo_lvds_backlight_work() then takes
 * the steps, one stage at a time and each at its deadline:
 *
 *        VLED on        PWM on        backlight on
 *   OFF ---------> VLED --------> PWM --------------> ON
 *       <---------      <--------     <--------------
 *        VLED off       PWM off       backlight off
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "backlight.h"

/* How long before the backlight the PWM starts, if the model's limits allow. */
#define AUO_LVDS_PWM_LEAD_US		50000

static int auo_lvds_backend_set_pwm(struct auo_lvds_backend *backend, unsigned int brightness)
{
	if (!auo_lvds_backend_has_pwm_step(backend))
		return 0;

	return backend->ops->set_pwm(backend, brightness);
}

/* Change the brightness of a backlight that is on. */
static int auo_lvds_backend_dim(struct auo_lvds_backend *backend, unsigned int brightness)
{
	if (auo_lvds_backend_has_pwm_step(backend))
		return backend->ops->set_pwm(backend, brightness);

	return backend->ops->set_backlight(backend, brightness);
}

/* Drive both pins low at once. Only for a backlight that should be off already. */
static int auo_lvds_backend_force_off(struct auo_lvds_backend *backend)
{
	int ret;

	ret = backend->ops->set_backlight(backend, 0);
	if (ret)
		return ret;

	return auo_lvds_backend_set_pwm(backend, 0);
}

static int auo_lvds_backlight_vled_on(struct auo_lvds_backlight *bl)
{
	u32 max_ramp_us = auo_lvds_limits(bl->timeline, AUO_LVDS_VLED_TO_PWM)->ramp_us;
	ktime_t switched_at;
	int ret;

	/* An error on the way down may have left a pin high. */
	ret = auo_lvds_backend_force_off(bl->backend);
	if (ret)
		return ret;

	if (!auo_lvds_rail_exists(&bl->vled))
		return 0;

	ret = auo_lvds_rail_enable(&bl->vled, max_ramp_us, &switched_at);
	auo_lvds_stamp_at(bl->timeline, AUO_LVDS_VLED_ON, switched_at);

	return ret;
}

static int auo_lvds_backlight_pwm_on(struct auo_lvds_backlight *bl)
{
	int ret;

	if (!auo_lvds_backend_has_pwm_step(bl->backend))
		return 0;

	ret = auo_lvds_backend_set_pwm(bl->backend, bl->brightness);
	auo_lvds_stamp(bl->timeline, AUO_LVDS_PWM_ON);

	return ret;
}

static int auo_lvds_backlight_on(struct auo_lvds_backlight *bl)
{
	int ret;

	/* The brightness may have changed since the PWM started. */
	ret = auo_lvds_backend_set_pwm(bl->backend, bl->brightness);
	if (!ret)
		ret = bl->backend->ops->set_backlight(bl->backend, bl->brightness);
	auo_lvds_stamp(bl->timeline, AUO_LVDS_BACKLIGHT_ON);

	return ret;
}

static void auo_lvds_backlight_off(struct auo_lvds_backlight *bl)
{
	bl->backend->ops->set_backlight(bl->backend, 0);
	auo_lvds_stamp_at(bl->timeline, AUO_LVDS_BACKLIGHT_OFF,
			  ktime_add_ns(ktime_get(), bl->backend->off_lag_ns));
}

static void auo_lvds_backlight_pwm_off(struct auo_lvds_backlight *bl)
{
	auo_lvds_backend_set_pwm(bl->backend, 0);

	/* A PWM that is no step of its own has stopped by now too, and VLED must wait for that. */
	if (auo_lvds_backend_has_pwm_step(bl->backend) || auo_lvds_rail_exists(&bl->vled))
		auo_lvds_stamp(bl->timeline, AUO_LVDS_PWM_OFF);
}

static void auo_lvds_backlight_vled_off(struct auo_lvds_backlight *bl)
{
	if (!auo_lvds_rail_exists(&bl->vled))
		return;

	auo_lvds_rail_switch(&bl->vled, false);
	auo_lvds_stamp(bl->timeline, AUO_LVDS_VLED_OFF);
}

/* A step that fails still counts as taken, so that the way down undoes whatever it did. */
static int auo_lvds_backlight_step_up(struct auo_lvds_backlight *bl)
{
	switch (bl->stage) {
	case AUO_LVDS_STAGE_OFF:
		bl->stage = AUO_LVDS_STAGE_VLED;
		return auo_lvds_backlight_vled_on(bl);
	case AUO_LVDS_STAGE_VLED:
		bl->stage = AUO_LVDS_STAGE_PWM;
		return auo_lvds_backlight_pwm_on(bl);
	case AUO_LVDS_STAGE_PWM:
		bl->stage = AUO_LVDS_STAGE_ON;
		return auo_lvds_backlight_on(bl);
	case AUO_LVDS_STAGE_ON:
		break;
	}

	return 0;
}

/* Errors do not stop the way down: each further step is another way to darken the LEDs. */
static void auo_lvds_backlight_step_down(struct auo_lvds_backlight *bl)
{
	switch (bl->stage) {
	case AUO_LVDS_STAGE_ON:
		bl->stage = AUO_LVDS_STAGE_PWM;
		auo_lvds_backlight_off(bl);
		break;
	case AUO_LVDS_STAGE_PWM:
		bl->stage = AUO_LVDS_STAGE_VLED;
		auo_lvds_backlight_pwm_off(bl);
		break;
	case AUO_LVDS_STAGE_VLED:
		bl->stage = AUO_LVDS_STAGE_OFF;
		auo_lvds_backlight_vled_off(bl);
		break;
	case AUO_LVDS_STAGE_OFF:
		break;
	}

	bl->turning_off = bl->stage != AUO_LVDS_STAGE_OFF;
}

/* A PWM may finish its period before it obeys, so the intervals next to it get one more. */
static ktime_t auo_lvds_pwm_deadline(struct auo_lvds_backlight *bl, enum auo_lvds_interval interval)
{
	return ktime_add_ns(auo_lvds_deadline(bl->timeline, interval), bl->backend->pwm_period_ns);
}

/* As far from both limits as can be, for an interval that has a maximum. */
static u32 auo_lvds_middle_us(const struct auo_lvds_delay *delay)
{
	return (auo_lvds_least_us(delay) + delay->max_us) / 2;
}

static u32 auo_lvds_backlight_pwm_lead_us(struct auo_lvds_backlight *bl)
{
	const struct auo_lvds_delay *delay =
		auo_lvds_limits(bl->timeline, AUO_LVDS_PWM_TO_BACKLIGHT);
	u32 period_us = DIV_ROUND_UP(bl->backend->pwm_period_ns, NSEC_PER_USEC);
	u32 lead_us = AUO_LVDS_PWM_LEAD_US;

	if (!auo_lvds_backend_has_pwm_step(bl->backend))
		return 0;

	if (auo_lvds_has_maximum(delay))
		lead_us = min(lead_us, auo_lvds_middle_us(delay));

	return max(lead_us, delay->min_us + period_us);
}

/*
 * The earliest time for the next step up, or 0 if it may be taken at once. The
 * steps are planned back from the last, so that they run inside the wait for it.
 */
static ktime_t auo_lvds_backlight_up_deadline(struct auo_lvds_backlight *bl)
{
	const struct auo_lvds_delay *vled = auo_lvds_limits(bl->timeline, AUO_LVDS_VLED_TO_PWM);
	ktime_t on_at = auo_lvds_deadline(bl->timeline, AUO_LVDS_VIDEO_TO_BACKLIGHT);
	ktime_t pwm_at = ktime_sub_us(on_at, auo_lvds_backlight_pwm_lead_us(bl));

	if (bl->stage == AUO_LVDS_STAGE_OFF && auo_lvds_has_maximum(vled))
		return ktime_sub_us(pwm_at, auo_lvds_middle_us(vled));

	if (bl->stage == AUO_LVDS_STAGE_VLED)
		return max(auo_lvds_deadline(bl->timeline, AUO_LVDS_VLED_TO_PWM), pwm_at);

	if (bl->stage == AUO_LVDS_STAGE_PWM && auo_lvds_backend_has_pwm_step(bl->backend))
		return max(auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_BACKLIGHT), on_at);

	return 0;
}

/* The same for the next step down. */
static ktime_t auo_lvds_backlight_down_deadline(struct auo_lvds_backlight *bl)
{
	if (bl->stage == AUO_LVDS_STAGE_PWM && auo_lvds_backend_has_pwm_step(bl->backend))
		return auo_lvds_pwm_deadline(bl, AUO_LVDS_BACKLIGHT_TO_PWM_OFF);

	/* Also without a VLED switch: the panel must see the PWM stop before it restarts. */
	if (bl->stage == AUO_LVDS_STAGE_VLED)
		return auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_VLED_OFF);

	return 0;
}

static bool auo_lvds_backlight_should_be_on(const struct auo_lvds_backlight *bl)
{
	lockdep_assert_held(&bl->lock);

	if (!bl->brightness || bl->error || bl->turning_off)
		return false;

	if (auo_lvds_vdd_has_failed(bl->vdd))
		return false;

	return bl->enabled || (bl->boot_splash && bl->stage == AUO_LVDS_STAGE_ON);
}

/* Whether the state is the one that is asked for, so that the work has nothing to do. */
static bool auo_lvds_backlight_is_settled(const struct auo_lvds_backlight *bl)
{
	if (auo_lvds_backlight_should_be_on(bl))
		return bl->stage == AUO_LVDS_STAGE_ON;

	return bl->stage == AUO_LVDS_STAGE_OFF;
}

/* Sleep with bl->lock dropped, for @timeout or until the request changes. */
static void auo_lvds_backlight_sleep(struct auo_lvds_backlight *bl, ktime_t timeout)
{
	mutex_unlock(&bl->lock);
	wait_event_hrtimeout(bl->wait, atomic_xchg(&bl->request_changed, 0), timeout);
	mutex_lock(&bl->lock);
}

static void auo_lvds_backlight_work(struct kthread_work *work)
{
	struct auo_lvds_backlight *bl = container_of(work, struct auo_lvds_backlight, work);

	mutex_lock(&bl->lock);
	while (!auo_lvds_backlight_is_settled(bl)) {
		bool on = auo_lvds_backlight_should_be_on(bl);
		ktime_t deadline, now;

		if (on)
			deadline = auo_lvds_backlight_up_deadline(bl);
		else
			deadline = auo_lvds_backlight_down_deadline(bl);

		now = ktime_get();
		if (ktime_before(now, deadline))
			auo_lvds_backlight_sleep(bl, ktime_sub(deadline, now));
		else if (on)
			bl->error = auo_lvds_backlight_step_up(bl);
		else
			auo_lvds_backlight_step_down(bl);
	}
	mutex_unlock(&bl->lock);
}

/* Have the work look at the request again, whether it is asleep or not running. */
void auo_lvds_backlight_wake(struct auo_lvds_backlight *bl)
{
	atomic_set_release(&bl->request_changed, 1);
	wake_up(&bl->wait);
	kthread_queue_work(bl->worker, &bl->work);
}

static void auo_lvds_backlight_kick(struct auo_lvds_backlight *bl)
{
	lockdep_assert_held(&bl->lock);

	if (!auo_lvds_backlight_is_settled(bl))
		auo_lvds_backlight_wake(bl);
}

static void auo_lvds_backlight_set_enabled(struct auo_lvds_backlight *bl, bool enabled)
{
	guard(mutex)(&bl->lock);

	bl->enabled = enabled;
	bl->boot_splash = false;
	bl->error = 0;
	auo_lvds_backlight_kick(bl);
}

void auo_lvds_backlight_enable(struct auo_lvds_backlight *bl)
{
	auo_lvds_backlight_set_enabled(bl, true);
}

void auo_lvds_backlight_disable(struct auo_lvds_backlight *bl)
{
	auo_lvds_backlight_set_enabled(bl, false);
}

void auo_lvds_backlight_flush(struct auo_lvds_backlight *bl)
{
	bool settled;

	mutex_lock(&bl->lock);
	settled = auo_lvds_backlight_is_settled(bl);
	mutex_unlock(&bl->lock);

	/* A work with no step to take may still be waiting for a CPU, and VDD cannot wait too. */
	if (!settled)
		kthread_flush_work(&bl->work);
}

static int auo_lvds_backlight_update_status(struct backlight_device *bd)
{
	struct auo_lvds_backlight *bl = bl_get_data(bd);
	bool dimmed = false;

	mutex_lock(&bl->lock);

	/*
	 * Not backlight_get_brightness(), which also obeys a framebuffer's blank.
	 * The backlight follows the video anyway, and a blanked console must not
	 * darken a later client.
	 */
	bl->brightness = bd->props.power == BACKLIGHT_POWER_ON ? bd->props.brightness : 0;
	bl->error = 0;

	/* A backlight that stays on needs no step, so a fade does not wait for the work. */
	if (bl->stage == AUO_LVDS_STAGE_ON && auo_lvds_backlight_should_be_on(bl)) {
		bl->error = auo_lvds_backend_dim(bl->backend, bl->brightness);
		dimmed = !bl->error;
	}
	if (!dimmed)
		auo_lvds_backlight_kick(bl);

	mutex_unlock(&bl->lock);

	if (!dimmed)
		auo_lvds_backlight_flush(bl);

	return READ_ONCE(bl->error);
}

static const struct backlight_ops auo_lvds_backlight_ops = {
	.update_status = auo_lvds_backlight_update_status,
};

int auo_lvds_backlight_register(struct auo_lvds_backlight *bl, struct device *dev)
{
	struct backlight_properties props = {
		/* weston takes a raw backlight only if its parent is the DRM device. */
		.type = BACKLIGHT_PLATFORM,
		.scale = auo_lvds_levels_are_linear(bl->levels) ? BACKLIGHT_SCALE_LINEAR :
								  BACKLIGHT_SCALE_NON_LINEAR,
		.brightness = bl->brightness,
		.max_brightness = bl->levels->max,
	};
	struct backlight_device *bd;

	if (!props.max_brightness)
		return 0;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, bl, &auo_lvds_backlight_ops,
					    &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}

void auo_lvds_backlight_read_boot_state(struct auo_lvds_backlight *bl,
					struct auo_lvds_boot_state *boot)
{
	if (bl->backend)
		bl->backend->ops->read_state(bl->backend, boot);

	if (auo_lvds_rail_has_switch(&bl->vled))
		boot->vled = auo_lvds_rail_is_up(&bl->vled) ? AUO_LVDS_UP : AUO_LVDS_DOWN;
	else
		boot->vled = AUO_LVDS_UNKNOWN;
}

static void auo_lvds_backlight_keep_splash(struct auo_lvds_backlight *bl, unsigned int brightness)
{
	bl->boot_splash = true;

	if (brightness)
		bl->brightness = min(brightness, bl->levels->max);
	/* A default of 0 must not turn the splash off. */
	if (!bl->brightness)
		bl->brightness = bl->levels->usual;
}

int auo_lvds_backlight_take_over(struct auo_lvds_backlight *bl,
				 const struct auo_lvds_takeover *takeover)
{
	int ret;

	if (!bl->backend)
		return 0;

	guard(mutex)(&bl->lock);

	if (takeover->backlight == AUO_LVDS_BOOT_ALREADY_OFF) {
		/* A backlight driver's probe, or our own deferral, may just have turned it off. */
		if (takeover->keep_vdd)
			auo_lvds_stamp(bl->timeline, AUO_LVDS_BACKLIGHT_OFF);
		return auo_lvds_backend_force_off(bl->backend);
	}

	/* Unless it is a splash, the work then turns it off from here, in order. */
	bl->stage = AUO_LVDS_STAGE_ON;
	if (takeover->backlight == AUO_LVDS_BOOT_KEEP_SPLASH)
		auo_lvds_backlight_keep_splash(bl, takeover->brightness);

	/* Without our enable count, regulator_late_cleanup() would cut VLED 30 s after boot. */
	ret = auo_lvds_rail_switch(&bl->vled, takeover->keep_vled);

	/* A splash whose nearest level is the cap may be a little brighter than that. */
	if (takeover->restart_pwm)
		bl->error = auo_lvds_backend_set_pwm(bl->backend, bl->brightness);
	else if (takeover->brightness >= bl->levels->max && bl->levels->max < bl->levels->full)
		bl->error = auo_lvds_backend_dim(bl->backend, bl->brightness);
	auo_lvds_backlight_kick(bl);

	return ret;
}

void auo_lvds_backlight_suspend(struct auo_lvds_backlight *bl)
{
	guard(mutex)(&bl->lock);

	if (bl->backend && bl->backend->ops->suspend && bl->stage == AUO_LVDS_STAGE_OFF)
		bl->backend->ops->suspend(bl->backend);
}

void auo_lvds_backlight_resume(struct auo_lvds_backlight *bl)
{
	guard(mutex)(&bl->lock);

	if (bl->backend && bl->backend->ops->resume && bl->stage == AUO_LVDS_STAGE_OFF)
		bl->backend->ops->resume(bl->backend);
}

void auo_lvds_backlight_release(struct auo_lvds_backlight *bl)
{
	if (bl->backend && bl->backend->ops->release)
		bl->backend->ops->release(bl->backend);
}

static void auo_lvds_backlight_stop_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

/* The work sleeps for hundreds of milliseconds, which is too long for a shared workqueue. */
static int auo_lvds_backlight_start_worker(struct auo_lvds_backlight *bl, struct device *dev)
{
	bl->worker = kthread_run_worker(0, "auo-backlight");
	if (IS_ERR(bl->worker))
		return dev_err_probe(dev, PTR_ERR(bl->worker),
				     "cannot start the backlight's thread\n");

	/* The intervals that it keeps may have a maximum. */
	set_user_nice(bl->worker->task, MIN_NICE);

	return devm_add_action_or_reset(dev, auo_lvds_backlight_stop_worker, bl->worker);
}

int auo_lvds_backlight_get(struct auo_lvds_backlight *bl, struct device *dev,
			   struct auo_lvds_timeline *timeline, const struct auo_lvds_vdd *vdd,
			   enum auo_lvds_backlight_wiring wiring,
			   const struct auo_lvds_levels *levels,
			   const struct auo_lvds_model *model)
{
	static struct lock_class_key external_key;
	int ret;

	/*
	 * Our own backlight device's locks are taken before this one, and an
	 * external one's after it. In one class, lockdep would call that a deadlock.
	 */
	mutex_init(&bl->lock);
	if (wiring == AUO_LVDS_WIRING_EXTERNAL)
		lockdep_set_class(&bl->lock, &external_key);

	bl->timeline = timeline;
	bl->vdd = vdd;
	bl->levels = levels;
	kthread_init_work(&bl->work, auo_lvds_backlight_work);
	init_waitqueue_head(&bl->wait);

	ret = auo_lvds_backlight_start_worker(bl, dev);
	if (ret)
		return ret;

	ret = auo_lvds_rail_get(&bl->vled, dev, "VLED", "backlight", true);
	if (ret)
		return ret;

	switch (wiring) {
	case AUO_LVDS_WIRING_NONE:
		/* The brightness stays 0, so the work never takes a step. */
		return 0;
	case AUO_LVDS_WIRING_EXTERNAL:
		bl->backend = auo_lvds_external_get(dev, model);
		break;
	case AUO_LVDS_WIRING_LED_PINS:
		bl->backend = auo_lvds_led_get(dev, model, levels);
		break;
	}
	if (IS_ERR(bl->backend))
		return PTR_ERR(bl->backend);

	bl->brightness = levels->initial;

	return 0;
}
