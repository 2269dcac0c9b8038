// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence.
 *
 * Each hook moves the panel from whatever state it is in, so a call that is
 * repeated or out of order needs no case of its own. No hook on the way down
 * fails: the DRM core would skip the next one on the way up.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/* A transmitter may settle for this long between starting video and our enable. */
#define TRANSMITTER_SETTLE_US 10000

static bool defer_backlight;
module_param(defer_backlight, bool, 0644);
MODULE_PARM_DESC(defer_backlight, "Return from a modeset before the light is on (default: no)");

static int vdd_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds *auo = container_of(notifier, struct auo_lvds, power.notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_stamp(auo, AUO_LVDS_VDD_OFF);
	else if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&auo->power.rose_at, ktime_get_boottime());

	return NOTIFY_OK;
}

/* A rail that cannot be read counts as down, which at worst costs a wait. */
bool auo_lvds_vdd_is_up(struct auo_lvds *auo)
{
	struct auo_lvds_power *power = &auo->power;
	int ret;

	if (power->enable_gpio && !power->gpio_on)
		return false;

	ret = regulator_is_enabled(power->vdd.supply);
	if (ret < 0)
		dev_err(auo->dev, "cannot read VDD: %pe\n", ERR_PTR(ret));

	return ret > 0;
}

static int switch_enable_gpio(struct auo_lvds *auo, bool on)
{
	struct auo_lvds_power *power = &auo->power;
	int ret;

	ret = auo_lvds_gpio_switch(auo, "enable-gpios", power->enable_gpio, on);
	power->gpio_on = on && !ret;

	return ret;
}

/* Wait out the off time. Returns true, and at once, for a rail that is up. */
static bool wait_until_rested(struct auo_lvds *auo)
{
	/* Another consumer can raise or drop the rail while we sleep. */
	while (!auo_lvds_vdd_is_up(auo)) {
		ktime_t rested = auo_lvds_deadline(auo, AUO_LVDS_VDD_OFF_TIME);

		auo_lvds_sleep_until(rested);
		if (rested == auo_lvds_deadline(auo, AUO_LVDS_VDD_OFF_TIME))
			return false;
	}

	return true;
}

void auo_lvds_vdd_off(struct auo_lvds *auo)
{
	struct auo_lvds_power *power = &auo->power;
	ktime_t start = ktime_get_boottime();
	int ret;

	power->window_open = false;
	if (power->enable_gpio)
		switch_enable_gpio(auo, false);
	ret = auo_lvds_rail_switch(auo, &power->vdd, false);

	if (ret || power->enable_gpio) {
		/* The panel's VDD may have fallen without the regulator's saying so. */
		if (ktime_before(auo_lvds_when(auo, AUO_LVDS_VDD_OFF), start))
			auo_lvds_stamp(auo, AUO_LVDS_VDD_OFF);
	} else if (!power->noted_shared && auo_lvds_vdd_is_up(auo)) {
		dev_notice(auo->dev,
			   "VDD is shared or always on, so the power sequence cannot be enforced\n");
		power->noted_shared = true;
	}
}

/* Returns as soon as VDD is switched on; the caller waits for it to be good. */
int auo_lvds_vdd_on(struct auo_lvds *auo)
{
	struct auo_lvds_power *power = &auo->power;
	ktime_t switched_at;
	bool was_up;
	int ret;

	/* After a failed switch-off we hold a reference to a rail that may be down. */
	if (power->vdd.held && !auo_lvds_vdd_is_up(auo))
		auo_lvds_vdd_off(auo);

	was_up = wait_until_rested(auo);

	ret = auo_lvds_rail_raise(auo, &power->vdd, AUO_LVDS_VDD_TO_VIDEO, &switched_at);
	if (ret)
		return ret;

	if (was_up) {
		switched_at = atomic64_read(&power->rose_at);
	} else if (power->enable_gpio) {
		ret = switch_enable_gpio(auo, true);
		if (ret) {
			auo_lvds_vdd_off(auo);
			return ret;
		}
		switched_at = ktime_get_boottime();
	}

	auo_lvds_stamp_at(auo, AUO_LVDS_VDD_ON, switched_at);
	power->window_open = !was_up;

	return 0;
}

/* On return the video may stop. */
static void go_dark(struct auo_lvds *auo)
{
	lockdep_assert_held(&auo->power.lock);

	auo_lvds_light_permit(auo, AUO_LVDS_LIGHT_FORBIDDEN);
	auo_lvds_light_settle(auo);
	auo_lvds_wait(auo, AUO_LVDS_DARK_TO_VIDEO_OFF);
}

/* Video has been running since now, at the latest. */
static void start_light(struct auo_lvds *auo)
{
	lockdep_assert_held(&auo->power.lock);

	auo_lvds_stamp(auo, AUO_LVDS_VIDEO_ON);
	if (auo->power.suspended || auo->power.shut_down)
		return;

	auo_lvds_light_permit(auo, AUO_LVDS_LIGHT_ALLOWED);
	if (!READ_ONCE(defer_backlight))
		auo_lvds_light_settle(auo);
}

static void leave_video(struct auo_lvds *auo)
{
	go_dark(auo);
	if (auo->power.state == AUO_LVDS_ENABLED) {
		auo_lvds_stamp(auo, AUO_LVDS_VIDEO_OFF);
		auo->power.state = AUO_LVDS_PREPARED;
	}
}

static void power_down(struct auo_lvds *auo)
{
	const struct auo_lvds_delay *delay = &auo->timeline.delays[AUO_LVDS_VIDEO_TO_VDD_OFF];
	struct auo_lvds_power *power = &auo->power;

	leave_video(auo);

	if (power->vdd.held) {
		/* The transmitter stopped at some time since disable: assume just now. */
		auo_lvds_sleep_until(ktime_add_us(ktime_get_boottime(), delay->min));
		auo_lvds_vdd_off(auo);
	}
	if (power->state == AUO_LVDS_PREPARED)
		module_put(THIS_MODULE);
	power->state = AUO_LVDS_OFF;
}

int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	struct auo_lvds_power *power = &auo->power;
	int ret;

	guard(mutex)(&power->lock);

	if (power->state >= AUO_LVDS_PREPARED)
		return 0;

	/* Unloading would cut VDD under the video that follows. */
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	/* The transmitter is about to restart the bootloader's video. */
	if (power->state == AUO_LVDS_INHERITED)
		go_dark(auo);

	ret = auo_lvds_vdd_on(auo);
	if (ret) {
		power->state = AUO_LVDS_OFF;
		module_put(THIS_MODULE);
		return ret;
	}

	auo_lvds_wait(auo, AUO_LVDS_VDD_TO_VIDEO);
	power->state = AUO_LVDS_PREPARED;

	return 0;
}

static void close_window(struct auo_lvds *auo)
{
	s64 took_us = ktime_us_delta(ktime_get_boottime(), auo_lvds_when(auo, AUO_LVDS_VDD_ON));
	u32 max_us = auo->timeline.delays[AUO_LVDS_VDD_TO_VIDEO].max;
	struct auo_lvds_power *power = &auo->power;

	if (power->window_open && !power->noted_late && took_us > max_us + TRANSMITTER_SETTLE_US) {
		dev_warn(auo->dev,
			 "video came up to %lld ms after VDD: the transmitter probably missed the %u ms window\n",
			 div_s64(took_us, USEC_PER_MSEC), max_us / 1000);
		power->noted_late = true;
	}
	power->window_open = false;
}

int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	struct auo_lvds_power *power = &auo->power;

	guard(mutex)(&power->lock);

	/* DRM enables a panel even when prepare has failed. */
	if (power->state < AUO_LVDS_PREPARED)
		return -EPERM;

	if (power->state == AUO_LVDS_PREPARED) {
		close_window(auo);
		power->state = AUO_LVDS_ENABLED;
		start_light(auo);
	}

	return 0;
}

int auo_lvds_disable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(mutex)(&auo->power.lock);

	leave_video(auo);

	return 0;
}

int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(mutex)(&auo->power.lock);

	power_down(auo);
	if (auo->power.shut_down)
		wait_until_rested(auo);

	return 0;
}

/*
 * The controller has normally switched us off before suspend or shutdown. If it
 * has not, its video may be live: only the light can go, and VDD must stay.
 */
int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	guard(mutex)(&auo->power.lock);

	auo->power.suspended = true;
	go_dark(auo);

	return 0;
}

int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	guard(mutex)(&auo->power.lock);

	auo->power.suspended = false;
	if (auo->power.state == AUO_LVDS_ENABLED)
		start_light(auo);

	return 0;
}

/* Whoever powers the panel next cannot know when VDD fell, so it is left rested. */
void auo_lvds_power_shut_down(struct auo_lvds *auo)
{
	guard(mutex)(&auo->power.lock);

	auo->power.shut_down = true;
	go_dark(auo);
	wait_until_rested(auo);
}

static void release_power(void *data)
{
	struct auo_lvds *auo = data;

	guard(mutex)(&auo->power.lock);

	power_down(auo);
	auo_lvds_light_release(auo);
	/* Still held only if it failed to go off after the read. */
	auo_lvds_rail_switch(auo, &auo->edid_rail, false);
	wait_until_rested(auo);
}

/* Take the panel as the bootloader left it. Nothing may defer after this. */
int auo_lvds_power_take_over(struct auo_lvds *auo)
{
	struct auo_lvds_power *power = &auo->power;
	int up, lit, ret;

	power->notifier.notifier_call = vdd_event;
	ret = devm_regulator_register_notifier(power->vdd.supply, &power->notifier);
	if (ret)
		return dev_err_probe(auo->dev, ret, "cannot watch VDD\n");

	up = regulator_is_enabled(power->vdd.supply);
	if (up > 0 && power->enable_gpio)
		up = gpiod_get_value_cansleep(power->enable_gpio);
	if (up < 0)
		return dev_err_probe(auo->dev, up, "cannot read VDD\n");

	atomic64_set(&power->rose_at, ktime_get_boottime());
	power->gpio_on = up;

	ret = devm_add_action_or_reset(auo->dev, release_power, auo);
	if (ret)
		return ret;

	guard(mutex)(&power->lock);

	lit = auo_lvds_light_take_over(auo);
	if (lit < 0)
		return lit;

	/* A dark panel on a rail that is merely up has it from another consumer. */
	if (up && (lit || power->vdd.boot_on || power->enable_gpio)) {
		power->state = AUO_LVDS_INHERITED;
		auo_lvds_light_permit(auo, AUO_LVDS_LIGHT_TOLERATED);
		/* Without our reference, the regulator core's late clean-up would cut VDD. */
		ret = auo_lvds_rail_switch(auo, &power->vdd, true);
	} else if (lit) {
		go_dark(auo);
	}

	if (!ret && power->enable_gpio)
		ret = switch_enable_gpio(auo, up);

	return ret;
}

/* Get VDD's suppliers, without touching them. */
int auo_lvds_power_get(struct auo_lvds *auo)
{
	struct auo_lvds_power *power = &auo->power;
	int ret;

	mutex_init(&power->lock);

	ret = auo_lvds_rail_get(auo, &power->vdd, "VDD", "power", false);
	if (ret)
		return ret;

	power->enable_gpio = devm_gpiod_get_optional(auo->dev, "enable", GPIOD_ASIS);
	if (IS_ERR(power->enable_gpio))
		return dev_err_probe(auo->dev, PTR_ERR(power->enable_gpio),
				     "enable-gpios: expected a free GPIO\n");

	return 0;
}
