// SPDX-License-Identifier: GPL-2.0-only
/* The light's back end for another driver's backlight device. */

#include <linux/backlight.h>
#include <linux/device.h>

#include "lamp.h"
#include "model.h"
#include "rail.h"

struct external {
	struct auo_lvds_lamp lamp;
	struct backlight_device *backlight;
};

#define to_backlight(pointer) (container_of(pointer, struct external, lamp)->backlight)

/*
 * The backlight API has no way for a consumer to hold a light dark: user space
 * can undo one half of backlight_disable() through bl_power, and an unblanking
 * framebuffer the other. Neither can clear BL_CORE_SUSPENDED, so we borrow it.
 */
static int set_backlight(void *data, bool on)
{
	struct backlight_device *backlight = data;

	if (on) {
		backlight->props.state &= ~BL_CORE_SUSPENDED;
		return backlight_enable(backlight);
	}

	backlight->props.state |= BL_CORE_SUSPENDED;
	return backlight_disable(backlight);
}

static int external_set_light(struct auo_lvds_lamp *lamp, unsigned int level)
{
	return auo_lvds_switch(lamp->dev, "backlight", set_backlight, to_backlight(lamp), level);
}

static void external_inspect(struct auo_lvds_lamp *lamp, struct auo_lvds_found *found)
{
	found->lit = backlight_get_brightness(to_backlight(lamp));
}

/*
 * The core's resume clears BL_CORE_SUSPENDED for some drivers. So bl_power goes
 * off again before, while user space is frozen, and the flag is set again after.
 */
static void external_suspend(struct auo_lvds_lamp *lamp, bool asleep)
{
	external_set_light(lamp, 0);
}

static void external_release(struct auo_lvds_lamp *lamp)
{
	to_backlight(lamp)->props.state &= ~BL_CORE_SUSPENDED;
}

static const struct auo_lvds_lamp_ops external_ops = {
	.set_light = external_set_light,
	.inspect = external_inspect,
	.suspend = external_suspend,
	.release = external_release,
};

static void delete_link(void *link)
{
	device_link_del(link);
}

struct auo_lvds_lamp *auo_lvds_external_get(struct device *dev)
{
	struct external *external = devm_kzalloc(dev, sizeof(*external), GFP_KERNEL);
	struct device_link *link;

	if (!external)
		return ERR_PTR(-ENOMEM);

	external->backlight = devm_of_find_backlight(dev);
	if (IS_ERR_OR_NULL(external->backlight))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(external->backlight) ?: -EINVAL,
					     "backlight: expected a backlight device\n"));

	external->lamp.ops = &external_ops;
	external->lamp.dev = dev;
	/* We cannot see its PWM, so assume the slowest. */
	external->lamp.period_ns = AUO_LVDS_PWM_MAX_PERIOD_NS;

	/* fw_devlink orders us after its parent alone, but this device has PM hooks of its own. */
	link = device_link_add(dev, &external->backlight->dev, DL_FLAG_STATELESS);
	if (link && devm_add_action_or_reset(dev, delete_link, link))
		return ERR_PTR(-ENOMEM);

	return &external->lamp;
}
