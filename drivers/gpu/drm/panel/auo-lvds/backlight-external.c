// SPDX-License-Identifier: GPL-2.0-only
/* The backlight's back end for another driver's backlight device, such as a pwm-backlight. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "backlight.h"

/* The LED core switches an LED on a bus from a work item. This allows for that and the bus. */
#define AUO_LVDS_LED_CORE_LAG_NS (10 * NSEC_PER_MSEC)

/* Where the panel sets no limit, as for an inverter: 100 Hz, below which any lamp flickers. */
#define AUO_LVDS_SLOWEST_USUAL_PWM_NS (10 * NSEC_PER_MSEC)

/*
 * The backlight API gives a consumer no way to keep a backlight off.
 * backlight_disable() sets props.power, which user space can undo through
 * bl_power, and BL_CORE_FBBLANK, which an unblanking framebuffer clears. Neither
 * can clear BL_CORE_SUSPENDED, so set that too, though it is the core's flag.
 */
static int auo_lvds_external_switch(void *data, bool on)
{
	struct backlight_device *bd = data;

	/* The core changes the other flags in the same word under this lock. */
	guard(mutex)(&bd->ops_lock);

	if (on) {
		bd->props.state &= ~BL_CORE_SUSPENDED;
		return backlight_enable(bd);
	}

	bd->props.state |= BL_CORE_SUSPENDED;
	return backlight_disable(bd);
}

static int auo_lvds_external_set_backlight(struct auo_lvds_backend *backend,
					   unsigned int brightness)
{
	return auo_lvds_switch_with_retry(backend->dev, "backlight", auo_lvds_external_switch,
					  backend->external, brightness > 0);
}

static void auo_lvds_external_read_state(struct auo_lvds_backend *backend,
					 struct auo_lvds_boot_state *state)
{
	if (backlight_get_brightness(backend->external))
		state->backlight = AUO_LVDS_UP;
}

/*
 * backlight_resume() clears BL_CORE_SUSPENDED if the driver has set
 * BL_CORE_SUSPENDRESUME. So switch off again in suspend, when user space is
 * frozen and cannot undo props.power; and again in resume, to set the flag.
 */
static void auo_lvds_external_keep_off(struct auo_lvds_backend *backend)
{
	auo_lvds_external_set_backlight(backend, 0);
}

static void auo_lvds_external_release(struct auo_lvds_backend *backend)
{
	struct backlight_device *bd = backend->external;

	guard(mutex)(&bd->ops_lock);

	bd->props.state &= ~BL_CORE_SUSPENDED;
}

static const struct auo_lvds_backend_ops auo_lvds_external_ops = {
	.set_backlight = auo_lvds_external_set_backlight,
	.read_state = auo_lvds_external_read_state,
	.suspend = auo_lvds_external_keep_off,
	.resume = auo_lvds_external_keep_off,
	.release = auo_lvds_external_release,
};

/* Not device_link_del(): the link has been freed if the backlight went first. */
static void auo_lvds_external_unlink(void *data)
{
	struct auo_lvds_backend *backend = data;

	device_link_remove(backend->dev, &backend->external->dev);
}

/*
 * Suspend before the backlight's class device, and resume after it. It has PM
 * hooks of its own, and fw_devlink links us only to its parent.
 */
static int auo_lvds_external_link(struct auo_lvds_backend *backend)
{
	if (!device_link_add(backend->dev, &backend->external->dev, DL_FLAG_STATELESS))
		return 0;

	return devm_add_action_or_reset(backend->dev, auo_lvds_external_unlink, backend);
}

/* How long the backlight with the node @np may stay on after backlight_disable() has returned. */
static u32 auo_lvds_external_off_lag_ns(struct device_node *np, u32 period_ns)
{
	if (of_property_present(np, "enable-gpios") || of_property_present(np, "enable-gpio") ||
	    of_device_is_compatible(np, "gpio-backlight"))
		return 0;

	if (of_device_is_compatible(np, "led-backlight"))
		return AUO_LVDS_LED_CORE_LAG_NS + period_ns;

	return period_ns;
}

struct auo_lvds_backend *auo_lvds_external_get(struct device *dev,
					       const struct auo_lvds_model *model)
{
	/* We cannot see its PWM, so assume the slowest that the panel takes. */
	u32 period_ns = auo_lvds_has_leds(model) ? auo_lvds_pwm_periods(model).max :
						   AUO_LVDS_SLOWEST_USUAL_PWM_NS;
	struct auo_lvds_backend *backend;
	struct backlight_device *bd;
	int ret;

	backend = devm_kzalloc(dev, sizeof(*backend), GFP_KERNEL);
	if (!backend)
		return ERR_PTR(-ENOMEM);

	/* It returns NULL for a property that is no phandle. */
	bd = devm_of_find_backlight(dev);
	if (!bd)
		bd = ERR_PTR(-EINVAL);
	if (IS_ERR(bd)) {
		ret = dev_err_probe(dev, PTR_ERR(bd), "backlight: expected a backlight device\n");
		return ERR_PTR(ret);
	}

	backend->ops = &auo_lvds_external_ops;
	backend->dev = dev;
	backend->external = bd;
	backend->off_lag_ns = auo_lvds_external_off_lag_ns(dev_of_node(bd->dev.parent), period_ns);
	backend->pwm_period_ns = max(backend->off_lag_ns, period_ns);

	ret = auo_lvds_external_link(backend);
	if (ret)
		return ERR_PTR(ret);

	return backend;
}
