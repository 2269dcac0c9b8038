/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's API on older ones. Force-included; features.mk finds out
 * which parts are needed.
 */

#ifndef AUO_LVDS_COMPAT_H
#define AUO_LVDS_COMPAT_H

/* Each is tested by itself, so that one build names all that are missing. */
#if !IS_ENABLED(CONFIG_OF)
#error "panel-auo-lvds needs a kernel with CONFIG_OF: it is matched from the device tree"
#endif
#if !IS_ENABLED(CONFIG_DRM)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM"
#endif
#if !IS_ENABLED(CONFIG_DRM_PANEL)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM_PANEL: set CONFIG_DRM_LVDS_CODEC"
#endif
#if !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM_KMS_HELPER: set CONFIG_DRM_LVDS_CODEC"
#endif
#if !IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
#error "panel-auo-lvds needs a kernel with CONFIG_BACKLIGHT_CLASS_DEVICE"
#endif
#if !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS)
#error "panel-auo-lvds needs a kernel with CONFIG_VIDEOMODE_HELPERS: set CONFIG_DRM_PANEL_LVDS"
#endif
#if !IS_ENABLED(CONFIG_REGULATOR)
#error "panel-auo-lvds needs a kernel with CONFIG_REGULATOR"
#endif
#if !IS_ENABLED(CONFIG_GPIOLIB)
#error "panel-auo-lvds needs a kernel with CONFIG_GPIOLIB"
#endif
#if !IS_ENABLED(CONFIG_PWM)
#error "panel-auo-lvds needs a kernel with CONFIG_PWM"
#endif
#if !IS_ENABLED(CONFIG_I2C)
#error "panel-auo-lvds needs a kernel with CONFIG_I2C"
#endif

#include <linux/backlight.h>
#include <linux/kthread.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>

#ifndef HAVE_DRM_EDID
#include "before-6.1.h"
#endif

#ifndef HAVE_OF_PROPERTY_PRESENT
#define of_property_present(np, name) (!!of_find_property(np, name, NULL))
#endif

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#ifndef kthread_run_worker
/* It starts the thread too, on these kernels. */
#define kthread_run_worker kthread_create_worker
#endif

#ifndef HAVE_SYSTEM_DFL_WQ
#define system_dfl_wq system_unbound_wq
#endif

/* The time slice that a task has asked for, as sched_attr.sched_runtime takes it. */
static inline u64 task_custom_slice(const struct task_struct *task)
{
#ifdef HAVE_CUSTOM_SLICE
	if (task->se.custom_slice)
		return task->se.slice;
#endif
	return 0;
}

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef HAVE_PWM_GET_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

#ifdef HAVE_PWM_GET_STATE_VOID
	pwm->chip->ops->get_state(pwm->chip, pwm, state);

	return 0;
#else
	return pwm->chip->ops->get_state(pwm->chip, pwm, state);
#endif
}
#endif

#ifndef HAVE_OF_REGULATOR_GET
static inline void compat_put_device(void *dev)
{
	put_device(dev);
}

static inline void compat_put_regulator(void *regulator)
{
	regulator_put(regulator);
}

/* These kernels look a supply up only for a device, so borrow that of the node. */
static inline struct regulator *
devm_of_regulator_get_optional(struct device *dev, struct device_node *np, const char *id)
{
	struct device *consumer = get_dev_from_fwnode(of_fwnode_handle(np));
	struct regulator *regulator;

	if (!consumer)
		return ERR_PTR(-ENODEV);

	if (devm_add_action_or_reset(dev, compat_put_device, consumer))
		return ERR_PTR(-ENOMEM);

	regulator = regulator_get_optional(consumer, id);
	if (!IS_ERR(regulator) && devm_add_action_or_reset(dev, compat_put_regulator, regulator))
		return ERR_PTR(-ENOMEM);

	return regulator;
}
#endif

#ifdef HAVE_PLATFORM_REMOVE_INT
#ifndef HAVE_PLATFORM_REMOVE_NEW
#error "too old a kernel: panel-auo-lvds needs remove_new, from a later point release"
#endif
/* Any later header's .remove is renamed as well, which changes no layout. */
#define remove remove_new
#endif

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const void *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

#ifndef HAVE_DRM_PANEL_PUT
static inline struct drm_panel *drm_panel_get(struct drm_panel *panel)
{
	return panel;
}

static inline void drm_panel_put(struct drm_panel *panel)
{
}
#endif

#ifndef devm_drm_bridge_alloc
static inline void *compat_bridge_alloc(struct device *dev, size_t size, size_t offset,
					const struct drm_bridge_funcs *funcs)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);
	struct drm_bridge *bridge;

	if (!container)
		return ERR_PTR(-ENOMEM);

	bridge = container + offset;
	bridge->funcs = funcs;

	return container;
}

#define devm_drm_bridge_alloc(dev, type, member, funcs) \
	compat_bridge_alloc(dev, sizeof(type), offsetof(type, member), funcs)
#endif

#ifndef HAVE_BRIDGE_DEVM_ADD
static inline void compat_bridge_remove(void *bridge)
{
	drm_bridge_remove(bridge);
}

static inline int devm_drm_bridge_add(struct device *dev, struct drm_bridge *bridge)
{
	drm_bridge_add(bridge);

	return devm_add_action_or_reset(dev, compat_bridge_remove, bridge);
}
#endif

#ifndef HAVE_BRIDGE_CREATE_STATE
#define atomic_create_state atomic_reset
#define drm_atomic_helper_bridge_create_state drm_atomic_helper_bridge_reset
#endif

/* What a bridge's hooks are given. The function of that name is declared before this. */
#if defined(HAVE_BRIDGE_HOOK_OLD_STATE)
#define drm_atomic_commit drm_bridge_state
#define drm_atomic_get_old_bridge_state(old_state, bridge) ((void)(bridge), old_state)
#elif !defined(HAVE_DRM_ATOMIC_COMMIT)
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#ifndef HAVE_DRM_FIND_AND_GET_BRIDGE
#ifndef HAVE_DRM_BRIDGE_PUT
static inline struct drm_bridge *drm_bridge_get(struct drm_bridge *bridge)
{
	return bridge;
}

static inline void drm_bridge_put(struct drm_bridge *bridge)
{
}
#endif
#define of_drm_find_and_get_bridge(np) drm_bridge_get(of_drm_find_bridge(np))
#endif

#ifndef HAVE_DRM_EDID_VALID
/* The older helper repairs a damaged header in place, so that is tested first. */
static inline bool drm_edid_valid(const struct drm_edid *whole)
{
	struct edid *edid = (struct edid *)drm_edid_raw(whole);

	return drm_edid_header_is_valid(edid) == sizeof(edid->header) &&
	       drm_edid_block_valid((u8 *)edid, 0, false, NULL);
}
#endif

#ifndef HAVE_DRM_EDID_PANEL_ID
/* The older helper of this name reads the EDID from a bus. */
static inline u32 compat_edid_panel_id(const struct drm_edid *whole)
{
	const struct edid *edid = drm_edid_raw(whole);

	return (u32)edid->mfg_id[0] << 24 | edid->mfg_id[1] << 16 | EDID_PRODUCT_ID(edid);
}

#define drm_edid_get_panel_id compat_edid_panel_id
#endif

#ifndef HAVE_DRM_EDID_ADD_MODES
/* drm_edid_connector_update() has added them already. */
static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return 0;
}
#endif

#endif
