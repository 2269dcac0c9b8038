// SPDX-License-Identifier: GPL-2.0-only
/* The backlight's back end for another driver's backlight device, such as a pwm-backlight. */

#include <linux/backlight.h>
#include <linux/device.h>

#include "backlight.h"

struct auo_lvds_external {
	struct auo_lvds_backend backend;
	struct backlight_device *bd;
};

static inline struct auo_lvds_external *to_auo_lvds_external(struct auo_lvds_backend *backend)
{
	return container_of(backend, struct auo_lvds_external, backend);
}

/*
 * The backlight API gives a consumer no way to keep a backlight off.
 * backlight_disable() sets props.power, which user space can undo through
 * bl_power, and BL_CORE_FBBLANK, which an unblanking framebuffer clears. Neither
 * can clear BL_CORE_SUSPENDED, so set that too, though it is the core's flag.
 */
static int auo_lvds_external_switch(void *data, bool on)
{
	struct backlight_device *bd = data;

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
					  to_auo_lvds_external(backend)->bd, brightness > 0);
}

static void auo_lvds_external_read_state(struct auo_lvds_backend *backend,
					 struct auo_lvds_boot_state *state)
{
	state->backlight_on = backlight_get_brightness(to_auo_lvds_external(backend)->bd) != 0;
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
	to_auo_lvds_external(backend)->bd->props.state &= ~BL_CORE_SUSPENDED;
}

static const struct auo_lvds_backend_ops auo_lvds_external_ops = {
	.set_backlight = auo_lvds_external_set_backlight,
	.read_state = auo_lvds_external_read_state,
	.suspend = auo_lvds_external_keep_off,
	.resume = auo_lvds_external_keep_off,
	.release = auo_lvds_external_release,
};

static void auo_lvds_external_unlink(void *link)
{
	device_link_del(link);
}

/*
 * Suspend before the backlight's class device, and resume after it. It has PM
 * hooks of its own, and fw_devlink links us only to its parent.
 */
static int auo_lvds_external_link(struct device *dev, struct backlight_device *bd)
{
	struct device_link *link = device_link_add(dev, &bd->dev, DL_FLAG_STATELESS);

	if (!link)
		return 0;

	return devm_add_action_or_reset(dev, auo_lvds_external_unlink, link);
}

struct auo_lvds_backend *auo_lvds_external_get(struct device *dev)
{
	struct auo_lvds_external *external;
	struct backlight_device *bd;
	int ret;

	external = devm_kzalloc(dev, sizeof(*external), GFP_KERNEL);
	if (!external)
		return ERR_PTR(-ENOMEM);

	/* It returns NULL for a property that is no phandle. */
	bd = devm_of_find_backlight(dev);
	if (!bd)
		bd = ERR_PTR(-EINVAL);
	if (IS_ERR(bd)) {
		ret = dev_err_probe(dev, PTR_ERR(bd), "backlight: expected a backlight device\n");
		return ERR_PTR(ret);
	}

	ret = auo_lvds_external_link(dev, bd);
	if (ret)
		return ERR_PTR(ret);

	external->bd = bd;
	external->backend.ops = &auo_lvds_external_ops;
	external->backend.dev = dev;
	/* We cannot see its PWM, so assume the slowest that the panel takes. */
	external->backend.pwm_period_ns = AUO_LVDS_PWM_MAX_PERIOD_NS;

	return &external->backend;
}
