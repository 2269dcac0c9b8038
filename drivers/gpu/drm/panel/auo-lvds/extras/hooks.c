// SPDX-License-Identifier: GPL-2.0-only
/* The table through which the driver reaches the extras, and the order in which they act. */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched.h>

#include "../extras.h"
#include "description.h"
#include "hooks.h"
#include "pwm-tick.h"
#include "status.h"
#include "sysfs.h"

static bool auo_lvds_watchers = true;
module_param_named(watchers, auo_lvds_watchers, bool, 0644);
MODULE_PARM_DESC(watchers, "Watch the transmitter, to switch VDD with its video (default: yes)");

static bool auo_lvds_defer_backlight = true;
module_param_named(defer_backlight, auo_lvds_defer_backlight, bool, 0644);
MODULE_PARM_DESC(defer_backlight,
		 "Return from a modeset before the backlight is on (default: yes)");

/* Whether a watcher will report that the output starts, so that prepare need not. */
static bool auo_lvds_extras_watch(struct auo_lvds_extras *extras)
{
	if (!READ_ONCE(auo_lvds_watchers))
		return false;

	return auo_lvds_gate_close(&extras->gate) ||
	       auo_lvds_tap_will_report(extras->tap,
					auo_lvds_connectors_active(&extras->connectors));
}

static int auo_lvds_extras_prepare(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;
	int ret;

	/* Older kernels pass a repeated call on, and no start follows that. */
	if (auo_lvds_guard_is_pinned(&extras->guard))
		return 0;

	ret = auo_lvds_guard_pin_module(&extras->guard);
	if (ret)
		return ret;

	auo_lvds_sequence_prepare(&auo->sequence);

	/* A VDD that another consumer holds up has to be joined before that one lets go. */
	if (auo_lvds_extras_watch(extras) && !auo_lvds_vdd_was_up(&auo->vdd))
		return 0;

	ret = auo_lvds_output_starts(&extras->output);
	if (ret) {
		auo_lvds_gate_cancel(&extras->gate);
		auo_lvds_guard_unpin_module(&extras->guard);
	}

	return ret;
}

static int auo_lvds_extras_enable(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;
	struct drm_connector *connector;
	int ret;

	auo_lvds_gate_check_start(&extras->gate);
	ret = auo_lvds_output_started(&extras->output);
	connector = auo_lvds_connectors_active(&extras->connectors);

	if (!ret && READ_ONCE(auo_lvds_defer_backlight)) {
		auo_lvds_deferral_start(&extras->deferral, connector);
	} else if (!ret) {
		auo_lvds_sequence_pixels_run(&auo->sequence);
		auo_lvds_backlight_flush(&auo->backlight);
	}

	/* Last, as a warning on a serial console takes milliseconds. */
	auo_lvds_running_mode_check(&extras->running_mode, connector);

	return ret;
}

static void auo_lvds_extras_disable(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;

	auo_lvds_running_mode_forget(&extras->running_mode);
	auo_lvds_deferral_cancel(&extras->deferral);
	if (READ_ONCE(auo_lvds_watchers))
		auo_lvds_gate_hold_host(&extras->gate);
	auo_lvds_output_stops(&extras->output);
}

static void auo_lvds_extras_unprepare(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;

	auo_lvds_deferral_cancel(&extras->deferral);
	auo_lvds_gate_cancel(&extras->gate);
	if (!auo_lvds_output_is_lingering(&extras->output))
		auo_lvds_output_stopped(&extras->output);
	auo_lvds_gate_release_host(&extras->gate);
	auo_lvds_guard_unpin_module(&extras->guard);
}

static void auo_lvds_extras_quiesce(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;

	auo_lvds_gate_open_early(&extras->gate);

	/* The controller has stopped, but a non-blocking commit may not have ended yet. */
	if (auo_lvds_output_is_lingering(&extras->output))
		auo_lvds_output_stopped(&extras->output);

	if (extras->transmitter.ends_splash && auo_lvds_transmitter_is_bound(&extras->transmitter))
		auo_lvds_sequence_boot_video_stopped(&auo->sequence);
}

/* Returns the tap, with a reference, if it may join the chain of @connector; or NULL. */
static struct auo_lvds_tap *auo_lvds_extras_add_user(struct auo_lvds *auo,
						     struct drm_connector *connector)
{
	struct auo_lvds_extras *extras = auo->extras;
	bool holds_module;

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return NULL;

	if (!connector) {
		auo_lvds_guard_add_bridge_user(&extras->guard);
		return NULL;
	}

	holds_module = auo_lvds_guard_add_user(&extras->guard, connector->dev);
	auo_lvds_connectors_add(&extras->connectors, connector);
	if (!extras->tap || !holds_module || !READ_ONCE(auo_lvds_watchers))
		return NULL;

	drm_bridge_get(&extras->tap->bridge);

	return extras->tap;
}

static void auo_lvds_extras_connect(struct auo_lvds *auo, struct drm_connector *connector)
{
	struct auo_lvds_tap *tap = auo_lvds_extras_add_user(auo, connector);

	if (!tap)
		return;

	auo_lvds_tap_attach(tap, connector);
	drm_bridge_put(&tap->bridge);
}

/* The maximum that the backlight's thread has to keep after it has taken @step, or 0. */
static u32 auo_lvds_extras_backlight_max_us(struct auo_lvds *auo, enum auo_lvds_step step)
{
	bool has_vled = auo_lvds_rail_exists(&auo->backlight.vled);
	bool has_pwm_step = auo_lvds_backend_has_pwm_step(auo->backlight.backend);

	if (step == AUO_LVDS_VLED_ON)
		return auo_lvds_limits(&auo->timeline, AUO_LVDS_VLED_TO_PWM)->max_us;
	if (step == AUO_LVDS_PWM_ON)
		return auo_lvds_limits(&auo->timeline, AUO_LVDS_PWM_TO_BACKLIGHT)->max_us;
	if (step == AUO_LVDS_BACKLIGHT_OFF && has_pwm_step)
		return auo_lvds_limits(&auo->timeline, AUO_LVDS_BACKLIGHT_TO_PWM_OFF)->max_us;
	if (step == AUO_LVDS_PWM_OFF && has_vled)
		return auo_lvds_limits(&auo->timeline, AUO_LVDS_PWM_TO_VLED_OFF)->max_us;

	return 0;
}

static void auo_lvds_extras_step(struct auo_lvds_timeline *timeline, enum auo_lvds_step step,
				 ktime_t at)
{
	struct auo_lvds *auo = container_of(timeline, struct auo_lvds, timeline);
	u32 max_us;

	auo_lvds_status_measure(auo, step, at);

	if (current != auo->backlight.worker->task)
		return;

	max_us = auo_lvds_extras_backlight_max_us(auo, step);
	if (max_us)
		auo_lvds_realtime_raise(&auo->extras->backlight_thread, max_us);
	else
		auo_lvds_realtime_lower(&auo->extras->backlight_thread);
}

/* This runs after the panel has been powered down, which takes steps. */
static void auo_lvds_extras_lower_tasks(void *data)
{
	struct auo_lvds_extras *extras = data;

	auo_lvds_realtime_lower(&extras->output.modeset);
	auo_lvds_realtime_lower(&extras->backlight_thread);
}

static int auo_lvds_extras_probe(struct auo_lvds *auo)
{
	struct device *dev = auo->panel.dev;
	struct auo_lvds_extras *extras;

	extras = devm_kzalloc(dev, sizeof(*extras), GFP_KERNEL);
	if (!extras)
		return -ENOMEM;

	auo->extras = extras;
	auo_lvds_guard_init(&extras->guard, dev);
	auo_lvds_output_init(&extras->output, &auo->sequence);
	auo_lvds_deferral_init(&extras->deferral, &auo->sequence);

	/* The highest: it only writes a pin and sleeps, and no real-time task should delay that. */
	auo_lvds_realtime_init(&extras->backlight_thread, MAX_RT_PRIO - 1);

	return devm_add_action_or_reset(dev, auo_lvds_extras_lower_tasks, extras);
}

/* This runs when the hooks have ceased, and before the panel is powered down. */
static void auo_lvds_extras_let_go(void *data)
{
	struct auo_lvds *auo = data;
	struct auo_lvds_extras *extras = auo->extras;

	auo_lvds_status_remove(auo);
	auo_lvds_deferral_cancel(&extras->deferral);
	auo_lvds_gate_cancel(&extras->gate);
	auo_lvds_gate_release_host(&extras->gate);
	auo_lvds_guard_unpin_module(&extras->guard);
}

static int auo_lvds_extras_add(struct auo_lvds *auo)
{
	struct auo_lvds_extras *extras = auo->extras;
	struct device *dev = auo->panel.dev;
	int ret;

	ret = auo_lvds_transmitter_init(&extras->transmitter, dev);
	if (ret)
		return ret;

	ret = auo_lvds_guard_watch(&extras->guard, &extras->transmitter);
	if (ret)
		return ret;

	ret = auo_lvds_connectors_init(&extras->connectors, dev);
	if (ret)
		return ret;

	ret = auo_lvds_gate_init(&extras->gate, dev, &extras->output);
	if (ret)
		return ret;

	extras->tap = auo_lvds_tap_new(auo, &extras->transmitter);
	if (IS_ERR(extras->tap))
		return PTR_ERR(extras->tap);

	/* Its driver may stop the video as soon as it finds the panel, so the light goes first. */
	if (extras->transmitter.ends_splash && auo->sequence.state == AUO_LVDS_STATE_BOOT_ON)
		auo_lvds_sequence_disable(&auo->sequence);

	auo_lvds_running_mode_init(&extras->running_mode, dev, auo->model);
	auo_lvds_status_add(auo);

	return devm_add_action_or_reset(dev, auo_lvds_extras_let_go, auo);
}

static void auo_lvds_extras_remove(struct auo_lvds *auo)
{
	auo_lvds_guard_unbind_users(&auo->extras->guard);
}

static int auo_lvds_extras_register_driver(struct platform_driver *driver)
{
	int ret;

	driver->driver.dev_groups = auo_lvds_sysfs_groups;
	auo_lvds_status_init();

	ret = auo_lvds_guard_register(driver);
	if (ret)
		auo_lvds_status_exit();

	return ret;
}

static void auo_lvds_extras_unregister_driver(struct platform_driver *driver)
{
	auo_lvds_guard_unregister(driver);
	auo_lvds_status_exit();
}

const struct auo_lvds_hooks auo_lvds_extras = {
	.register_driver = auo_lvds_extras_register_driver,
	.unregister_driver = auo_lvds_extras_unregister_driver,
	.probe = auo_lvds_extras_probe,
	.read_model = auo_lvds_description_read,
	.adopt_pwm = auo_lvds_pwm_tick_adopt,
	.add = auo_lvds_extras_add,
	.remove = auo_lvds_extras_remove,
	.connect = auo_lvds_extras_connect,
	.prepare = auo_lvds_extras_prepare,
	.enable = auo_lvds_extras_enable,
	.disable = auo_lvds_extras_disable,
	.unprepare = auo_lvds_extras_unprepare,
	.quiesce = auo_lvds_extras_quiesce,
	.step = auo_lvds_extras_step,
	.supplier_failed = auo_lvds_sysfs_count_supplier_error,
};
